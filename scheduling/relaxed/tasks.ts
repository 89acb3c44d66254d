// A plan as tasks in buckets. Each length and lag is measured where the given plan has it, pauses included, and is then
// rounded. That is enough, as the tasks only have to give a good order of work.
import type { Buckets } from "../../model/capacity/buckets.ts";
import { finishFrom, startAfter, startFrom } from "../../model/time/link-rule.ts";
import type { Edge, Network } from "../network/network.ts";
import { finishTickOf, type Plan } from "../network/plan.ts";

/** A start from `earliestStart` to `latestStart` lies within the buckets. */
export interface TaskMode {
  /** At least 1 if it has a demand. */
  readonly duration: number;
  readonly earliestStart: number;
  readonly latestStart: number;
  readonly demands: readonly { readonly row: number; readonly units: number }[];
}

export type TaskLink = Omit<Edge, "calendar">;

export interface Task {
  readonly start: number;
  readonly mode: number;
  readonly predecessors: readonly TaskLink[];
}

/** The network's nodes and modes, and after them one of each for the project's finish. */
export interface Tasks {
  readonly tasks: readonly Task[];
  readonly modes: readonly TaskMode[];
}

export function tasksOf(network: Network, plan: Plan, buckets: Buckets, notBefore: number, deadline: number): Tasks {
  const { clock, nodes } = network;
  const placeOfSlot = (slot: number) => (slot - buckets.from) / buckets.slots;
  const placeOf = (tick: number) => (tick === Infinity ? Infinity : placeOfSlot(clock.positionOf(tick)));
  const within = (bucket: number, duration: number) =>
    Math.max(0, Math.min(buckets.count - duration, Math.round(bucket)));

  const modes = network.modes.map((mode): TaskMode => {
    const start = startFrom(mode, plan.starts[mode.node]!);
    const length = placeOf(finishFrom(mode, start)) - placeOf(start);
    const duration = length > 0 ? Math.max(1, Math.min(buckets.count, Math.round(length))) : 0;
    return {
      duration,
      earliestStart: within(Math.max(placeOf(mode.earliestStart), placeOfSlot(notBefore)), duration),
      latestStart: within(placeOf(mode.latestFinish) - length, duration),
      demands: duration > 0 ? mode.demands.map(({ row, units }) => ({ row, units: (units * length) / duration })) : [],
    };
  });
  modes.push({ duration: 0, earliestStart: 0, latestStart: within(placeOfSlot(deadline), 0), demands: [] });

  const tasks: Task[] = [];
  const durationOf = (node: number) => modes[plan.modes[node]!]!.duration;
  const add = (place: number, mode: number, predecessors: TaskLink[]) => {
    const { duration, earliestStart } = modes[mode]!;
    // Rounding can put a start before the end of a link.
    const start = predecessors.reduce(
      (last, { other, fromFinish, toFinish, lag }) =>
        Math.max(last, tasks[other]!.start + (fromFinish ? durationOf(other) : 0) + lag - (toFinish ? duration : 0)),
      Math.max(place, earliestStart),
    );
    tasks.push({ start: within(start, duration), mode, predecessors });
  };
  nodes.forEach(({ predecessors }, node) => {
    const links = predecessors.map((edge) => {
      const { other, fromFinish, toFinish } = edge;
      const start = plan.starts[other]!;
      const bound = startAfter(edge, start, finishTickOf(network, plan, other), network.modes[plan.modes[node]!]!);
      const betweenStarts = Math.round(placeOf(bound) - placeOf(start));
      const lag = betweenStarts - (fromFinish ? durationOf(other) : 0) + (toFinish ? durationOf(node) : 0);
      return { other, fromFinish, toFinish, lag };
    });
    add(placeOf(plan.starts[node]!), plan.modes[node]!, links);
  });
  const lastNodes = [...nodes.keys()].filter((node) => !network.regular || nodes[node]!.successors.length === 0);
  add(
    0,
    modes.length - 1,
    lastNodes.map((other) => ({ other, fromFinish: true, toFinish: false, lag: 0 })),
  );
  return { tasks, modes };
}
