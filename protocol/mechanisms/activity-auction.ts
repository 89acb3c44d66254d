// Adhau, Mittal and Mittal (2012), DMAS/ABN: an ascending auction among the eligible activities of each slot.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { nothing, request } from "../roles/interaction.ts";
import { slotSchema } from "../values.ts";
import {
  activityToken,
  bookingSchema,
  duration,
  lotSchema,
  money,
  nextSlot,
  slotInteractions,
  slotOffer,
} from "./slots.ts";

const VARIANTS = ["A", "B", "C"] as const;

/** With the paper's defaults. */
export const auctionTerms = z.strictObject({
  variant: z.enum(VARIANTS).default("A"),
  reservePrice: money.default(1),
  localPrice: money.default(1),
});
export type AuctionTerms = z.infer<typeof auctionTerms>;

export const auctionSlots = slotInteractions("activity-auction", auctionTerms);

export const auctionCall = callForProposal(
  "activity-auction-bid",
  z.strictObject({ bid: bidNumber, ...slotOffer }),
  z.strictObject({ lots: z.array(lotSchema), next: nextSlot }),
);

/** Sent to the losers of a round. A bid that the answer does not raise drops out. */
export const modifyCall = callForProposal(
  "activity-auction-modify",
  z.strictObject({
    bid: bidNumber,
    slot: slotSchema,
    activities: z.array(activityToken),
    /** The lowest price of a provisional winner. */
    lowestPrice: money,
    /** The slots until any capacity is released. */
    availabilityDelay: duration,
  }),
  z.strictObject({ raised: z.array(lotSchema.pick({ activity: true, price: true })) }),
);

/** The resource agent moves capacity from its pool to the winners. */
export const transfer = request("activity-auction-transfer", {
  from: ["mediator"],
  content: z.strictObject({ slot: slotSchema, bookings: z.array(bookingSchema) }),
  answer: nothing,
});
