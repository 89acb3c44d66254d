// What keeps each node of a plan from starting sooner, while all other work stays in its place.
import { startFrom, startUpTo } from "../../model/time/link-rule.ts";
import { earliestTimesOf } from "../network/critical-path.ts";
import { linkedStartIn, type Plan, spanOf } from "../network/plan.ts";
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
  return network.nodes.map(({ backSuccessors }, node): Obstacle => {
    const [number, start] = [plan.modes[node]!, plan.starts[node]!];
    const mode = network.modes[number]!;
    const ready = linkedStartIn(network, plan, node, startFrom(mode, Math.max(origin, mode.earliestStart)));
    // Work that pulls its predecessor along seems bound by it, though it is what waits.
    const unbound =
      backSuccessors.length > 0 && start <= ready ? startFrom(mode, Math.max(origin, early[node]!.start)) : start;
    if (start <= ready && start <= unbound) return { kind: "bound" };
    workspace.unbook(number, start);
    const earliest = Math.min(start, workspace.firstFit(number, ready));
    const shortage = earliest < start ? undefined : workspace.shortageAt(number, startUpTo(mode, start - 1));
    workspace.book(number, start);
    if (start <= ready) return shortage ? { kind: "shortage", ready: unbound, ...shortage } : { kind: "bound" };
    return shortage === undefined ? { kind: "none", earliest } : { kind: "shortage", ready, ...shortage };
  });
}
