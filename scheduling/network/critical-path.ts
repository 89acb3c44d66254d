import { NORMAL_PRIORITY } from "../../model/plan/activity.ts";
import { forwardPass } from "../../model/time/forward-pass.ts";
import { finishFrom, startBefore, startFinishingBy } from "../../model/time/link-rule.ts";
import type { Slot, Tick, Times } from "../../model/time/ticks.ts";
import type { Network, NumberedMode } from "./network.ts";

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
  const early = forwardPass(nodes, (_, linkedStart, node) => timesFrom(shortest[node]!, linkedStart(shortest[node]!)));
  const finish = lastTickIn(early);

  const starts = new Int32Array(nodes.length);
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
export function earliestTimesOf({ nodes, modes }: Pick<Network, "nodes" | "modes">): Times[] {
  return forwardPass(nodes, ({ firstMode, modeCount }, linkedStart) =>
    modes
      .slice(firstMode, firstMode + modeCount)
      .map((mode) => timesFrom(mode, linkedStart(mode)))
      .reduce((a, b) => ({ start: Math.min(a.start, b.start), finish: Math.min(a.finish, b.finish) })),
  );
}

/** No plan finishes before this slot. */
export function finishBoundOf(network: Network): Slot {
  return Math.max(network.finishOfPast, network.axis.slotOfMilestone(lastTickIn(earliestTimesOf(network))));
}

export const lastTickIn = (times: readonly Times[]): Tick =>
  times.reduce((last, { finish }) => Math.max(last, finish), 0);

const timesFrom = (mode: NumberedMode, start: Tick): Times => ({ start, finish: finishFrom(mode, start) });
