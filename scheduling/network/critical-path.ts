import { NORMAL_PRIORITY } from "../../model/plan/activity.ts";
import { forwardPass } from "../../model/time/forward-pass.ts";
import { finishFrom, startBefore, startFinishingBy, type TimedWork } from "../../model/time/link-rule.ts";
import type { Slot, Tick, Times } from "../../model/time/ticks.ts";
import type { Edge, Network, Node, NumberedMode } from "./network.ts";

interface CriticalPath {
  /** The earliest finish of the project with unlimited resources, in ticks. */
  readonly finish: number;
  /** The latest finish of each node that keeps that finish, every pinned start and every deadline, hard or soft. */
  readonly latestFinishes: Int32Array;
}

/** Each activity counts with its shortest mode. */
export function criticalPathOf(network: Network): CriticalPath {
  const { nodes } = network;
  const shortest = nodes.map((_, node) => modesOf(network, node).reduce((a, b) => (b.duration < a.duration ? b : a)));
  const early = forwardPass(nodes, (_, linkedStart, node) => timesFrom(shortest[node]!, linkedStart(shortest[node]!)));
  const finish = lastTickIn(early);

  const ceilingOf = ({ node, latestFinish, wantedFinish }: NumberedMode) =>
    Math.min(finish, latestFinish, wantedFinish, ...nodes[node]!.targets.map((target) => target.finish));
  const late = backwardPass(nodes, (node) => [shortest[node]!], ceilingOf);
  const latestFinishes = Int32Array.from(late, (own, node) => {
    // Of two nodes that are equally urgent, one of low priority comes second.
    const isLow = (nodes[node]!.activity.priority ?? NORMAL_PRIORITY) < NORMAL_PRIORITY;
    return finishFrom(shortest[node]!, own[0]!.start) + (isLow ? 1 : 0);
  });
  return { finish, latestFinishes };
}

/** No plan starts or finishes a node sooner. A longer mode can start sooner under a link to its finish, so every mode counts. */
export function earliestTimesOf(network: Pick<Network, "nodes" | "modes">): Times[] {
  return forwardPass(network.nodes, (_, linkedStart, node) =>
    modesOf(network, node)
      .map((mode) => timesFrom(mode, linkedStart(mode)))
      .reduce((a, b) => ({ start: Math.min(a.start, b.start), finish: Math.min(a.finish, b.finish) })),
  );
}

/** The last start of one of a node's modes. It is `Infinity` if nothing bounds it. */
type LateStarts = readonly { readonly mode: NumberedMode; readonly start: Tick }[];

/** By node, with unlimited resources. Each mode finishes by its ceiling, and a successor may take its most lenient one. */
export function backwardPass(
  nodes: readonly Node[],
  modesToTry: (node: number) => readonly NumberedMode[],
  ceilingOf: (mode: NumberedMode) => Tick,
): LateStarts[] {
  const late: LateStarts[] = nodes.map(() => []);
  for (let node = nodes.length - 1; node >= 0; node--) {
    late[node] = modesToTry(node).map((mode) => {
      let start = ceilingOf(mode);
      if (start < Infinity) start = startFinishingBy(mode, start);
      for (const edge of nodes[node]!.successors) start = Math.min(start, latestBefore(edge, mode, late[edge.other]!));
      return { mode, start };
    });
  }
  return late;
}

export function latestBefore(edge: Edge, predecessor: TimedWork, successor: LateStarts): Tick {
  let latest = -Infinity;
  for (const { mode, start } of successor)
    latest = Math.max(latest, start === Infinity ? start : startBefore(edge, predecessor, mode, start));
  return latest;
}

export function modesOf({ nodes, modes }: Pick<Network, "nodes" | "modes">, node: number): NumberedMode[] {
  const { firstMode, modeCount } = nodes[node]!;
  return modes.slice(firstMode, firstMode + modeCount);
}

/** No plan finishes before this slot. */
export function finishBoundOf(network: Network): Slot {
  return Math.max(network.finishOfPast, network.clock.slotOfMilestone(lastTickIn(earliestTimesOf(network))));
}

export const lastTickIn = (times: readonly Times[]): Tick =>
  times.reduce((last, { finish }) => Math.max(last, finish), 0);

const timesFrom = (mode: NumberedMode, start: Tick): Times => ({ start, finish: finishFrom(mode, start) });
