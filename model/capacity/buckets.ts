// The coarse time and units of relaxed plans.
import { type Profile, periodsOf } from "./profile.ts";

/** `count` buckets of `slots` slots each. The first begins at the slot `from`. */
export interface Buckets {
  readonly from: number;
  readonly slots: number;
  readonly count: number;
}

/** Amounts count in grains, of which a resource's typical demand has this many. */
export const GRAINS_A_DEMAND = 16;

/** More capacity than this binds nothing, and 32-bit floats would lose single grains in it. */
const MOST_GRAINS = 2 ** 22;

/** The profile's mean in each bucket, in grains of `grain` units. */
export function meansIn({ from, slots, count }: Buckets, profile: Profile, grain: number): Float32Array {
  const means = new Float32Array(count);
  for (const period of periodsOf(profile)) {
    const first = Math.max(0, (period.from - from) / slots);
    const end = Math.min(count, (period.to - from) / slots);
    if (end <= first) continue;
    for (let bucket = Math.floor(first); bucket < end; bucket++) {
      const share = Math.min(end, bucket + 1) - Math.max(first, bucket);
      means[bucket] = (means[bucket] ?? 0) + share * Math.min(MOST_GRAINS, period.value / grain);
    }
  }
  return means;
}
