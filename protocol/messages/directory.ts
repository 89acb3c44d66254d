// The directory of agents. Agents register with the director, and repeat the registration as their heartbeat.
import * as z from "zod";
import type { Identity } from "../address.ts";
import type { Message } from "../message.ts";
import { releaseSchema } from "../release.ts";
import { type Notice, query, request } from "../roles/interaction.ts";
import { idSchema } from "../values.ts";
import { proposalSchema } from "./negotiation.ts";

export const LONGEST_HEARTBEAT_MS = 60_000;

const instance = z.string().max(100);

const identitySchema: z.ZodType<Identity> = z.union([
  z.strictObject({ role: z.enum(["project", "resource"]), id: idSchema }),
  z.strictObject({ role: z.enum(["mediator", "monitor"]) }),
]);

const conditionSchema = z.strictObject({
  /** The latest revision known to include its commitment; 0 if it has none. */
  revision: z.int().nonnegative().optional(),
  /** The slot of that revision. Only the mediator sends it. */
  now: z.int().nonnegative().optional(),
  /** It has agreed to a further revision, and has not yet learnt the decision. */
  inDoubt: z.boolean().optional(),
  /** A problem that its owner must fix. */
  fault: z.string().max(2000).optional(),
});
export type Condition = z.infer<typeof conditionSchema>;

/** Refused while another process of the same agent is alive, and to another release of Entente. */
export const register = request("register", {
  from: ["project", "resource", "mediator", "monitor"],
  content: z.strictObject({
    identity: identitySchema,
    instance,
    release: releaseSchema,
    /** Without it, the agent counts as present until it leaves. */
    heartbeatMs: z.number().positive().max(LONGEST_HEARTBEAT_MS).optional(),
    condition: conditionSchema,
  }),
  /** The market's revision, as the mediator last reported it. */
  answer: z.strictObject({ revision: z.int().nonnegative().optional() }),
});
export type Registration = z.infer<typeof register.content>;

/**
 * Undefined for an outside agent. Release 0.1 did not name itself either. It is known by its way of filling in what the
 * protocol leaves to each agent.
 */
export function releaseOf(message: Message, { release, identity, instance, condition }: Registration) {
  const isRelease01 =
    /^([\w-]{8})\.\d+$/.exec(message.replyWith ?? "")?.[1] === instance &&
    message.replyBy !== undefined &&
    message.conversationId === `register-${message.sender}` &&
    (!("id" in identity) || condition.inDoubt !== undefined);
  return release ?? (isRelease01 ? "0.1" : undefined);
}

export const leave: Notice<{ instance: string }> = {
  ontology: "register",
  protocol: "fipa-request",
  performative: "cancel",
  from: register.from,
  content: z.strictObject({ instance }),
};

export const status = query("status", {
  from: ["monitor"],
  content: z.strictObject({ release: releaseSchema }),
  answer: z.strictObject({
    revision: z.int().nonnegative().optional(),
    /** The current slot. */
    now: z.int().nonnegative().optional(),
    /** The conversation of the negotiation that is under way. */
    negotiation: z.string().optional(),
    /** The events that wait for approval, if there are any. */
    held: z.array(proposalSchema.extend({ address: z.string() })).optional(),
    agents: z.array(
      conditionSchema.extend({
        identity: identitySchema,
        present: z.boolean(),
        silentMs: z.number().nonnegative(),
        /** It is running, but with another release of Entente. */
        refused: z.literal(true).optional(),
      }),
    ),
  }),
});
export type Status = z.infer<typeof status.answer>;
