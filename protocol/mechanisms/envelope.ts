// Envelope exchange: projects repeatedly bid whole envelopes against the capacity that the others leave.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { nothing, query } from "../roles/interaction.ts";
import { bidSchema, envelopeSchema, idSchema, offerFields, slotSchema } from "../values.ts";

export const MOST_EFFORT = 100_000_000;
/** Activity placements that the project may spend. */
const effort = z.int().min(1).max(MOST_EFFORT);

const stepSchema = z.discriminatedUnion("move", [
  /** Finish as cheaply as you can, and use priced capacity early. */
  z.strictObject({ move: z.literal("bid"), effort }),
  /** Keep your finish, or let it slip by so many slots, and pack your work as late as you can. */
  z.strictObject({ move: z.literal("yield"), effort, slip: slotSchema }),
  /** Move the work that starts before `until` as far left as it goes. */
  z.strictObject({ move: z.literal("advance"), until: slotSchema }),
  /** Keep your finish, and lower the priced sum of squares of your use on top of the others' `load`. */
  z.strictObject({ move: z.literal("level"), effort, load: envelopeSchema }),
]);
export type Step = z.infer<typeof stepSchema>;

export const envelopeCall = callForProposal(
  "envelope-bid",
  z.strictObject({
    bid: bidNumber,
    ...offerFields,
    /** An earlier bid to start from. */
    basis: bidNumber.optional(),
    /** Given when `free` includes the basis, which then fits. The project must finish by `to`. */
    window: z.strictObject({ from: slotSchema, to: slotSchema }).optional(),
    /** For each resource, the penalty for using one unit-slot one slot later, measured in slots of finish time. */
    prices: z.array(z.strictObject({ resource: idSchema, price: z.number().nonnegative() })),
    /** Penalises modes that use much capacity: their use is priced as if it came this many slots later. */
    toll: z.number().nonnegative(),
    /** For a giver: the penalty for giving its hand-overs one slot later, measured in slots of finish time. */
    pressure: z.number().nonnegative().optional(),
    /** What the project weighs against these prices: its finish, or its delay and resource costs. */
    minimise: z.enum(["finish", "cost"]),
    seed: z.int(),
    /** Run in order. The answer is the result of the last step. */
    steps: z.array(stepSchema).min(1).max(8),
  }),
  bidSchema.extend({
    /** Given in answer to a call without a basis. */
    outlook: z
      .strictObject({
        /** No plan of the project finishes sooner or costs less, even alone. */
        bound: bidSchema.pick({ finish: true, delayCost: true, resourceCost: true }),
        /** The project's cost per slot of delay, averaged over a long delay. */
        urgency: z.number().nonnegative(),
      })
      .optional(),
  }),
);
export type EnvelopeCall = z.infer<typeof envelopeCall.content>;
export type EnvelopeBid = z.infer<typeof envelopeCall.answer>;

/** What a slot of delay costs the project. Asked only under the objective `fair`, and for a settlement. */
export const delayWeight = query("delay-weight", {
  from: ["mediator"],
  content: nothing,
  answer: z.strictObject({ weight: z.number().nonnegative() }),
});

export { bandCall, bandOutlook } from "./bands.ts";
export { relaxationOpening, relaxedCall } from "./relaxation.ts";
