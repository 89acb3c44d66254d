// Rebuilding in bands, a part of `envelope`: the projects build one plan together, each in turn for a band of time.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { nothing, query } from "../roles/interaction.ts";
import { bidSchema, envelopeSchema, handOverTermsSchema, idSchema, slotSchema } from "../values.ts";

/** The mediator runs at most this many rebuildings at once. */
const MOST_LANES = 16;
export const laneSchema = z
  .int()
  .min(0)
  .max(MOST_LANES - 1);

/** An agent that does not understand this is sent no other message of this file. */
export const bandOutlook = query("envelope-outlook", {
  from: ["mediator"],
  content: nothing,
  answer: z.strictObject({
    /** Whether it can take part in rebuilding. */
    rebuilds: z.boolean(),
    /** The units times slots that it needs in any plan, from the slot `release` on. */
    release: slotSchema,
    leastWork: z.array(z.strictObject({ resource: idSchema, work: z.number().nonnegative() })),
  }),
});
export type BandOutlook = z.infer<typeof bandOutlook.answer>;

const passSchema = z.strictObject({
  /** The bid whose times are the keys. Without it, those of the lane's relaxed plan are, or else of its last pass. */
  basis: bidNumber.optional(),
  notBefore: slotSchema,
  handOvers: handOverTermsSchema.optional(),
  /** Makes it a backward pass, which packs the work late against this slot. */
  finishBy: slotSchema.optional(),
  /** Take new keys: by latest start, and spaced by the work at these prices. It needs a `period`. */
  prices: z.array(z.strictObject({ resource: idSchema, price: z.number().nonnegative() })).optional(),
  /** Squeeze the keys into this period. */
  period: z.strictObject({ from: slotSchema, to: slotSchema }).optional(),
  /** Make this many random changes: each to a mode, or to a key by up to `reach` slots. */
  changes: z.strictObject({ count: z.int().min(1).max(100), reach: slotSchema }).optional(),
  seed: z.int(),
});
export type PassTerms = z.infer<typeof passSchema>;

export const bandCall = callForProposal(
  "envelope-band",
  z.strictObject({
    bid: bidNumber,
    lane: laneSchema,
    /** Begins a pass, in which the project holds nothing yet. Without it, the lane's pass goes on. */
    pass: passSchema.optional(),
    /** What is free besides what the project holds in this pass. */
    free: envelopeSchema,
    /** Place the work whose keys lie up to this slot, or in a backward pass down to it. */
    until: slotSchema,
  }),
  z.strictObject({
    /** The addition to its envelope. */
    added: envelopeSchema,
    /** The next band in which it needs capacity. Left out once all its work is placed. */
    next: slotSchema.optional(),
    /** Given at the end of a forward pass. It can be awarded under the number of this call. */
    whole: bidSchema.optional(),
  }),
);
export type BandCall = z.infer<typeof bandCall.content>;
