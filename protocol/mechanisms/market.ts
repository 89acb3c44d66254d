// Araúzo et al. (2009): resource agents price each slot by Lagrangian relaxation, and projects buy their cheapest bundle.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { request } from "../roles/interaction.ts";
import { bidSchema, idSchema, offerFields, priceProfileSchema, profileSchema, slotSchema } from "../values.ts";

export const marketTerms = z.object({
  /** Work that starts within this many slots becomes a firm contract. */
  firmSlots: slotSchema.default(5),
});

/** Equation 4. Round 0 changes nothing, and gives the cost rate. */
export const adjustPrices = request("market-price", {
  from: ["mediator"],
  content: z.strictObject({ round: z.int().nonnegative(), demand: profileSchema, step: z.number().nonnegative() }),
  answer: z.strictObject({ prices: priceProfileSchema }),
});

/** For a unit and slot. A resource that is not listed costs its rate. */
const prices = z.array(z.strictObject({ resource: idSchema, profile: priceProfileSchema }));

/** Equation 3, within the capacity on offer. */
export const bundleCall = callForProposal(
  "market-bid",
  z.strictObject({
    bid: bidNumber,
    ...offerFields,
    prices,
    moveCost: z.number().nonnegative(),
    seed: z.int(),
  }),
  /** `exact` says that no bundle is cheaper. */
  bidSchema.extend({ exact: z.boolean() }),
);

/** The same bid again, with the prices that it pays, and the slot before which its starts are firm. */
export const contractCall = callForProposal(
  "market-contract",
  z.strictObject({ bid: bidNumber, basis: bidNumber, prices, firmUntil: slotSchema }),
  bidSchema,
);
