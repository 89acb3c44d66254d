import { NORMAL_PRIORITY } from "../../model/plan/activity.ts";
import { finishFrom, startAfter, startBefore, startFinishingBy } from "../../model/time/link-rule.ts";
import type { Network } from "./network.ts";

interface CriticalPath {
  /** The earliest finish of the project with unlimited resources, in ticks. */
  readonly finish: number;
  /** The latest finish of each node that keeps that finish, every pinned start and every deadline, hard or soft. */
  readonly latestFinishes: Int32Array;
}

/** Each activity counts with its shortest mode. */
export function criticalPathOf({ nodes, modes }: Network): CriticalPath {
  const shortest = nodes.map(({ firstMode, modeCount }) =>
    modes.slice(firstMode, firstMode + modeCount).reduce((a, b) => (b.duration < a.duration ? b : a)),
  );
  const starts = new Int32Array(nodes.length);
  const finishes = new Int32Array(nodes.length);
  nodes.forEach(({ predecessors }, node) => {
    const mode = shortest[node]!;
    starts[node] = predecessors.reduce(
      (start, edge) => Math.max(start, startAfter(edge, starts[edge.other]!, finishes[edge.other]!, mode)),
      mode.earliestStart,
    );
    finishes[node] = finishFrom(mode, starts[node]!);
  });
  const finish = finishes.reduce((last, each) => Math.max(last, each), 0);

  for (let node = nodes.length - 1; node >= 0; node--) {
    const { successors, targets } = nodes[node]!;
    const mode = shortest[node]!;
    starts[node] = successors.reduce(
      (start, edge) => Math.min(start, startBefore(edge, mode, shortest[edge.other]!, starts[edge.other]!)),
      startFinishingBy(
        mode,
        Math.min(finish, mode.latestFinish, mode.wantedFinish, ...targets.map((target) => target.finish)),
      ),
    );
  }
  const latestFinishes = starts.map((start, node) => {
    // Of two nodes that are equally urgent, one of low priority comes second.
    const isLow = (nodes[node]!.activity.priority ?? NORMAL_PRIORITY) < NORMAL_PRIORITY;
    return finishFrom(shortest[node]!, start) + (isLow ? 1 : 0);
  });
  return { finish, latestFinishes };
}

/** No plan starts or finishes a node sooner. A longer mode can start sooner under a link to its finish, so every mode counts. */
export function earliestTimesOf({ nodes, modes }: Pick<Network, "nodes" | "modes">) {
  const starts = new Float64Array(nodes.length).fill(Infinity);
  const finishes = starts.slice();
  for (const mode of modes) {
    const { node } = mode;
    const start = nodes[node]!.predecessors.reduce(
      (tick, edge) => Math.max(tick, startAfter(edge, starts[edge.other]!, finishes[edge.other]!, mode)),
      mode.earliestStart,
    );
    starts[node] = Math.min(starts[node]!, start);
    finishes[node] = Math.min(finishes[node]!, finishFrom(mode, start));
  }
  return { starts, finishes };
}

/** No plan finishes before this slot. */
export function finishBoundOf(network: Network): number {
  const { axis, finishOfPast } = network;
  const last = earliestTimesOf(network).finishes.reduce((tick, finish) => Math.max(tick, finish), 0);
  return Math.max(finishOfPast, axis.slotOfMilestone(last));
}
