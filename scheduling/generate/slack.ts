import { startBefore, startFinishingBy, startFrom } from "../../model/time/link-rule.ts";
import type { NumberedMode } from "../network/network.ts";
import { finishTickOf, lastTickOf, linkedStartIn, type Plan, type Range, slotsOf } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import { fitScanOf } from "./fit-scan.ts";

/**
 * A feasible plan, booked in the workspace, whose activities move one at a time while the others stand still. It lasts
 * until the workspace is used for anything else.
 */
export class Slack {
  readonly starts: Int32Array;
  private readonly finish: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
  ) {
    this.starts = plan.starts.slice();
    this.finish = lastTickOf(workspace.network, plan);
    workspace.clear();
    for (let node = 0; node < this.starts.length; node++) workspace.book(plan.modes[node]!, this.starts[node]!);
  }

  modeOf(node: number): NumberedMode {
    return this.workspace.network.modes[this.plan.modes[node]!]!;
  }

  /** The slots that the node would touch from this start. */
  slotsOf(node: number, start = this.starts[node]!): Range {
    return slotsOf(this.workspace.network, this.plan.modes[node]!, start);
  }

  /** The first start that its bounds and its predecessors allow. */
  earliest(node: number): number {
    const { network, origin } = this.workspace;
    const mode = this.modeOf(node);
    const floor = startFrom(mode, Math.max(origin, mode.earliestStart));
    return linkedStartIn(network, { starts: this.starts, modes: this.plan.modes }, node, floor);
  }

  /** The last start that its bounds, its successors and the plan's finish allow, and that misses no target by more. */
  latest(node: number): number {
    const { network } = this.workspace;
    const { successors, targets } = network.nodes[node]!;
    const mode = this.modeOf(node);
    let finish = Math.min(this.finish, mode.latestFinish);
    if (mode.wantedFinish < finish)
      finish = Math.min(finish, Math.max(mode.wantedFinish, finishTickOf(network, this.plan, node)));
    for (const target of targets)
      finish = Math.min(finish, Math.max(target.finish, finishTickOf(network, this.plan, node)));
    let start = startFinishingBy(mode, finish);
    for (const edge of successors)
      start = Math.min(start, startBefore(edge, mode, this.modeOf(edge.other), this.starts[edge.other]!));
    return start;
  }

  /** Takes the node's booking out. `drop` must follow. */
  lift(node: number): void {
    this.workspace.unbook(this.plan.modes[node]!, this.starts[node]!);
  }

  /** The first start from `earliest` at which the lifted node has room. */
  firstFit(node: number, earliest: number): number {
    return this.workspace.firstFit(this.plan.modes[node]!, earliest);
  }

  fitScanOf(node: number, last: number): (earliest: number) => number {
    return fitScanOf(this.workspace, this.plan.modes[node]!, last);
  }

  drop(node: number, start: number): void {
    this.workspace.book(this.plan.modes[node]!, start);
    this.starts[node] = start;
  }

  /** The plan after the moves; the first one if they leave a level of effort without room in time. This ends the slack. */
  toPlan(): Plan {
    const moved = this.workspace.complete({ ...this.plan, starts: this.starts });
    return moved.violation > 0 || lastTickOf(this.workspace.network, moved) > this.finish ? this.plan : moved;
  }
}

/** Moves the activities that start before slot `until` as far left as they go, first ones first. The others stay. */
export function advance(workspace: Workspace, plan: Plan, until: number): Plan {
  const { axis } = workspace.network;
  const slack = new Slack(workspace, plan);
  for (const node of workspace.orderOf(plan)) {
    if (axis.slotOf(plan.starts[node]!) >= until) continue;
    const earliest = slack.earliest(node);
    if (earliest >= slack.starts[node]!) continue;
    slack.lift(node);
    slack.drop(node, slack.firstFit(node, earliest));
  }
  return slack.toPlan();
}
