// What the mediator asks the participants at the start of each attempt.
import * as z from "zod";
import { nothing, query, request } from "../roles/interaction.ts";
import {
  envelopeSchema,
  givenTimesSchema,
  handOverNameSchema,
  idSchema,
  profileSchema,
  slotSchema,
} from "../values.ts";
import { decisionSchema } from "./commitment.ts";

const price = z.number().nonnegative();
/** A digest of the definitions behind a resource's numbers. Each site reads its own files, so sites compare digests. */
const edition = z.string().max(100).optional();

const attemptFields = {
  /** The attempt is `base.open`. */
  base: decisionSchema,
  now: slotSchema,
  /** The id of this participant's staged event, if that caused the attempt. */
  cause: z.string().optional(),
};

/** What a resource agent can sell, from the current slot on. */
export const quote = query("quote", {
  from: ["mediator"],
  content: z.strictObject(attemptFields),
  answer: z.strictObject({
    capacity: profileSchema,
    price,
    edition,
    /** Capacities on the bus are the user's numbers times this factor. The default is 1. */
    parts: z.int().positive().optional(),
    /** Its units have names, or move. It then takes `locate-units` and `assign-units`. */
    units: z.literal(true).optional(),
  }),
});

const introductionSchema = z.strictObject({
  /** What its pinned activities need. It has an entry for every shared resource that the project can use. */
  pinned: envelopeSchema,
  /** What its running work and firm contracts still use. Its bids cover only the remaining work. */
  fixed: envelopeSchema,
  after: z.array(idSchema),
  /** Set only by a project that has hand-overs: its own with a `fixed` time, its others, and those that it awaits. */
  handOvers: z
    .strictObject({ fixed: givenTimesSchema, open: z.array(idSchema), awaited: z.array(handOverNameSchema) })
    .optional(),
  /** Some of the remaining work has a committed start. */
  placed: z.boolean().optional(),
  /** Set by a project with no work left to schedule. `finish` is `null` if it is rejected or has withdrawn. */
  settled: z
    .strictObject({ finish: slotSchema.nullable(), delayCost: price, withdrawn: z.boolean().optional() })
    .optional(),
  /** The feature of its plan that the mechanism cannot honour, if there is one. */
  obstacle: z.string().max(200).optional(),
  /** Given by a project that can be rejected. */
  value: price.optional(),
});
export type Introduction = z.infer<typeof introductionSchema>;

/** What the mediator must know of a project before any bid. */
export const introduce = query("introduce", {
  from: ["mediator"],
  content: z.strictObject({
    ...attemptFields,
    mechanism: z.string(),
    resources: z.array(z.strictObject({ resource: idSchema, price, edition })),
  }),
  answer: introductionSchema,
});
export type Opening = z.infer<typeof introduce.content>;

/** The project gives up its firm contracts, and restarts the running work that does not fit into `free`. */
export const makeRoom = request("make-room", {
  from: ["mediator"],
  content: z.strictObject({ free: envelopeSchema.optional() }),
  answer: introductionSchema,
});

/** Sent only in a market with a freeze window, which ends at `until`. */
export const freeze = request("freeze", {
  from: ["mediator"],
  content: z.strictObject({
    until: slotSchema,
    /** The project fixes the work in the window that fits into this. Without it, moving that work is only very costly. */
    free: envelopeSchema.optional(),
    /** The last finish of the projects that it follows, if all their work is fixed. */
    notBefore: slotSchema.optional(),
  }),
  answer: introductionSchema,
});

/** Measures the round-trip time to a project. */
export const ping = query("ping", { from: ["mediator"], content: nothing, answer: nothing });
