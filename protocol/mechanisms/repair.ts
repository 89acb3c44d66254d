// The call with which any mechanism repairs a committed plan.
import * as z from "zod";
import type { Settings } from "../messages/negotiation.ts";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { bidSchema, envelopeSchema, offerFields } from "../values.ts";

const DEFAULT_STABILITY = 0.1;
const PROHIBITIVE_STABILITY = 1e6;

/** With `keepsPlan` nothing has happened that is a reason to move work. */
export type SearchSettings = Settings & { readonly keepsPlan?: boolean };

/** What one unit of disruption costs, in the units of the delay costs. */
export function stabilityOf({ options: { stability }, keepsPlan }: SearchSettings): number {
  if (keepsPlan) return PROHIBITIVE_STABILITY;
  return typeof stability === "number" && stability >= 0 ? stability : DEFAULT_STABILITY;
}

/** Fit into the free capacity at the least cost of delay and moves. On the wire its ontology is `restore`. */
export const repairCall = callForProposal(
  "restore",
  z.strictObject({
    bid: bidNumber,
    ...offerFields,
    moveCost: z.number().nonnegative(),
    /** Activity placements that the project may spend. */
    effort: z.int().min(1).max(10_000_000),
    seed: z.int(),
    tellUnmoved: z.boolean(),
  }),
  /** `unmoved` is the part of the envelope that stays as it was committed. */
  bidSchema.extend({ unmoved: envelopeSchema.optional() }),
);
