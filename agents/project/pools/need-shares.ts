// How much other work needs each person. Of two people who are free, the less needed one is chosen.
import { itemAt } from "../../../base/defined.ts";
import type { Prices } from "../costs.ts";
import type { Planner } from "../planner.ts";

/** Under `cost`, a person's price counts for so much. */
const PRICE_SHARE = 0.96;

/** By resource, from 0 to 1: by the project's own work, by the mediator's `prices`, and perhaps by its own price. */
export function needSharesOf(
  { project, network, costs }: Planner,
  prices: Prices,
  minimisesCost: boolean,
): Map<string, number> {
  const shares = new Map<string, number>();
  const add = (figures: ReadonlyMap<string, number>, weight: number) => {
    const most = Math.max(Number.MIN_VALUE, ...figures.values());
    for (const [resource, figure] of figures)
      shares.set(resource, (shares.get(resource) ?? 0) + weight * (figure / most));
  };
  const work = new Map<string, number>();
  const note = (resource: string, ticks: number) => work.set(resource, (work.get(resource) ?? 0) + ticks);
  for (const { modes } of network.nodes.map(({ activity }) => activity))
    for (const { duration, demands, pools = [] } of modes) {
      for (const { resource } of demands) note(resource, duration / modes.length);
      for (const { count, members } of pools)
        for (const { resource } of members) note(resource, (duration * count) / members.length / modes.length);
    }
  const money = new Map(project.resources.map(({ id, price }) => [id, price]));
  network.sharedIds.forEach((id, row) => void money.set(id, itemAt(costs.sharedPrices, row)));
  const priceShare = minimisesCost ? PRICE_SHARE : 0;
  add(money, priceShare);
  add(work, (1 - priceShare) / 2);
  add(new Map(prices.map(({ resource, price }) => [resource, price])), (1 - priceShare) / 2);
  return shares;
}
