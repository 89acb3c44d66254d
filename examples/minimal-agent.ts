// A project agent written from docs/protocol.md alone. Its project is one job that needs one unit of one resource.
// npx tsx examples/minimal-agent.ts SERVER MARKET ID KEY_FILE RESOURCE SLOTS
//
// It keeps what it has agreed to in KEY_FILE.state.json.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { connect, nkeyAuthenticator } from "@nats-io/transport-node";
import { Packr } from "msgpackr";

type Envelope = { resource: string; profile: number[] }[];

/** The fields that this agent reads, of whichever content has them. */
interface Content {
  now: number;
  resources: { resource: string }[];
  base: { open: number; agreedIn: number; revision: number };
  bid: number;
  free: Envelope;
  notBefore: number;
  moveCost?: number;
  granted: Envelope;
  accepted: boolean;
  agreedIn: number;
  revision: number;
}

interface Message {
  performative: string;
  sender: string;
  conversationId: string;
  protocol: string;
  ontology: string;
  replyWith?: string;
  content: Content;
}

const [servers, market, id, keyFile = "", resource = "", slots] = process.argv.slice(2);
const duration = Number(slots);
const address = `project-${id}`;
const instance = String(Date.now());
const packr = new Packr({ useRecords: false });
const nats = await connect({
  servers,
  authenticator: nkeyAuthenticator(Buffer.from(readFileSync(keyFile, "utf8").trim())),
});

function send(receiver: string, fields: object, suffix = ""): void {
  nats.publish(
    `entente.${market}.${address}.${receiver}${suffix}`,
    packr.pack({ version: 1, sender: address, receiver, ...fields }),
  );
}

/** The first slot from `earliest` on that opens a long enough run with a unit in it. */
function firstFit(envelope: Envelope, earliest: number, slots = duration): number | undefined {
  const profile = envelope.find((share) => share.resource === resource)?.profile ?? [0];
  let [start, end] = [earliest, 0];
  for (let index = 0; index < profile.length; index += 2) {
    const isRest = index + 1 === profile.length;
    end = isRest ? Infinity : end + (profile[index] ?? 0);
    if (!profile[isRest ? index : index + 1]) start = Math.max(start, end);
    else if (end - start >= slots) return start;
  }
  return undefined;
}

const envelopeOf = (start: number, slots = duration) => [{ resource, profile: [start, 0, slots, 1, 0] }];

type Promised = { attempt: number; start: number };
const stateFile = `${keyFile}.state.json`;
const state: { revision: number; committed?: Promised; prepared?: Promised } = existsSync(stateFile)
  ? JSON.parse(readFileSync(stateFile, "utf8"))
  : { revision: 0 };

function save(changes: Partial<typeof state>): void {
  writeFileSync(`${stateFile}.tmp`, JSON.stringify(Object.assign(state, changes)), { flush: true });
  renameSync(`${stateFile}.tmp`, stateFile);
}

/** Every attempt says which earlier one was committed, so a lost `commit` does no harm. */
function takeDecision({ agreedIn, revision }: { agreedIn: number; revision: number }): void {
  const { prepared } = state;
  if (prepared?.attempt !== agreedIn) return;
  save({ revision, committed: prepared, prepared: undefined });
  console.log(`revision ${revision}: the job runs from ${prepared.start} to ${prepared.start + duration}`);
}

// The open attempt: the start of each bid, the awarded one, and the start of the job if it has begun.
const starts = new Map<number, number>();
let now = 0;
let awarded: number | undefined;
let begun: number | undefined;

function introduction(): object {
  if (begun === undefined)
    return { pinned: [{ resource, profile: [0] }], fixed: [], after: [], placed: state.committed !== undefined };
  const finish = begun + duration;
  const fixed = finish > now ? envelopeOf(now, finish - now) : [];
  return { pinned: [], fixed, after: [], settled: { finish, delayCost: begun } };
}

/** A slot of waiting costs 1. A repair keeps the committed start, unless an earlier one is worth the move. */
function bid({ bid: number, free, notBefore, moveCost = 0 }: Content): [string, object] {
  const earliest = Math.max(now, notBefore);
  const first = firstFit(free, earliest);
  if (first === undefined) return ["refuse", { reason: "there is no room" }];
  const old = state.committed?.start;
  const stays = old !== undefined && old >= first && firstFit(free, old) === old && old - first <= moveCost;
  const start = stays ? old : first;
  starts.set(number, start);
  const costs = { delayCost: start, resourceCost: 0, ...(old !== undefined && { moved: Number(!stays) }) };
  return ["propose", { envelope: envelopeOf(start), finish: start + duration, overrun: 0, ...costs }];
}

function agree({ base }: Content, start: number | undefined): [string, object] {
  if (start === undefined) return ["refuse", { reason: "this is not what it has offered" }];
  save({ prepared: { attempt: base.open, start } });
  return ["agree", {}];
}

/** The performative and the content of the answer. */
function answer({ ontology, content }: Message): [string, object] {
  switch (ontology) {
    case "ping":
      return ["inform", {}];
    case "introduce":
      if (!content.resources.some((each) => each.resource === resource))
        return ["refuse", { reason: "no such resource" }];
      takeDecision(content.base);
      starts.clear();
      [now, awarded] = [content.now, undefined];
      begun = state.committed && state.committed.start < now ? state.committed.start : undefined;
      return ["inform", introduction()];
    case "make-room":
      // A job that has lost its unit starts again.
      if (content.free && begun !== undefined && firstFit(content.free, now, begun + duration - now) !== now)
        begun = undefined;
      return ["inform", introduction()];
    case "envelope-bid":
    case "restore":
      return bid(content);
    case "award":
      awarded = starts.get(content.bid);
      return awarded === undefined ? ["failure", { reason: "no such bid is open" }] : ["inform", {}];
    case "prepare-project":
      return agree(content, content.accepted && firstFit(content.granted, now) === awarded ? awarded : undefined);
    case "prepare-settled":
      return agree(content, begun);
    case "commit":
      takeDecision(content);
      return state.committed?.attempt === content.agreedIn
        ? ["inform", {}]
        : ["refuse", { reason: "it has agreed to no such attempt" }];
    default:
      return ["not-understood", { reason: "this agent takes no such message" }];
  }
}

for (const suffix of ["", ".search"]) {
  nats.subscribe(`entente.${market}.*.${address}${suffix}`, {
    callback: (error, { subject, data }) => {
      // The subject proves the sender, and only the mediator asks a project anything.
      if (error !== null || subject.split(".")[2] !== "mediator") return;
      const message = packr.unpack(data) as Message;
      const { conversationId, protocol, ontology, replyWith } = message;
      if (replyWith === undefined) return;
      const [performative, content] = answer(message);
      send("mediator", { performative, conversationId, protocol, ontology, inReplyTo: replyWith, content }, suffix);
    },
  });
}

const HEARTBEAT_MS = 500;
setInterval(() => {
  const { revision } = state;
  const content = { identity: { role: "project", id }, instance, heartbeatMs: HEARTBEAT_MS, condition: { revision } };
  const fields = {
    performative: "request",
    conversationId: `register-${address}`,
    protocol: "fipa-request",
    ontology: "register",
  };
  send("director", { ...fields, content }, ".search");
}, HEARTBEAT_MS);
