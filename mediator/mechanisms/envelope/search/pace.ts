import { PARAMETERS } from "../parameters.ts";

/** How the search adapts to the latency of the bus: fewer and heavier calls, and more of them in flight. */
interface Pace {
  /** Each call asks for this many times the usual effort, and counts as this many calls. */
  readonly effortFactor: number;
  readonly replicas: number;
  /** The round-trip time, or 0 if it is negligible. */
  readonly latencyMs: number;
}

export function paceFor(roundTripMs: number): Pace {
  const { negligibleMs, msPerEffort, mostEffortFactor, leastReplicas, mostReplicas } = PARAMETERS.latency;
  if (roundTripMs < negligibleMs) return { effortFactor: 1, replicas: leastReplicas, latencyMs: 0 };
  const effortFactor = Math.min(mostEffortFactor, Math.round(roundTripMs / msPerEffort));
  return { effortFactor, replicas: Math.min(mostReplicas, 1 + effortFactor), latencyMs: roundTripMs };
}

/** Among very many projects each has little of the capacity, and their order counts far more than how well each bids. */
export function openingEffortFor(projectCount: number): number {
  const { opening, allOpenings, leastOpening } = PARAMETERS.effort;
  return Math.min(opening, Math.max(leastOpening, Math.round(allOpenings / projectCount)));
}

/**
 * How long before the time limit the search ends, and the compaction's bids. `openingMs` is what the solo bids and the first plan
 * have taken.
 */
export function reservesFor(projectCount: number, roundTripMs: number, openingMs: number) {
  const { factor, negligibleMs, biddingShare, graceMs } = PARAMETERS.closing;
  const { perProject, fixed } = PARAMETERS.latency.closingCalls;
  const { latencyMs } = paceFor(roundTripMs);
  if (latencyMs > 0) return { searchMs: latencyMs * (perProject * projectCount + fixed), compactionMs: -graceMs };
  const searchMs = factor * Math.max(0, openingMs - negligibleMs);
  return { searchMs, compactionMs: (1 - biddingShare) * searchMs - graceMs };
}
