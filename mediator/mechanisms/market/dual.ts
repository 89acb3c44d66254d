// The Lagrangian dual of the market: what a round's prices and bids say about the least possible cost.
import { defined } from "../../../base/defined.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { add, areaOf, combine, NOTHING, type Profile, subtract } from "../../../model/capacity/profile.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import type { AllocationProblem, BiddingProject } from "../../problem.ts";

/** By resource index, the price of one unit in each slot. */
export type Prices = readonly Profile[];

export class MarketCosts {
  constructor(
    private readonly problem: AllocationProblem,
    private readonly stability: number,
  ) {}

  /** Equation 2, and the cost of moves. */
  costOf({ delayCost, resourceCost, moved = 0 }: NumberedBid): number {
    return delayCost + resourceCost + this.stability * moved;
  }

  /** A rejected project costs the value that it would have brought. */
  totalOf(allocation: Allocation): number {
    return this.problem.projects.reduce((total, project) => {
      const bid = allocation.bidOf(project);
      return total + (bid === undefined ? (project.value ?? 0) : bid.overrun > 0 ? Infinity : this.costOf(bid));
    }, 0);
  }

  /** The cost of this use of each resource above the cost rates. */
  premiumOf(prices: Prices, useOf: (index: number, id: string) => Profile): number {
    return this.problem.resources.reduce(
      (sum, { index, id, price }) =>
        sum +
        areaOf(
          combine(
            defined(prices[index], "a resource's prices"),
            useOf(index, id),
            (asked, units) => (asked - price) * units,
          ),
        ),
      0,
    );
  }

  /** A project asks for nothing when its cheapest bundle costs more than it is worth. */
  evaluate(prices: Prices, bundles: ReadonlyMap<BiddingProject, NumberedBid>) {
    const { projects, resources } = this.problem;
    const asked = new Map<BiddingProject, NumberedBid>();
    let dual = -this.premiumOf(prices, (index) => defined(resources[index], "a resource").capacity);
    for (const project of projects) {
      const bid = bundles.get(project);
      const cost =
        bid === undefined
          ? Infinity
          : this.costOf(bid) + this.premiumOf(prices, (_, id) => profileIn(bid.envelope, id));
      const limit = project.required ? Infinity : (project.value ?? 0);
      if (bid !== undefined && cost <= limit) asked.set(project, bid);
      dual += Math.min(cost, limit);
    }
    const demands = resources.map(({ id }) =>
      [...asked.values()].map(({ envelope }) => profileIn(envelope, id)).reduce(add, NOTHING),
    );
    // A slot at its cost rate cannot get cheaper, so its spare capacity does not count.
    const squaredSlope = resources.reduce((sum, { index, capacity, price }) => {
      const excess = subtract(defined(demands[index], "a resource's demand"), capacity);
      return (
        sum +
        areaOf(
          combine(defined(prices[index], "a resource's prices"), excess, (asking, units) =>
            units > 0 || asking > price ? units ** 2 : 0,
          ),
        )
      );
    }, 0);
    return { dual, asked, demands, squaredSlope };
  }
}
