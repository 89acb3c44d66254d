import { startFrom } from "../../model/time/link-rule.ts";
import type { NumberedMode } from "../network/network.ts";
import { type Ends, endsOf, latestStartIn, linkedStartIn, type Plan, type Range, slotsOf } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import { fitScanOf } from "./fit-scan.ts";

/**
 * A feasible plan, booked in the workspace, whose activities move one at a time while the others stand still. It lasts
 * until the workspace is used for anything else.
 */
export class Slack {
  readonly starts: Int32Array;
  private readonly ends: Ends;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
  ) {
    this.starts = plan.starts.slice();
    this.ends = endsOf(workspace.network, plan);
    workspace.bookAll(plan);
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
    return latestStartIn(this.workspace.network, this.plan, this.starts, node, this.ends);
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
    return this.workspace.withStarts(this.plan, this.starts);
  }
}
