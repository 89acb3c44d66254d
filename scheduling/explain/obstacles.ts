// What keeps each node of a plan from starting sooner, while all other work stays in its place.
import { startFrom, startUpTo } from "../../model/time/link-rule.ts";
import { earliestTimesOf } from "../network/critical-path.ts";
import { boundIn, linkedStartIn, type Plan, spanOf } from "../network/plan.ts";
import type { Shortage, Workspace } from "../workspace.ts";

export type Obstacle =
  /** A link, a date or a hand-over. */
  | { readonly kind: "bound" }
  /** It meets this shortage if it starts one working tick sooner, and has no room from `ready` on either. */
  | ({ readonly kind: "shortage"; readonly ready: number } & Shortage)
  | { readonly kind: "none"; readonly earliest: number };

/** The loaded time must hold the plan. */
export function obstaclesOf(workspace: Workspace, plan: Plan): Obstacle[] {
  const { network, origin } = workspace;
  const early = network.hasBackLinks ? earliestTimesOf(network) : [];
  workspace.bookAll(plan);
  workspace.bookHolds(network.holds.map((hold) => spanOf(network, hold, plan)));
  return network.nodes.map(({ backSuccessors, backLinks, predecessors }, node): Obstacle => {
    const [number, start] = [plan.modes[node]!, plan.starts[node]!];
    const mode = network.modes[number]!;
    const floor = startFrom(mode, Math.max(origin, mode.earliestStart));
    const ready = linkedStartIn(network, plan, node, floor);
    // Work under a maximum lag seems bound by its other end, also where it is what waits for a resource.
    let unbound = start;
    if (backSuccessors.length > 0) unbound = startFrom(mode, Math.max(origin, early[node]!.start));
    else if (backLinks.length > 0)
      unbound = Math.max(floor, ...predecessors.map((edge) => boundIn(network, plan, node, edge)));
    if (start <= ready && start <= unbound) return { kind: "bound" };
    workspace.unbook(number, start);
    const earliest = Math.min(start, workspace.firstFit(number, ready));
    const shortage = earliest < start ? undefined : workspace.shortageAt(number, startUpTo(mode, start - 1));
    workspace.book(number, start);
    if (start <= ready) return shortage ? { kind: "shortage", ready: unbound, ...shortage } : { kind: "bound" };
    return shortage === undefined ? { kind: "none", earliest } : { kind: "shortage", ready, ...shortage };
  });
}
