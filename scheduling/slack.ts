import { startGap } from "./critical-path.ts";
import type { NumberedMode } from "./network.ts";
import { finishOf, type Plan } from "./plan.ts";
import type { Workspace } from "./workspace.ts";

/**
 * A feasible plan, booked in the workspace, whose activities move one at a time while the others stand still. Times
 * count from the workspace's origin. It lasts until the workspace is used for anything else.
 */
export class Slack {
  readonly starts: Int32Array;
  private readonly finish: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
  ) {
    const { forward, network, origin } = workspace;
    this.starts = plan.starts.slice();
    this.finish = finishOf(network, plan) - origin;
    forward.clear();
    for (let node = 0; node < this.starts.length; node++) {
      this.starts[node]! -= origin;
      forward.book(plan.modes[node]!, this.starts[node]!);
    }
  }

  modeOf(node: number): NumberedMode {
    return this.workspace.network.modes[this.plan.modes[node]!]!;
  }

  /** The first start that its bounds and its predecessors allow. */
  earliest(node: number): number {
    const { network, origin } = this.workspace;
    const { duration, earliestStart } = this.modeOf(node);
    let start = Math.max(0, earliestStart - origin);
    for (const edge of network.nodes[node]!.predecessors) {
      start = Math.max(start, this.starts[edge.other]! + startGap(edge, this.modeOf(edge.other).duration, duration));
    }
    return start;
  }

  /** The last start that its bounds, its successors and the plan's finish allow. */
  latest(node: number): number {
    const { network, origin } = this.workspace;
    const { duration, latestFinish } = this.modeOf(node);
    let start = Math.min(this.finish, latestFinish - origin) - duration;
    for (const edge of network.nodes[node]!.successors) {
      start = Math.min(start, this.starts[edge.other]! - startGap(edge, duration, this.modeOf(edge.other).duration));
    }
    return start;
  }

  /** Takes the node's booking out. `drop` must follow. */
  lift(node: number): void {
    this.workspace.forward.unbook(this.plan.modes[node]!, this.starts[node]!);
  }

  /** The first start from `earliest` at which the lifted node has room. */
  firstFit(node: number, earliest: number): number {
    return this.workspace.forward.firstFit(this.plan.modes[node]!, earliest);
  }

  drop(node: number, start: number): void {
    this.workspace.forward.book(this.plan.modes[node]!, start);
    this.starts[node] = start;
  }

  toPlan(): Plan {
    const starts = this.starts.slice();
    for (let node = 0; node < starts.length; node++) starts[node]! += this.workspace.origin;
    return { ...this.plan, starts };
  }
}

/** Moves the activities that start before slot `until` as far left as they go, first ones first. The others stay. */
export function advance(workspace: Workspace, plan: Plan, until: number): Plan {
  const { forward } = workspace;
  const slack = new Slack(workspace, plan);
  workspace.adopt(plan, forward);
  for (let index = 0; index < forward.list.length; index++) {
    const node = forward.list[index]!;
    if (plan.starts[node]! >= until) continue;
    const earliest = slack.earliest(node);
    if (earliest >= slack.starts[node]!) continue;
    slack.lift(node);
    slack.drop(node, slack.firstFit(node, earliest));
  }
  return slack.toPlan();
}
