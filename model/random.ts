/** A small seeded generator (mulberry32), so that one seed gives one run. */
export class Random {
  // A typed array keeps the state out of the heap: a 32-bit field would be boxed on every draw.
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.reseed(seed);
  }

  reseed(seed: number): void {
    this.state[0] = Math.imul(seed ^ (seed >>> 15), 0x85ebca6b);
  }

  /** A number in `[0, 1)`. */
  fraction(): number {
    const state = ((this.state[0] ?? 0) + 0x6d2b79f5) | 0;
    this.state[0] = state;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** A whole number in `[0, bound)`. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** A seed for another generator. */
  seed(): number {
    return this.below(2 ** 30);
  }
}
