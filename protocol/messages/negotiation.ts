// How a negotiation opens, reports and closes, whatever its mechanism.
import * as z from "zod";
import { releaseSchema } from "../release.ts";
import { type Notice, nothing, refusalCodeSchema, request } from "../roles/interaction.ts";
import { idSchema, prioritiesSchema, slotSchema, weightsSchema } from "../values.ts";
import { policySchema } from "./policy.ts";
import { accountsSchema } from "./settlement.ts";

export const LONGEST_WAIT_MS = 86_400_000;

export const OBJECTIVES = ["delay", "makespan", "cost", "level", "fair"] as const;
export type Objective = (typeof OBJECTIVES)[number];

export const settingsSchema = z.strictObject({
  mechanism: z.string(),
  objective: z.enum(OBJECTIVES),
  seed: z.int(),
  timeLimitMs: z.number().nonnegative().optional(),
  rounds: z.int().nonnegative().optional(),
  /** Each site is charged what it costs the others. */
  settle: z.literal(true).optional(),
  /** The mechanism's own options. */
  options: z.record(z.string(), z.union([z.boolean(), z.number(), z.string()])),
});
export type Settings = z.infer<typeof settingsSchema>;

/** A project's result in a revision. */
export const placeSchema = z.strictObject({
  id: idSchema,
  /** `null` if it is rejected, or has never been scheduled. */
  finish: slotSchema.nullable(),
  delayCost: z.number().nonnegative(),
  /** Why it was excluded from the negotiation. It has kept its earlier commitment. */
  leftOut: z.string().optional(),
});

/** A mechanism's own results, such as an auctioneer's revenue. */
export const figuresSchema = z.record(z.string(), z.number()).optional();

/** A mechanism's own results as a table. A `brief` table is short enough to print. */
const tableSchema = z.strictObject({
  name: z.string(),
  brief: z.boolean(),
  rows: z.array(z.record(z.string(), z.union([z.string(), z.number()]))),
});
export type Table = z.infer<typeof tableSchema>;

const eventId = z.string().regex(/^[\w-]{1,64}$/);

/** What a revision that is not committed would be. */
export const proposalSchema = z.strictObject({
  now: slotSchema,
  projects: z.array(
    placeSchema.extend({
      /** Its finish in the standing revision. */
      before: slotSchema.nullable(),
      /** The weight of its moves. */
      disruption: z.int().nonnegative(),
      /** Its delay is more than the policy allows without approval. */
      needsApproval: z.boolean(),
    }),
  ),
});
export type Proposal = z.infer<typeof proposalSchema>;

const shownSchema = z.array(
  z.strictObject({ id: idSchema, finish: slotSchema.nullable(), disruption: z.int().nonnegative().optional() }),
);

/** What the operator approves of a proposal. */
export function shownOf({ projects }: Pick<Proposal, "projects">): z.infer<typeof shownSchema> {
  return projects.map(({ id, finish, disruption }) => ({ id, finish, disruption }));
}

/** The site commits the event that it last previewed, and was told this. Any other plan than that one is refused. */
const previewedSchema = z.strictObject({ needsApproval: z.boolean() }).optional();

const outcomeSchema = z.discriminatedUnion("status", [
  z.strictObject({
    status: z.literal("committed"),
    revision: z.int().positive(),
    rounds: z.int().nonnegative(),
    now: slotSchema,
    figures: figuresSchema,
    tables: z.array(tableSchema).optional(),
    projects: z.array(placeSchema),
    /** The addresses of participants that have agreed, but have not confirmed the commit. */
    untold: z.array(z.string()),
    /** Only in a market that settles. */
    accounts: accountsSchema.optional(),
    /** Warnings for the operator. */
    notes: z.array(z.string()).readonly().optional(),
  }),
  proposalSchema.extend({ status: z.literal("previewed") }),
  /** It needs the operator's approval, or differs from what the operator has approved. */
  proposalSchema.extend({ status: z.literal("held") }),
  z.strictObject({ status: z.literal("infeasible"), reason: z.string() }),
  /** The mechanism cannot honour a part of this project's plan. */
  z.strictObject({ status: z.literal("unsuited"), project: idSchema, obstacle: z.string() }),
  z.strictObject({ status: z.literal("cancelled") }),
  z.strictObject({
    status: z.literal("failed"),
    reason: z.string(),
    /**
     * `own-fault`: the reason concerns only the site whose event it was, so that site may be told it.
     * `outdated`: the plan that the site has previewed can no longer be committed.
     */
    code: z.enum([...refusalCodeSchema.options, "own-fault", "outdated"]).optional(),
  }),
]);
export type Outcome = z.infer<typeof outcomeSchema>;

/** The monitor asks the director, which waits for the named agents to register and then asks the mediator. */
export const negotiate = request("negotiate", {
  from: ["monitor", "director"],
  content: z.strictObject({
    /** That of the operator's command. */
    release: releaseSchema,
    /** By default those of the last revision. */
    settings: settingsSchema.optional(),
    /** Sets the current slot. */
    now: slotSchema.optional(),
    /** The participant with a staged event, and that event's id. */
    cause: z.strictObject({ address: z.string(), event: eventId }).optional(),
    projects: z.array(idSchema),
    resources: z.array(idSchema),
    /** Set in a standing market. Every present member then takes part, and one that fails is excluded. */
    open: z
      .strictObject({
        /** How long to wait for an agent that is missing. */
        waitMs: z.number().nonnegative().max(LONGEST_WAIT_MS),
        /** The addresses of agents to remove from the market. Their commitments are released. */
        released: z.array(z.string()),
      })
      .optional(),
    /** The named projects that have not registered. The director fills this in. */
    absent: z.array(idSchema).optional(),
    /** The only addresses that may enter the plan. By default an event or a move of the clock admits nobody, and any other negotiation all. */
    admit: z.array(z.string()).optional(),
    /** Allows `now` to be earlier than the current slot. */
    back: z.literal(true).optional(),
    /** Allows `now` to jump far beyond all planned work. */
    force: z.literal(true).optional(),
    /** Searches, and commits nothing. */
    preview: z.literal(true).optional(),
    previewed: previewedSchema,
    /** The proposal that the operator has approved, or `all` for any. Another one is held. */
    approved: z.union([z.literal("all"), shownSchema]).optional(),
    /** For a market without a stored policy. */
    policy: policySchema.optional(),
    /** By default those of the last revision. */
    agreed: prioritiesSchema.optional(),
    /** The same. They count while no priorities are agreed. */
    weights: weightsSchema.optional(),
  }),
  answer: outcomeSchema,
});
export type Agenda = z.infer<typeof negotiate.content>;

/** Why an event has not come into force. An outside agent gets `outdated` only if it sends `previewed`, and never `declined`. */
export const eventCodeSchema = z.enum(["outdated", "declined"]);
export type EventCode = z.infer<typeof eventCodeSchema>;

/** A participant reports a staged event. It learns whether a revision resulted, and nothing about other projects. */
export const reportChange = request("change", {
  from: ["project", "resource"],
  content: z.strictObject({ event: eventId, preview: z.literal(true).optional(), previewed: previewedSchema }),
  answer: z.union([
    z.strictObject({ status: z.literal("committed"), revision: z.int().positive() }),
    z.strictObject({ status: z.literal("previewed"), othersDelayed: z.boolean(), needsApproval: z.boolean() }),
    z.strictObject({ status: z.enum(["infeasible", "failed"]), reason: z.string(), code: eventCodeSchema.optional() }),
  ]),
});

/** A site takes back the event that it has waiting for approval. */
export const retractChange: Notice<{ event: string }> = {
  ontology: "change",
  protocol: "fipa-request",
  performative: "cancel",
  from: reportChange.from,
  content: z.strictObject({ event: eventId }),
};

/** The operator approves or declines the event that a site has waiting. */
export const approve = request("approve", {
  from: ["monitor"],
  content: z.strictObject({
    address: z.string(),
    approved: z.boolean(),
    /** What the operator has seen. By default the proposal that `status` lists. */
    shown: shownSchema.optional(),
  }),
  answer: outcomeSchema,
});

/** A negotiation whose conversation id starts like this is routine: like an event, it never turns the operator away. */
export const ROUTINE_PREFIX = "routine-";

/** Ends the search of the conversation. A mechanism that has a plan by then commits it. */
export const stop: Notice<z.infer<typeof nothing>> = {
  ontology: "negotiate",
  protocol: "fipa-request",
  performative: "cancel",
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
  ontology: "progress",
  protocol: "fipa-request",
  performative: "inform",
  from: ["mediator"],
  content: progressSchema,
};
