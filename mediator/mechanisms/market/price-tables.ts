// What the prices tell the user.
import { areaOf, areaWithin, combine, endOf, NOTHING, peakOf } from "../../../model/profile.ts";
import type { Table } from "../../../protocol/negotiation.ts";
import type { AllocationProblem } from "../../problem.ts";
import type { Prices } from "./dual.ts";

/** For each resource. Longer horizons are averaged over runs of slots. */
const MOST_PERIODS = 100;

/** A resource's rent is what all its capacity would fetch above its cost rate: the higher, the tighter the bottleneck. */
export function priceTables({ resources, now }: AllocationProblem, prices: Prices): Table[] {
  const ranking = resources.map(({ id, index, price, capacity }) => {
    const own = prices[index] ?? NOTHING;
    const rent = areaOf(combine(own, capacity, (asked, units) => (asked - price) * units));
    return { resource: id, rent, "highest price": peakOf(own) };
  });
  const periods = resources.flatMap(({ id, index }) => {
    const own = prices[index] ?? NOTHING;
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

/** The paper's relative gap, over the dual value. Where that is not above nothing, it is over the cost. */
export function gapOf(cost: number, dual: number): number {
  return cost - dual <= 1e-9 * cost ? 0 : (cost - dual) / (dual > 0 ? dual : Math.max(cost, 1));
}
