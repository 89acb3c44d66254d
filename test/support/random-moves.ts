import { Random } from "../../base/random.ts";
import { randomPortfolio } from "./random-portfolio.ts";
import { randomTimedPortfolio } from "./random-timed-portfolio.ts";

/** A seeded portfolio whose resources have names for their units, time away, move times and move costs. */
export function randomPortfolioWithMoves(seed: number) {
  const random = new Random(seed);
  const features = { hardConstraints: false, projectCount: 2 + random.below(3) };
  const portfolio = seed % 3 === 0 ? randomTimedPortfolio(seed, features) : randomPortfolio(seed, features);
  const maybe = <Item>(make: () => Item) => (random.chance(0.7) ? make() : undefined);
  const amount = (bound: number) =>
    random.chance(0.6)
      ? random.below(bound)
      : Object.fromEntries(portfolio.projects.map(({ id }) => [id, random.below(bound)]));
  const unit = (_: unknown, index: number) => {
    const from = random.below(30);
    return { name: `unit ${index}`, away: random.chance(0.4) ? { from, to: from + 1 + random.below(8) } : undefined };
  };
  const resources = portfolio.resources.map((resource) => ({
    ...resource,
    units: maybe(() => Array.from({ length: resource.capacity }, unit)),
    moveTime: maybe(() => amount(4)),
    moveCost: maybe(() => amount(9)),
  }));
  return { ...portfolio, resources };
}
