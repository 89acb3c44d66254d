// Fits a relaxation, and the pass in bands after it, into the time that is left.
import { PARAMETERS } from "../parameters.ts";
import { callsInFlightFor } from "./relaxed-calls.ts";

const { callMs, rounds, budgetShare, pass } = PARAMETERS.relaxation;

interface Size {
  readonly projectCount: number;
  /** With the narrowest bands. */
  readonly passCalls: number;
}

/** The mean width of the pass's bands, in buckets. Undefined if the time holds too few rounds, or no useful pass. */
export function bandWidthWithin(leftMs: number, roundTripMs: number, { projectCount, passCalls }: Size) {
  const roundMs = projectCount * (callMs + roundTripMs / callsInFlightFor(projectCount));
  if (rounds.leastInTime * roundMs > budgetShare * leftMs) return undefined;
  const excess = (passCalls * Math.max(callMs, roundTripMs)) / (pass.budgetShare * leftMs);
  // The calls fall with about the square root of the width.
  const width = Math.max(1, excess ** 2) * pass.bandBuckets.least;
  return width <= pass.bandBuckets.most ? width : undefined;
}
