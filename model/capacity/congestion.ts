// The augmented Lagrangian of one resource's capacity. The mediator keeps one for each shared resource, and a project
// for each of its own. `progress` runs from 0 to 1 in the course of a relaxation.
import { GRAINS_A_DEMAND } from "./buckets.ts";

/** Pairs are the values at the start and at the end. Amounts are in typical demands. */
export const CONGESTION = {
  /** It rises late, because projects can pass each other only while overload is cheap. */
  stiffness: [0.007, 0.3],
  stiffnessPower: 1.6,
  /** A resource that serves fewer activities at once than `usualConcurrency` is stiffer, by the ratio to this power. */
  concurrencyPower: 0.4,
  usualConcurrency: 9,
  /** The share of a bucket's excess that one update adds to its multiplier. */
  gain: [1.75, 0.75],
  /** As the stiffness rises, multipliers shrink by the rise to this power. At 1 the prices would stay the same. */
  shrinkPower: 1.3,
  leastMultiplier: 0.44,
  /** Capacity that is left unused, as whole activities never fill it all. */
  margin: [0.53, 0.15],
  /** Below this concurrency, the margin and the least multiplier are smaller in proportion. */
  fullMarginConcurrency: 3,
} as const;

export const between = ([first, last]: readonly [number, number], progress: number) =>
  first * (last / first) ** progress;

const stiffnessAt = (progress: number) => between(CONGESTION.stiffness, progress ** CONGESTION.stiffnessPower);

/**
 * A bucket costs `penalty` times the square of the grains by which its use exceeds the capacity less the margin and its
 * multiplier. So the multiplier acts as the bucket's price. It rises while the bucket is overloaded, and falls otherwise.
 */
export class Congestion {
  readonly multipliers: Float32Array;
  private progress = 0;
  private readonly concurrency: number;

  constructor(
    /** In grains, for each bucket. */
    readonly capacity: Float32Array,
    /** What it costs if all who wait for the resource are a bucket later. */
    private readonly urgency: number,
  ) {
    this.multipliers = new Float32Array(capacity.length);
    this.concurrency = Math.max(1, capacity.reduce((most, grains) => Math.max(most, grains), 0) / GRAINS_A_DEMAND);
  }

  get penalty(): number {
    const { concurrency } = this;
    const factor = (CONGESTION.usualConcurrency / concurrency) ** CONGESTION.concurrencyPower;
    return (stiffnessAt(this.progress) * factor * this.urgency) / concurrency / GRAINS_A_DEMAND ** 2;
  }

  /** In grains. */
  get margin(): number {
    return this.grainsOf(between(CONGESTION.margin, this.progress));
  }

  /** Raises the multipliers of the buckets before `end`, so that a bucket's whole capacity costs `cost` more. */
  charge(cost: number, end: number): void {
    const { multipliers } = this;
    const rise = cost / (2 * this.penalty * this.concurrency * GRAINS_A_DEMAND);
    for (let bucket = 0; bucket < end; bucket++) multipliers[bucket] = (multipliers[bucket] ?? 0) + rise;
  }

  /** One subgradient step. `free` is the capacity less all use, and negative where there is overload. */
  update(free: Float32Array, progress: number): void {
    const { multipliers } = this;
    const kept = (stiffnessAt(this.progress) / stiffnessAt(progress)) ** CONGESTION.shrinkPower;
    this.progress = progress;
    const { margin } = this;
    const gain = between(CONGESTION.gain, progress);
    const least = this.grainsOf(CONGESTION.leastMultiplier);
    for (let bucket = 0; bucket < multipliers.length; bucket++)
      multipliers[bucket] = Math.max(least, kept * (multipliers[bucket] ?? 0) + gain * (margin - (free[bucket] ?? 0)));
  }

  private grainsOf(demands: number): number {
    return demands * GRAINS_A_DEMAND * Math.min(1, this.concurrency / CONGESTION.fullMarginConcurrency);
  }
}
