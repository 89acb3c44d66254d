// Where plans, taken together, need more of a resource than it has.
import { type Period, type Profile, periodsOf, subtract } from "./profile.ts";
import { useOf } from "./usage.ts";

/** A run of slots `[from, to)`, in each of which the resource is short. */
export interface Clash {
  readonly from: number;
  readonly to: number;
  /** In the first of its worst slots, in whole units. */
  readonly needed: number;
  readonly capacity: number;
  /** All that is lacking, in units times slots. */
  readonly shortfall: number;
}

/** Those from the slot `now` on, in order of time. */
export function clashesOf(capacity: Profile, bookings: readonly Period[], now = 0): Clash[] {
  const limits = periodsOf(capacity);
  const clashes: Clash[] = [];
  let index = 0;
  for (const period of periodsOf(subtract(useOf(bookings), capacity))) {
    const { to, value: excess } = period;
    const from = Math.max(now, period.from);
    if (excess <= 0 || to <= from) continue;
    while ((limits[index]?.to ?? Infinity) <= from) index++;
    const limit = limits[index]?.value ?? 0;
    const before = clashes.at(-1)?.to === from ? clashes.pop() : undefined;
    const isWorst = before === undefined || excess > before.needed - before.capacity;
    clashes.push({
      ...(isWorst ? { needed: limit + excess, capacity: limit } : before),
      from: before?.from ?? from,
      to,
      shortfall: (before?.shortfall ?? 0) + excess * (to - from),
    });
  }
  return clashes;
}
