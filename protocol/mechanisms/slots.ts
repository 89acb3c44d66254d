// What the mechanisms that sell capacity slot by slot, to single activities, have in common.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import { awardOf, bidNumber, callForProposal } from "../roles/contract-net.ts";
import { bidSchema, envelopeSchema, handOverTermsSchema, idSchema, slotSchema } from "../values.ts";

export const money = z.number().nonnegative();
export const units = z.int().positive().max(MAX_UNITS);
export const duration = slotSchema.min(1);

/** An opaque activity id. The project numbers its activities in the order in which it first mentions them. */
export const activityToken = z.int().positive();

/** A bid for one activity to start in the current slot. A project lists its lots in the order of its activities. */
export const lotSchema = z.strictObject({
  activity: activityToken,
  duration,
  demands: z.array(z.strictObject({ resource: idSchema, units })),
  price: money,
});
export type Lot = z.infer<typeof lotSchema>;

/** The earliest slot in which the project could bid again. Absent once it needs no more shared capacity. */
export const nextSlot = slotSchema.optional();

/** The free capacity from `slot` on, with what the project itself has won. */
export const slotOffer = { slot: slotSchema, free: envelopeSchema };

/** One project's capacity of one resource for one activity. */
export const bookingSchema = z.strictObject({ project: z.string(), activity: activityToken, duration, units });
export type Booking = z.infer<typeof bookingSchema>;

export function slotInteractions<Terms>(mechanism: string, terms: z.ZodType<Terms>) {
  return {
    join: callForProposal(
      `${mechanism}-join`,
      z.strictObject({
        bid: bidNumber,
        ...slotOffer,
        notBefore: slotSchema,
        handOvers: handOverTermsSchema.optional(),
        terms,
      }),
      z.strictObject({ release: slotSchema, next: nextSlot }),
    ),
    /**
     * The answer lists the awarded activities that cannot start after all, for lack of the project's local resources.
     */
    award: awardOf(
      `${mechanism}-award`,
      z.strictObject({ slot: slotSchema, activities: z.array(activityToken) }),
      z.strictObject({ unused: z.array(activityToken), next: nextSlot }),
    ),
    /** The project sums up all that it has won as one bid, which is then committed. */
    close: callForProposal(`${mechanism}-close`, z.strictObject({ bid: bidNumber }), bidSchema),
  };
}
export type SlotInteractions<Terms> = ReturnType<typeof slotInteractions<Terms>>;
