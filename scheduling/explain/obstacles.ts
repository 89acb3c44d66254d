// What keeps each node of a plan from starting sooner, while all other work stays in its place.
import { startFrom, startUpTo } from "../../model/time/link-rule.ts";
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
  workspace.bookAll(plan);
  workspace.bookHolds(network.holds.map((hold) => spanOf(network, hold, plan)));
  return network.nodes.map((_, node): Obstacle => {
    const [number, start] = [plan.modes[node]!, plan.starts[node]!];
    const mode = network.modes[number]!;
    const ready = linkedStartIn(network, plan, node, startFrom(mode, Math.max(origin, mode.earliestStart)));
    if (start <= ready) return { kind: "bound" };
    workspace.unbook(number, start);
    const earliest = Math.min(start, workspace.firstFit(number, ready));
    const shortage = earliest < start ? undefined : workspace.shortageAt(number, startUpTo(mode, start - 1));
    workspace.book(number, start);
    return shortage === undefined ? { kind: "none", earliest } : { kind: "shortage", ready, ...shortage };
  });
}
