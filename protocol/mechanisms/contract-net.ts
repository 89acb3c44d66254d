// Adhau and Mittal (2012): resource agents price each slot by its demand, and the highest bids win.
import * as z from "zod";
import { awardOf, bidNumber, callForProposal } from "../roles/contract-net.ts";
import { nothing, query, request } from "../roles/interaction.ts";
import { idSchema, slotSchema } from "../values.ts";
import {
  activityToken,
  bookingSchema,
  duration,
  lotSchema,
  money,
  nextSlot,
  slotInteractions,
  slotOffer,
  units,
} from "./slots.ts";

/** The reserve price is that of the paper's example. It gives none for earliness and tardiness. */
export const contractTerms = z.strictObject({
  reservePrice: money.default(2),
  earlinessPrice: money.default(1),
  tardinessPrice: money.default(1),
});
export type ContractTerms = z.infer<typeof contractTerms>;

export const contractSlots = slotInteractions("contract-net", contractTerms);

/** Step 1.1. The list is valid until one with a higher `serial` replaces it. */
export const requestCapacity = request("contract-net-request", {
  from: ["project"],
  content: z.strictObject({
    serial: z.int(),
    requests: z.array(z.strictObject({ activity: activityToken, duration, units, from: slotSchema })),
  }),
  answer: nothing,
});
export type CapacityRequest = z.infer<typeof requestCapacity.content>["requests"][number];

/** Steps 2.1 to 2.3. */
export const priceSlot = query("contract-net-price", {
  from: ["mediator"],
  content: z.strictObject({ slot: slotSchema, reservePrice: money }),
  answer: z.strictObject({ price: money }),
});

/** Steps 1.2 to 1.4. */
export const contractCall = callForProposal(
  "contract-net-bid",
  z.strictObject({
    bid: bidNumber,
    ...slotOffer,
    prices: z.array(z.strictObject({ resource: idSchema, price: money })),
  }),
  z.strictObject({
    lots: z.array(lotSchema),
    next: nextSlot,
    /** It has just changed its requests, so the prices may be out of date. */
    requested: z.boolean().optional(),
  }),
);

/** Step 3.3: tells the resource agent which awards to accept. */
export const selection = request("contract-net-selection", {
  from: ["mediator"],
  content: z.strictObject({ slot: slotSchema, bookings: z.array(bookingSchema) }),
  answer: nothing,
});

/** Steps 1.6 and 2.4: the project sends the award, and the answer is the resource agent's commitment. */
export const awardResource = {
  ...awardOf("contract-net-booking", z.strictObject({ slot: slotSchema, activities: z.array(activityToken) }), nothing),
  from: ["project"] as const,
};
