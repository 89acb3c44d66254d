// The tables and figures that report the market mechanism's prices.

import { defined } from "../../../base/defined.ts";
import { areaOf, areaWithin, combine, endOf, peakOf } from "../../../model/capacity/profile.ts";
import type { Table } from "../../../protocol/messages/negotiation.ts";
import type { AllocationProblem } from "../../problem.ts";
import type { Prices } from "./dual.ts";

/** The most rows for one resource. Longer horizons are averaged over runs of slots. */
const MOST_PERIODS = 100;

/**
 * A resource's rent is the value of its capacity above the cost rate. The highest rent marks the tightest bottleneck.
 */
export function priceTables({ resources, now }: AllocationProblem, prices: Prices): Table[] {
  const ranking = resources.map(({ id, index, price, capacity }) => {
    const own = defined(prices[index], "a resource's prices");
    const rent = areaOf(combine(own, capacity, (asked, units) => (asked - price) * units));
    return { resource: id, rent, "highest price": peakOf(own) };
  });
  const periods = resources.flatMap(({ id, index }) => {
    const own = defined(prices[index], "a resource's prices");
    const slots = Math.max(1, endOf(own) - now);
    const width = Math.ceil(slots / MOST_PERIODS);
    return Array.from({ length: Math.ceil(slots / width) }, (_, step) => {
      const [from, to] = [now + step * width, now + (step + 1) * width];
      return { resource: id, from, to, price: areaWithin(own, from, to) / width };
    });
  });
  return [
    { name: "bottlenecks", brief: true, rows: ranking.sort((a, b) => b.rent - a.rent) },
    { name: "prices", brief: false, rows: periods },
  ];
}

/** The paper's gap, relative to the dual value, or to the cost if the dual value is not positive. */
export function gapOf(cost: number, dual: number): number {
  return cost - dual <= 1e-9 * cost ? 0 : (cost - dual) / (dual > 0 ? dual : Math.max(cost, 1));
}
