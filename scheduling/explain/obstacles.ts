// What keeps each node of a plan from starting sooner, while all other work stays in its place.
import type { Profile } from "../../model/capacity/profile.ts";
import { startFrom, startUpTo } from "../../model/time/link-rule.ts";
import type { Network } from "../network/network.ts";
import { linkedStartIn, type Plan, spanOf } from "../network/plan.ts";
import { Capacity, type Shortage } from "../timed/capacity.ts";
import { AFTER_ALL } from "../timed/skyline.ts";

export type Obstacle =
  /** A link, a date or a hand-over. */
  | { readonly kind: "bound" }
  /** It meets this shortage if it starts one working tick sooner, and has no room from `ready` on either. */
  | ({ readonly kind: "shortage"; readonly ready: number } & Shortage)
  | { readonly kind: "none"; readonly earliest: number };

/** `free` has one profile for each shared row. No work may start before the tick `origin`. */
export function obstaclesOf(network: Network, plan: Plan, free: readonly Profile[], origin: number): Obstacle[] {
  const capacity = new Capacity(network);
  capacity.load([...free, ...network.localCapacities]);
  plan.starts.forEach((start, node) => void capacity.add(plan.modes[node]!, start, -1));
  for (const hold of network.holds) capacity.addHold(hold, spanOf(network, hold, plan), -1);
  return network.nodes.map((_, node): Obstacle => {
    const [number, start] = [plan.modes[node]!, plan.starts[node]!];
    const mode = network.modes[number]!;
    const ready = linkedStartIn(network, plan, node, startFrom(mode, Math.max(origin, mode.earliestStart)));
    if (start <= ready) return { kind: "bound" };
    capacity.add(number, start, 1);
    const earliest = capacity.firstFit(number, ready, AFTER_ALL) ?? start;
    const shortage = earliest < start ? undefined : capacity.shortageAt(number, startUpTo(mode, start - 1));
    capacity.add(number, start, -1);
    return shortage === undefined ? { kind: "none", earliest } : { kind: "shortage", ready, ...shortage };
  });
}
