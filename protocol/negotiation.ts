// How a negotiation opens, reports and closes, whatever its mechanism.
import * as z from "zod";
import { type Notice, nothing, query, request } from "./exchange.ts";
import { envelopeSchema, idSchema, profileSchema, slotSchema } from "./values.ts";

export const LONGEST_WAIT_MS = 86_400_000;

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

/** A project's place in a revision. */
export const placeSchema = z.strictObject({
  id: idSchema,
  /** `null` if it is rejected, or has never had a place. */
  finish: slotSchema.nullable(),
  delayCost: z.number().nonnegative(),
  /** Why it took no part, and so has kept what it held. */
  leftOut: z.string().optional(),
});

/** A mechanism's own results, such as an auctioneer's revenue. */
export const figuresSchema = z.record(z.string(), z.number()).optional();

const outcomeSchema = z.discriminatedUnion("status", [
  z.strictObject({
    status: z.literal("committed"),
    revision: z.int().positive(),
    rounds: z.int().nonnegative(),
    figures: figuresSchema,
    projects: z.array(placeSchema),
    /** The addresses of parties that have agreed, but have not confirmed the commit. */
    untold: z.array(z.string()),
  }),
  z.strictObject({ status: z.literal("infeasible"), reason: z.string() }),
  /** The mechanism cannot honour a part of this project's plan. */
  z.strictObject({ status: z.literal("unsuited"), project: idSchema, obstacle: z.string() }),
  z.strictObject({ status: z.literal("cancelled") }),
  z.strictObject({ status: z.literal("failed"), reason: z.string() }),
]);
export type Outcome = z.infer<typeof outcomeSchema>;

/** The monitor asks the director, which waits until all who are named have registered and then asks the mediator. */
export const negotiate = request("negotiate", {
  from: ["monitor", "director"],
  content: z.strictObject({
    settings: settingsSchema,
    projects: z.array(idSchema),
    resources: z.array(idSchema),
    /** Given in a standing market. All who are present then take part, and a project that fails is left out. */
    open: z
      .strictObject({
        /** How long to wait for an agent that is missing. */
        waitMs: z.number().nonnegative().max(LONGEST_WAIT_MS),
        /** The addresses of agents that are out of the market. What they hold is freed. */
        released: z.array(z.string()),
      })
      .optional(),
    /** The director adds the projects that are named and missing. */
    absent: z.array(idSchema).optional(),
  }),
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

const price = z.number().nonnegative();
/** A digest of what gives a resource's numbers their meaning. Sites read their files apart, so they compare it. */
const edition = z.string().max(100).optional();

/** Opens an attempt at a resource agent, and asks what it can sell. */
export const quote = query("quote", {
  from: ["mediator"],
  content: z.strictObject({ attempt: z.int().positive() }),
  answer: z.strictObject({ capacity: profileSchema, price, edition }),
});

/** Opens an attempt at a project, and asks what the mediator must know of it before any bid. */
export const introduce = query("introduce", {
  from: ["mediator"],
  content: z.strictObject({
    attempt: z.int().positive(),
    mechanism: z.string(),
    resources: z.array(z.strictObject({ resource: idSchema, price, edition })),
  }),
  answer: z.strictObject({
    /** For each shared resource that it can use, what its pinned activities need in any case. */
    pinned: envelopeSchema,
    after: z.array(idSchema),
    /** The kind of thing in its plan that the mechanism cannot honour, if there is one. */
    obstacle: z.string().max(200).optional(),
    /** Given by a project that can be rejected. */
    value: z.number().nonnegative().optional(),
  }),
});
export type Introduction = z.infer<typeof introduce.answer>;

/** Tells the mediator how far away a project is. */
export const ping = query("ping", { from: ["mediator"], content: nothing, answer: nothing });
