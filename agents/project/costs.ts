import { itemAt } from "../../base/defined.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Network } from "../../scheduling/network/network.ts";

/** The price of one unit for one slot, by shared resource. One that is not listed is free. */
export type Prices = readonly { readonly resource: string; readonly price: number }[];

/** What a project's work costs in resources, shared and local. */
export interface Costs {
  /** For each of the network's shared resources. */
  readonly sharedPrices: readonly number[];
  /** With every activity in its cheapest mode. */
  readonly least: number;
  /** What each of the network's modes costs above its activity's cheapest. */
  readonly extra: readonly number[];
}

export function pricesByRow({ sharedIds }: Network, prices: Prices): number[] {
  return sharedIds.map((id) => prices.find(({ resource }) => resource === id)?.price ?? 0);
}

export function costsOf(project: Project, network: Network, shared: Prices): Costs {
  const { clock, nodes, modes } = network;
  const sharedPrices = pricesByRow(network, shared);
  const prices = [...sharedPrices, ...project.resources.map(({ price }) => price)];
  // Work is paid by the time that it has a resource, whatever slots that touches.
  const costs = modes.map(({ demands }) =>
    demands.reduce((cost, { row, units, parts }) => {
      const slots = parts.reduce((ticks, { from, to }) => ticks + to - from, 0) / clock.workPerSlot;
      return cost + slots * units * itemAt(prices, row);
    }, 0),
  );
  const least = nodes.map(({ firstMode, modeCount }) => Math.min(...costs.slice(firstMode, firstMode + modeCount)));
  return {
    sharedPrices,
    least: least.reduce((sum, cost) => sum + cost, 0),
    extra: modes.map(({ node }, mode) => itemAt(costs, mode) - itemAt(least, node)),
  };
}
