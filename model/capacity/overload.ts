// Energetic reasoning: a period in which more work must be done than a resource can give proves that no plan exists.
import { type Profile, periodsOf, subtract } from "./profile.ts";

/** The use of one resource by some work, if all of it starts as soon as it can, and as late as it can. */
export interface Need {
  readonly soonest: Profile;
  readonly latest: Profile;
}

export interface Overload {
  readonly from: number;
  readonly to: number;
  /** In units times slots. */
  readonly shortfall: number;
}

/**
 * What must be done by the end of a period, less what can be done before it, must be done within it. Gives the shortest
 * of the periods with the largest shortfall.
 */
export function findOverload(capacity: Profile, { soonest, latest }: Need): Overload | undefined {
  const [early, late] = [areasOf(subtract(soonest, capacity)), areasOf(subtract(latest, capacity))];
  let worst: Overload | undefined;
  let least = { slot: 0, area: 0 };
  let index = 0;
  for (const { slot: to, area } of late) {
    for (let point = early[index]; point !== undefined && point.slot < to; point = early[++index])
      if (point.area <= least.area) least = point;
    if (area - least.area > (worst?.shortfall ?? 0)) worst = { from: least.slot, to, shortfall: area - least.area };
  }
  return worst;
}

/** The sum of the profile up to each slot in which it changes. */
function areasOf(profile: Profile): { slot: number; area: number }[] {
  let area = 0;
  return periodsOf(profile)
    .slice(0, -1)
    .map(({ from, to, value }) => {
      area += (to - from) * value;
      return { slot: to, area };
    });
}

/** The first slot by which the capacity can have given so many units times slots; 0 if it never can. */
export function slotAfterWork(capacity: Profile, work: number, from = 0): number {
  let left = work;
  for (const period of periodsOf(capacity)) {
    const start = Math.max(from, period.from);
    if (left <= 0 || period.value <= 0 || period.to <= start) continue;
    if (left <= (period.to - start) * period.value) return start + Math.ceil(left / period.value);
    left -= (period.to - start) * period.value;
  }
  return 0;
}
