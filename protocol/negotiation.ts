// How a negotiation opens, reports and closes, whatever its mechanism.
import * as z from "zod";
import { type Notice, nothing, query, request } from "./exchange.ts";
import { envelopeSchema, idSchema, profileSchema } from "./values.ts";

const participantSchema = z.strictObject({ role: z.enum(["project", "resource"]), id: idSchema });

/** An agent enters the director's directory. */
export const register = request("register", {
  from: ["project", "resource", "mediator"],
  content: z.union([participantSchema, z.strictObject({ role: z.literal("mediator") })]),
  answer: nothing,
});

export type Registration = z.infer<typeof register.content>;

export const OBJECTIVES = ["delay", "makespan", "cost", "level"] as const;
export type Objective = (typeof OBJECTIVES)[number];

const settingsSchema = z.strictObject({
  mechanism: z.string(),
  objective: z.enum(OBJECTIVES),
  seed: z.int(),
  timeLimitMs: z.number().nonnegative().optional(),
  rounds: z.int().nonnegative().optional(),
  /** Switches that only the named mechanism reads. */
  options: z.record(z.string(), z.union([z.boolean(), z.number(), z.string()])),
});
export type Settings = z.infer<typeof settingsSchema>;

const outcomeSchema = z.discriminatedUnion("status", [
  z.strictObject({ status: z.literal("committed"), revision: z.int().positive(), rounds: z.int().nonnegative() }),
  z.strictObject({ status: z.literal("infeasible"), reason: z.string() }),
  z.strictObject({ status: z.literal("cancelled") }),
  z.strictObject({ status: z.literal("failed"), reason: z.string() }),
]);
export type Outcome = z.infer<typeof outcomeSchema>;

/** The monitor asks the director, which waits until all who are named have registered and then asks the mediator. */
export const negotiate = request("negotiate", {
  from: ["monitor", "director"],
  content: z.strictObject({ settings: settingsSchema, projects: z.array(idSchema), resources: z.array(idSchema) }),
  answer: outcomeSchema,
});
export type Agenda = z.infer<typeof negotiate.content>;

/** Ends the search of the conversation. A mechanism that has a plan by then commits it. */
export const stop: Notice<z.infer<typeof nothing>> = {
  ...{ ontology: "negotiate", protocol: "fipa-request", performative: "cancel" },
  from: ["monitor", "director"],
  content: nothing,
};

const progressSchema = z.strictObject({
  stage: z.string(),
  /** The share of the work that is done, from 0 to 1. */
  done: z.number(),
  rounds: z.int().nonnegative(),
  /** The objective's value for the best plan so far. */
  cost: z.number().optional(),
});
export type Progress = z.infer<typeof progressSchema>;

/** The mediator's summary of its rounds, for the monitor. */
export const progress: Notice<Progress> = {
  ...{ ontology: "progress", protocol: "fipa-request", performative: "inform" },
  from: ["mediator"],
  content: progressSchema,
};

/** What a resource agent can sell. */
export const quote = query("quote", {
  from: ["mediator"],
  content: nothing,
  answer: z.strictObject({ capacity: profileSchema, price: z.number().nonnegative() }),
});

/** What the mediator must know of a project before any bid. */
export const introduce = query("introduce", {
  from: ["mediator"],
  content: z.strictObject({ prices: z.array(z.strictObject({ resource: idSchema, price: z.number().nonnegative() })) }),
  answer: z.strictObject({
    /** For each shared resource that it can use, what its pinned activities need in any case. */
    pinned: envelopeSchema,
    after: z.array(idSchema),
    /** Given by a project that can be rejected. */
    value: z.number().nonnegative().optional(),
  }),
});
