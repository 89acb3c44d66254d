// The random choices of which seeded portfolios are made.
import type { Random } from "../../base/random.ts";

export const some = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

export function drawsOf(random: Random) {
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  return {
    between,
    maybe: <Item>(share: number, make: () => Item) => (random.chance(share) ? make() : undefined),
    several: <Item>(count: number, items: readonly Item[]) => random.shuffled(items).slice(0, count),
    /** Of 2 to 4 projects with 6 to 14 activities in all. */
    smallSizes: () => {
      const sizes = some(between(2, 4), () => 1);
      for (let left = between(6, 14) - sizes.length; left > 0; left--) sizes[random.below(sizes.length)]!++;
      return sizes;
    },
  };
}
