// The directory of agents. Agents register with the director, and repeat the registration as their heartbeat.
import * as z from "zod";
import type { Identity } from "../address.ts";
import { type Notice, nothing, query, request } from "../roles/interaction.ts";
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

/** Refused while another process of the same agent is alive. */
export const register = request("register", {
  from: ["project", "resource", "mediator", "monitor"],
  content: z.strictObject({
    identity: identitySchema,
    instance,
    /** Without it, the agent counts as present until it leaves. */
    heartbeatMs: z.number().positive().max(LONGEST_HEARTBEAT_MS).optional(),
    condition: conditionSchema,
  }),
  /** The market's revision, as the mediator last reported it. */
  answer: z.strictObject({ revision: z.int().nonnegative().optional() }),
});
export type Registration = z.infer<typeof register.content>;

export const leave: Notice<{ instance: string }> = {
  ontology: "register",
  protocol: "fipa-request",
  performative: "cancel",
  from: register.from,
  content: z.strictObject({ instance }),
};

export const status = query("status", {
  from: ["monitor"],
  content: nothing,
  answer: z.strictObject({
    revision: z.int().nonnegative().optional(),
    /** The current slot. */
    now: z.int().nonnegative().optional(),
    /** The conversation of the negotiation that is under way. */
    negotiation: z.string().optional(),
    /** The events that wait for approval, if there are any. */
    held: z.array(proposalSchema.extend({ address: z.string() })).optional(),
    agents: z.array(
      conditionSchema.extend({ identity: identitySchema, present: z.boolean(), silentMs: z.number().nonnegative() }),
    ),
  }),
});
export type Status = z.infer<typeof status.answer>;
