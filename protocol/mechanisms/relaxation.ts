// The relaxation, a part of `envelope`: projects plan in buckets of slots, and may overload a resource at a price.
// A relaxed plan cannot be awarded. Its starts are the keys of the lane's next pass of rebuilding.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { idSchema, slotSchema } from "../values.ts";
import { laneSchema } from "./bands.ts";

export const MOST_BUCKETS = 5000;
const MOST_MOVES = 1_000_000;

const bucketSchema = z.int().min(0).max(MOST_BUCKETS);

/** A plain loop, as in `profileSchema`. */
function areGrains(value: unknown): value is number[] {
  if (!Array.isArray(value) || value.length > MOST_BUCKETS) return false;
  for (let index = 0; index < value.length; index++) if (!Number.isSafeInteger(value[index])) return false;
  return true;
}

const grainsSchema = z.custom<number[]>(areGrains, "expected a whole number for each bucket").meta({
  id: "grains",
  type: "array",
  items: { type: "integer" },
  maxItems: MOST_BUCKETS,
  description: "One amount for each bucket from `from` on, in grains.",
});

const relaxedPlanSchema = z.strictObject({
  from: bucketSchema,
  use: z.array(z.strictObject({ resource: idSchema, grains: grainsSchema })),
  /** The bucket by which it is finished. */
  to: bucketSchema,
});
export type RelaxedUse = z.infer<typeof relaxedPlanSchema>;

/** An agent that does not understand this, or refuses it, keeps its bid and is sent no `relaxedCall`. */
export const relaxationOpening = callForProposal(
  "envelope-relax",
  z.strictObject({
    bid: bidNumber,
    lane: laneSchema,
    /** The bid that the lane's relaxed plan starts from. */
    basis: bidNumber,
    notBefore: slotSchema,
    /** `count` buckets of `slots` slots each, from the slot `from` on. */
    buckets: z.strictObject({ from: slotSchema, slots: slotSchema.min(1), count: bucketSchema.min(1) }),
    /** The units of each resource that make one grain. */
    grains: z.array(z.strictObject({ resource: idSchema, units: z.number().positive() })),
    /** What a slot of delay costs the average project. */
    urgency: z.number().positive(),
    /** Whether resource costs count too, as in `envelopeCall`. */
    minimise: z.enum(["finish", "cost"]),
    seed: z.int(),
  }),
  relaxedPlanSchema,
);
export type RelaxationOpening = z.infer<typeof relaxationOpening.content>;

export const relaxedCall = callForProposal(
  "envelope-relaxed-bid",
  z.strictObject({
    bid: bidNumber,
    lane: laneSchema,
    from: bucketSchema,
    /**
     * A bucket costs `penalty` times the square of the grains by which the project's use exceeds `room`. Room can be
     * negative, and there is none outside these buckets. Delay costs count per slot of a bucket.
     */
    offers: z.array(z.strictObject({ resource: idSchema, penalty: z.number().nonnegative(), room: grainsSchema })),
    /** The share of the relaxation that has passed. */
    progress: z.number().min(0).max(1),
    /** The moves of single activities that the project may try. */
    moves: z.int().min(1).max(MOST_MOVES),
    seed: z.int(),
  }),
  relaxedPlanSchema,
);
export type RelaxedCall = z.infer<typeof relaxedCall.content>;
