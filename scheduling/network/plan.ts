import { afterLag, finishFrom, spanBetween, startAfter } from "../../model/time/link-rule.ts";
import type { Hold, HoldEnd, Network } from "./network.ts";

/** One schedule of a project: for each node its start in ticks, and its number in `Network.modes`. */
export interface Plan {
  readonly starts: Int32Array;
  readonly modes: Int32Array;
  /** Ticks by which pins and hard deadlines are missed, or work finds no capacity at all. A feasible plan has none. */
  readonly violation: number;
}

/** `[from, to)` */
export interface Range {
  readonly from: number;
  readonly to: number;
}

type Placed = Pick<Plan, "starts" | "modes">;

export function finishTickOf({ modes }: Network, plan: Placed, node: number): number {
  return finishFrom(modes[plan.modes[node]!]!, plan.starts[node]!);
}

/** The first start from `floor` on that the node's links allow, with its predecessors where the plan has them. */
export function linkedStartIn(network: Network, plan: Placed, node: number, floor: number): number {
  const mode = network.modes[plan.modes[node]!]!;
  let start = floor;
  for (const edge of network.nodes[node]!.predecessors)
    start = Math.max(start, startAfter(edge, plan.starts[edge.other]!, finishTickOf(network, plan, edge.other), mode));
  return start;
}

/** The tick at which the last node finishes. */
export function lastTickOf(network: Network, plan: Placed): number {
  let last = 0;
  for (let node = 0; node < plan.starts.length; node++) last = Math.max(last, finishTickOf(network, plan, node));
  return last;
}

/** The slots that a mode touches from this start. */
export function slotsOf({ axis, modes }: Network, mode: number, start: number): Range {
  return slotsOfTicks({ axis }, { from: start, to: finishFrom(modes[mode]!, start) });
}

function slotsOfTicks({ axis }: Pick<Network, "axis">, { from, to }: Range): Range {
  if (to > from) return { from: axis.slotOf(from), to: axis.slotAfter(to) };
  const slot = axis.slotOfMilestone(to);
  return { from: slot, to: slot };
}

/** The slot at which the whole project is finished. */
export function finishOf(network: Network, plan: Placed): number {
  const { axis, modes, holds, finishOfPast } = network;
  let lastWork = 0;
  let lastMilestone = 0;
  for (let node = 0; node < plan.starts.length; node++) {
    const mode = modes[plan.modes[node]!]!;
    // Work under way is no milestone, even if nothing of it remains.
    if (mode.duration === 0 && (network.nodes[node]!.activity.actualStart ?? Infinity) >= plan.starts[node]!)
      lastMilestone = Math.max(lastMilestone, plan.starts[node]!);
    else lastWork = Math.max(lastWork, finishFrom(mode, plan.starts[node]!));
  }
  let finish = Math.max(finishOfPast, axis.slotAfter(lastWork), axis.slotOfMilestone(lastMilestone));
  for (const hold of holds) finish = Math.max(finish, slotsOfTicks(network, spanOf(network, hold, plan)).to);
  return finish;
}

/** The slot of the first start. */
export function startOf({ axis, release }: Network, { starts }: Placed): number {
  let start = starts[0] ?? release;
  for (let node = 1; node < starts.length; node++) start = Math.min(start, starts[node]!);
  return axis.slotOf(start);
}

export function tickOfHoldEnd(network: Network, end: HoldEnd, plan: Placed): number {
  if (typeof end === "number") return end;
  return afterLag(end, end.ofFinish ? finishTickOf(network, plan, end.node) : plan.starts[end.node]!);
}

/** The ticks in which a level of effort still runs. */
export function spanOf(network: Network, { calendar, starts, finishes }: Hold, plan: Placed): Range {
  const tickOf = (end: HoldEnd) => tickOfHoldEnd(network, end, plan);
  return spanBetween(calendar, network.release, starts.map(tickOf), finishes.map(tickOf));
}

/** What missed soft deadlines and waiting tasks of high priority cost, in slots of the project's delay. */
export function latenessOf(network: Network, plan: Placed): number {
  const { axis, nodes } = network;
  let cost = 0;
  for (let node = 0; node < nodes.length; node++) {
    for (const { finish, rate } of nodes[node]!.targets) {
      const actual = finishTickOf(network, plan, node);
      if (actual > finish) cost += rate * (axis.positionOf(actual) - axis.positionOf(finish));
    }
  }
  return cost;
}
