// Song et al. (2016): a series of multi-unit combinatorial auctions of whole envelopes.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { bidSchema, envelopeSchema, offerFields } from "../values.ts";

/** The paper gives no revenues. A project without a value counts as worth this many slots of delay. */
export const REVENUE_SLOTS = 1_000_000;

export const combinatorialCall = callForProposal(
  "combinatorial-bid",
  z.strictObject({
    bid: bidNumber,
    ...offerFields,
    /** Asks for one backward and forward justification of a fresh bid, which the paper does not do. */
    justify: z.boolean().optional(),
    /** An earlier bid against the same capacity, to be modified instead of made afresh. */
    basis: bidNumber.optional(),
    /** Asks for bid modification. The demand ratio of a slot is `demand / supply`; both travel as whole numbers. */
    ratio: z.strictObject({ demand: envelopeSchema, supply: envelopeSchema }).optional(),
  }),
  bidSchema.extend({ valuation: z.number() }),
);
