// What the mediator asks of the parties at the start of each attempt.
import * as z from "zod";
import { decisionSchema } from "./commitment.ts";
import { nothing, query, request } from "./interaction.ts";
import { envelopeSchema, idSchema, profileSchema, slotSchema } from "./values.ts";

const price = z.number().nonnegative();
/** A digest of what gives a resource's numbers their meaning. Sites read their files apart, so they compare it. */
const edition = z.string().max(100).optional();

const attemptFields = {
  /** The attempt is `base.open`. */
  base: decisionSchema,
  now: slotSchema,
  /** The id of an event that this party has waiting, if the attempt is for that. */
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
    /** So many of the whole units on the bus make one of the user's; 1 unless given. */
    parts: z.int().positive().optional(),
  }),
});

const introductionSchema = z.strictObject({
  /** For each shared resource that it can use, what its pinned activities need in any case. */
  pinned: envelopeSchema,
  /** What its running work and its firm contracts still take. Its bids are for the rest. */
  fixed: envelopeSchema,
  after: z.array(idSchema),
  /** Some of the rest has a committed place. */
  placed: z.boolean().optional(),
  /** Given by a project with no work left to place. `finish` is `null` if it is rejected or has withdrawn. */
  settled: z
    .strictObject({ finish: slotSchema.nullable(), delayCost: price, withdrawn: z.boolean().optional() })
    .optional(),
  /** The kind of thing in its plan that the mechanism cannot honour, if there is one. */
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

/** The project gives up its firm contracts, and starts again the running work that does not fit into `free`. */
export const makeRoom = request("make-room", {
  from: ["mediator"],
  content: z.strictObject({ free: envelopeSchema.optional() }),
  answer: introductionSchema,
});

/** Tells the mediator how far away a project is. */
export const ping = query("ping", { from: ["mediator"], content: nothing, answer: nothing });
