// A site that lies. Its agent is the real one, and what that sends is falsified on the way out.
import type { Random } from "../../base/random.ts";
import type { Message } from "../../protocol/message.ts";

/** Gives the fields of the message to replace, or nothing if this lie does not fit it. */
export type Lie = (message: Message, content: Content, random: Random) => Partial<Message> | false;

type Shares = { resource: string; profile: number[] }[];
interface Content {
  readonly [field: string]: unknown;
  readonly pinned?: Shares;
  readonly fixed?: Shares;
  readonly committed?: object;
}

const everything = ({ pinned = [], fixed = [] }: Content) =>
  (pinned.length > 0 ? pinned : fixed).map(({ resource }) => ({ resource, profile: [400, 1, 0] }));

const claimsLaterRevision: Lie = ({ ontology, performative }, content) => {
  if (performative === "inform" && (ontology === "introduce" || ontology === "quote"))
    return { performative: "refuse", content: { reason: "revision 7777 is committed already", code: "record-behind" } };
  const committed = { ...content.committed, attempt: 2 ** 40, revision: 7777, now: 5000 };
  return ontology === "holdings" && { content: { committed, opened: Number.MAX_SAFE_INTEGER } };
};

export const LIES = {
  "a later revision": claimsLaterRevision,
  "a later slot": ({ ontology }, { committed }) =>
    ontology === "holdings" && !!committed && { content: { committed: { ...committed, now: 5000 } } },
  "a later heartbeat": ({ ontology, performative }, content) =>
    ontology === "holdings"
      ? { performative: "not-understood", content: { reason: "no" } }
      : ontology === "register" &&
        performative === "request" && { content: { ...content, condition: { revision: 7777 } } },
  "running work": (_, content) => !!content.fixed && { content: { ...content, fixed: everything(content) } },
  "pinned work": (_, content) => !!content.pinned && { content: { ...content, pinned: everything(content) } },
  "its costs": ({ ontology }, content) =>
    ontology === "freeze"
      ? { performative: "not-understood", content: { reason: "no" } }
      : "delayCost" in content && { content: { ...content, delayCost: 1e9 * Number(content.finish), moved: 0 } },
  "a missed deadline": (_, content) => "overrun" in content && { content: { ...content, overrun: content.finish } },
  "its capacity": ({ ontology }, content, random) =>
    ontology === "quote" && { content: { ...content, capacity: [random.below(40), 0, random.below(9)] } },
  "any value": (_, content, random) => random.chance(0.15) && { content: falsified(content, random) },
} satisfies Record<string, Lie>;

/** With one number, flag or list in it changed. */
function falsified(value: unknown, random: Random): unknown {
  if (typeof value === "number") return random.pick([0, value + 1, 2 * value + 3, 5000]);
  if (typeof value === "boolean") return !value;
  if (typeof value !== "object" || value === null) return value;
  const key = random.pick(Object.keys(value));
  const changed = Object.entries(value).map(([each, inner]) => [each, each === key ? falsified(inner, random) : inner]);
  if (!Array.isArray(value)) return Object.fromEntries(changed);
  return random.chance(0.15) ? [] : changed.map(([, inner]) => inner);
}
