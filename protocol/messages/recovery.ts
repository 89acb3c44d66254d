// Rebuilding what the record or a site has lost, from what the others hold.
import * as z from "zod";
import { nothing, query, request } from "../roles/interaction.ts";
import {
  bidSchema,
  envelopeSchema,
  idSchema,
  prioritiesSchema,
  profileSchema,
  slotSchema,
  weightsSchema,
} from "../values.ts";
import { LONGEST_WAIT_MS, settingsSchema } from "./negotiation.ts";
import { policySchema } from "./policy.ts";
import { accountSchema } from "./settlement.ts";

const count = z.int().nonnegative();

const holdingSchema = z.strictObject({
  attempt: count,
  revision: count,
  /** The slot of the attempt. State that the first release stored lacks some of the optional fields. */
  now: slotSchema.optional(),
  /** Of a site that has had a statement. */
  account: accountSchema.optional(),
  /** Of a resource. */
  ledger: z.array(z.strictObject({ project: idSchema, profile: profileSchema })).optional(),
  /** Of a project. The mediator knew all of this before. */
  place: z
    .strictObject({
      envelope: envelopeSchema.optional(),
      finish: slotSchema.nullable(),
      delayCost: z.number().nonnegative(),
      after: z.array(idSchema),
      withdrawn: z.boolean().optional(),
      /** Here `needed` has the times with which the project was awarded its bid. */
      handOvers: bidSchema.shape.handOvers,
    })
    .optional(),
});
export type Holding = z.infer<typeof holdingSchema>;

/** What a site has stored. */
export const holdings = query("holdings", {
  from: ["mediator"],
  content: nothing,
  answer: z.strictObject({
    committed: holdingSchema.optional(),
    prepared: holdingSchema.optional(),
    /** The latest attempt that its process has taken part in. It refuses earlier ones. */
    opened: count.optional(),
  }),
});
export type Holdings = z.infer<typeof holdings.answer>;

/** The monitor asks the director, which waits for the named sites and then asks the mediator to rebuild its record. */
export const recover = request("recover", {
  from: ["monitor", "director"],
  content: z.strictObject({
    projects: z.array(idSchema),
    resources: z.array(idSchema),
    released: z.array(z.string()),
    waitMs: z.number().nonnegative().max(LONGEST_WAIT_MS),
    /** Used if the record has none. */
    settings: settingsSchema,
    /** The operator's own copy, which replaces the record's. */
    policy: policySchema.optional(),
    /** Those of the roster, if it has any. They replace the record's too. */
    agreed: prioritiesSchema.optional(),
    weights: weightsSchema.optional(),
    /** The present sites, with the revision of their last heartbeat. The director fills this in. */
    present: z.array(z.strictObject({ address: z.string(), revision: count })).optional(),
  }),
  answer: z.strictObject({
    /** The revision that the record had, and the one that it has now. */
    found: count,
    revision: count,
    now: slotSchema,
    /** Whether the record had lost the settings of the last negotiation. */
    settingsLost: z.boolean(),
    /** The sites whose own state is older than the rebuilt record, and those that did not answer. */
    stale: z.array(z.string()),
    missing: z.array(z.string()),
    /** A sentence for each site whose word was set aside, if there is one. */
    disagreements: z.array(z.string()).readonly().optional(),
  }),
});
export type RecoveryRequest = z.infer<typeof recover.content>;
export type RecoveryReport = z.infer<typeof recover.answer>;

/** A resource with stale state asks for the capacity that it last committed to, if the record has that. */
export const recordedCapacity = query("recorded-capacity", {
  from: ["resource"],
  content: nothing,
  answer: z.strictObject({ capacity: profileSchema.optional(), parts: z.int().positive().optional() }),
});
