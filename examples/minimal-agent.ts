// A project agent written from docs/protocol.md alone. Its project is one job that needs one unit of one resource.
// npx tsx examples/minimal-agent.ts SERVER MARKET ID KEY_FILE RESOURCE SLOTS
//
// It keeps nothing on disk and bids anew in every revision. A real agent stores what it agrees to before it answers,
// and reports work that has begun as `fixed`.
import { readFileSync } from "node:fs";
import { connect, nkeyAuthenticator } from "@nats-io/transport-node";
import { Packr } from "msgpackr";

type Envelope = { resource: string; profile: number[] }[];

/** The fields that this agent reads, of whichever content has them. */
interface Content {
  now: number;
  resources: { resource: string }[];
  base: { open: number };
  bid: number;
  free: Envelope;
  notBefore: number;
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
function firstFit(envelope: Envelope, earliest: number): number | undefined {
  const profile = envelope.find((share) => share.resource === resource)?.profile ?? [0];
  let [start, end] = [earliest, 0];
  for (let index = 0; index < profile.length; index += 2) {
    const isRest = index + 1 === profile.length;
    end = isRest ? Infinity : end + (profile[index] ?? 0);
    if (!profile[isRest ? index : index + 1]) start = Math.max(start, end);
    else if (end - start >= duration) return start;
  }
  return undefined;
}

const starts = new Map<number, number>();
let [now, revision] = [0, 0];
let awarded: number | undefined;
let prepared: { attempt: number; start: number } | undefined;

/** The performative and the content of the answer. */
function answer({ ontology, content }: Message): [string, object] {
  switch (ontology) {
    case "ping":
      return ["inform", {}];
    case "introduce":
      if (!content.resources.some((each) => each.resource === resource))
        return ["refuse", { reason: "no such resource" }];
      [now, awarded] = [content.now, undefined];
      starts.clear();
      return ["inform", { pinned: [{ resource, profile: [0] }], fixed: [], after: [] }];
    case "envelope-bid": {
      const start = firstFit(content.free, Math.max(now, content.notBefore));
      if (start === undefined) return ["refuse", { reason: "there is no room" }];
      starts.set(content.bid, start);
      const envelope = [{ resource, profile: [start, 0, duration, 1, 0] }];
      return ["propose", { envelope, finish: start + duration, delayCost: start, resourceCost: 0, overrun: 0 }];
    }
    case "award":
      awarded = starts.get(content.bid);
      return awarded === undefined ? ["failure", { reason: "no such bid is open" }] : ["inform", {}];
    case "prepare-project":
      if (!content.accepted || awarded === undefined || firstFit(content.granted, awarded) !== awarded)
        return ["refuse", { reason: "this is not the awarded bid" }];
      prepared = { attempt: content.base.open, start: awarded };
      return ["agree", {}];
    case "commit":
      if (prepared?.attempt !== content.agreedIn) return ["refuse", { reason: "it has agreed to no such attempt" }];
      revision = content.revision;
      console.log(`revision ${revision}: the job runs from ${prepared.start} to ${prepared.start + duration}`);
      return ["inform", {}];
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
  const content = { identity: { role: "project", id }, instance, heartbeatMs: HEARTBEAT_MS, condition: { revision } };
  const fields = {
    performative: "request",
    conversationId: `register-${address}`,
    protocol: "fipa-request",
    ontology: "register",
  };
  send("director", { ...fields, content }, ".search");
}, HEARTBEAT_MS);
