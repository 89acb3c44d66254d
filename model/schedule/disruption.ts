// How much a change of plan disturbs a site.
import type { Move } from "./schedule.ts";

/** At this many working days ahead, half of the surcharge for nearness is left. */
const HALF_NEARNESS_DAYS = 5;

/**
 * The weight of one move: 1 for a distant activity that moves by a day. It triples for work that is due now, and each
 * doubling of the distance adds a half. It is a whole number, because bids carry it as one.
 */
export function moveWeight(from: number, to: number, now: number, slotsPerDay = 1): number {
  const daysAhead = Math.max(0, Math.min(from, to) - now) / slotsPerDay;
  const nearness = 1 + 2 / (1 + daysAhead / HALF_NEARNESS_DAYS);
  const length = 1 + Math.log2(Math.max(1, Math.abs(to - from) / slotsPerDay)) / 2;
  return Math.round(nearness * length);
}

export function disruptionOf(moves: readonly Pick<Move, "from" | "to">[], now: number, slotsPerDay = 1): number {
  return moves.reduce((sum, { from, to }) => sum + moveWeight(from, to, now, slotsPerDay), 0);
}
