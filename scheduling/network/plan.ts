import type { Activity } from "../../model/plan/activity.ts";
import {
  afterLag,
  finishFrom,
  spanBetween,
  startAfter,
  startBefore,
  startFinishingBy,
} from "../../model/time/link-rule.ts";
import type { Edge, Hold, HoldEnd, Network } from "./network.ts";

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

export type Placed = Pick<Plan, "starts" | "modes">;

export function finishTickOf({ modes }: Network, plan: Placed, node: number): number {
  return finishFrom(modes[plan.modes[node]!]!, plan.starts[node]!);
}

/** The first start from `floor` on that the node's links allow, with its predecessors where the plan has them. */
export function linkedStartIn(network: Network, plan: Placed, node: number, floor: number): number {
  const { predecessors, backLinks } = network.nodes[node]!;
  let start = floor;
  for (const edge of predecessors) start = Math.max(start, boundIn(network, plan, node, edge));
  for (const edge of backLinks) start = Math.max(start, boundIn(network, plan, node, edge));
  return start;
}

/**
 * The last start that the node's bounds, its successors at `starts` and the `ends` allow, and that misses no target by
 * more than the plan does.
 */
export function latestStartIn(network: Network, plan: Placed, starts: Int32Array, node: number, ends: Ends): number {
  const { activity, successors, backSuccessors, targets } = network.nodes[node]!;
  const modeOf = (each: number) => network.modes[plan.modes[each]!]!;
  const mode = modeOf(node);
  let finish = Math.min(isMilestone(activity, mode.duration) ? ends.milestone : ends.work, mode.latestFinish);
  if (mode.wantedFinish < finish)
    finish = Math.min(finish, Math.max(mode.wantedFinish, finishTickOf(network, plan, node)));
  for (const target of targets) finish = Math.min(finish, Math.max(target.finish, finishTickOf(network, plan, node)));
  let start = startFinishingBy(mode, finish);
  for (const edge of backSuccessors.length === 0 ? successors : [...successors, ...backSuccessors])
    start = Math.min(start, startBefore(edge, mode, modeOf(edge.other), starts[edge.other]!));
  return start;
}

/** Each node that starts too early for one of its back links, with the node at the other end. */
export function missedBackLinksOf(network: Network, plan: Placed): { node: number; other: number }[] {
  return network.nodes.flatMap(({ backLinks }, node) =>
    backLinks
      .filter((edge) => boundIn(network, plan, node, edge) > plan.starts[node]!)
      .map(({ other }) => ({ node, other })),
  );
}

/** The first start that a link to the node allows. */
export function boundIn(network: Network, plan: Placed, node: number, edge: Edge): number {
  const mode = network.modes[plan.modes[node]!]!;
  return startAfter(edge, plan.starts[edge.other]!, finishTickOf(network, plan, edge.other), mode);
}

/** The tick at which the last node finishes. */
export function lastTickOf(network: Network, plan: Placed): number {
  let last = 0;
  for (let node = 0; node < plan.starts.length; node++) last = Math.max(last, finishTickOf(network, plan, node));
  return last;
}

/** The slots that a mode touches from this start. */
export function slotsOf({ clock, modes }: Network, mode: number, start: number): Range {
  const finish = finishFrom(modes[mode]!, start);
  if (finish > start) return { from: clock.slotOf(start), to: clock.slotAfter(finish) };
  const slot = clock.slotOfMilestone(finish);
  return { from: slot, to: slot };
}

/** Work under way whose rest takes no time is no milestone: it has lasted since its actual start. */
const isMilestone = ({ actualStart }: Activity, duration: number) => duration === 0 && actualStart === undefined;

/** The slot at which the whole project is finished. */
export function finishOf(network: Network, plan: Placed): number {
  const { clock, nodes, modes, holds, finishOfPast } = network;
  let lastWork = 0;
  let lastMilestone = 0;
  const note = (activity: Activity, start: number, finish: number) => {
    if (isMilestone(activity, finish - start)) lastMilestone = Math.max(lastMilestone, finish);
    else lastWork = Math.max(lastWork, finish);
  };
  for (let node = 0; node < plan.starts.length; node++)
    note(nodes[node]!.activity, plan.starts[node]!, finishFrom(modes[plan.modes[node]!]!, plan.starts[node]!));
  for (const hold of holds) {
    const { from, to } = spanOf(network, hold, plan);
    note(hold.activity, from, to);
  }
  return Math.max(finishOfPast, clock.slotAfter(lastWork), clock.slotOfMilestone(lastMilestone));
}

/** The last ticks by which work and milestones can finish without making the plan end later. */
export function endsOf(network: Network, plan: Placed) {
  const milestone = lastTickOf(network, plan);
  return { work: Math.min(milestone, network.clock.startOf(finishOf(network, plan))), milestone };
}

export type Ends = ReturnType<typeof endsOf>;

/** The slot of the first start. */
export function startOf({ clock, release }: Network, { starts }: Placed): number {
  let start = starts[0] ?? release;
  for (let node = 1; node < starts.length; node++) start = Math.min(start, starts[node]!);
  return clock.slotOf(start);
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
  const { clock, nodes } = network;
  let cost = 0;
  for (let node = 0; node < nodes.length; node++) {
    for (const { finish, rate } of nodes[node]!.targets) {
      const actual = finishTickOf(network, plan, node);
      if (actual > finish) cost += rate * (clock.positionOf(actual) - clock.positionOf(finish));
    }
  }
  return cost;
}
