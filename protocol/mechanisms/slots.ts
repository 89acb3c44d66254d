// What the mechanisms that sell capacity slot by slot, to single activities, have in common.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import { awardOf, bidNumber, callForProposal } from "../contract-net.ts";
import { bidSchema, envelopeSchema, idSchema, slotSchema } from "../values.ts";

export const money = z.number().nonnegative();
export const units = z.int().positive().max(MAX_UNITS);
export const duration = slotSchema.min(1);

/** A number that the project gives out in the order of first mention. It tells nothing of the activity. */
export const activityToken = z.int().positive();

/** A bid for one activity to start in the slot at hand. A project lists them in the order of its activities. */
export const lotSchema = z.strictObject({
  activity: activityToken,
  duration,
  demands: z.array(z.strictObject({ resource: idSchema, units })),
  price: money,
});
export type Lot = z.infer<typeof lotSchema>;

/** Before this slot the project will not bid, whatever happens. Absent once it needs no more shared capacity. */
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
      z.strictObject({ bid: bidNumber, ...slotOffer, notBefore: slotSchema, terms }),
      z.strictObject({ release: slotSchema, next: nextSlot }),
    ),
    /** The answer names the activities that the project's own resources keep from starting after all. */
    award: awardOf(
      `${mechanism}-award`,
      z.strictObject({ slot: slotSchema, activities: z.array(activityToken) }),
      z.strictObject({ unused: z.array(activityToken), next: nextSlot }),
    ),
    /** The whole of what it has won, as the one bid that is then committed. */
    close: callForProposal(`${mechanism}-close`, z.strictObject({ bid: bidNumber }), bidSchema),
  };
}
export type SlotInteractions<Terms> = ReturnType<typeof slotInteractions<Terms>>;
