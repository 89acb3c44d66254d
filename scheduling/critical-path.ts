import type { Edge, Network } from "./network.ts";

interface CriticalPath {
  /** The earliest finish of the project with unlimited resources. */
  readonly finish: number;
  /** The latest finish of each node that keeps that finish and every pinned start. */
  readonly latestFinishes: Int32Array;
}

/** The least distance from the predecessor's start to the successor's. */
export function startGap(
  { fromFinish, toFinish, lag }: Edge,
  predecessorSlots: number,
  successorSlots: number,
): number {
  return (fromFinish ? predecessorSlots : 0) + lag - (toFinish ? successorSlots : 0);
}

/** Each activity counts with its shortest mode. */
export function criticalPathOf({ nodes, modes }: Network): CriticalPath {
  const shortest = nodes.map(({ firstMode, modeCount }) =>
    modes.slice(firstMode, firstMode + modeCount).reduce((a, b) => (b.duration < a.duration ? b : a)),
  );
  const starts = new Int32Array(nodes.length);
  let finish = 0;
  nodes.forEach(({ predecessors }, node) => {
    const { duration, earliestStart } = shortest[node]!;
    starts[node] = predecessors.reduce(
      (start, edge) => Math.max(start, starts[edge.other]! + startGap(edge, shortest[edge.other]!.duration, duration)),
      earliestStart,
    );
    finish = Math.max(finish, starts[node]! + duration);
  });

  const latestFinishes = new Int32Array(nodes.length);
  for (let node = nodes.length - 1; node >= 0; node--) {
    const { duration, latestFinish } = shortest[node]!;
    latestFinishes[node] = nodes[node]!.successors.reduce(
      (latest, edge) => {
        const slots = shortest[edge.other]!.duration;
        return Math.min(latest, latestFinishes[edge.other]! - slots - startGap(edge, duration, slots) + duration);
      },
      Math.min(finish, latestFinish),
    );
  }
  return { finish, latestFinishes };
}

/** No plan finishes sooner. A longer mode can start sooner under a link to its finish, so every mode counts. */
export function finishBoundOf({ nodes, modes }: Network): number {
  const starts = new Float64Array(nodes.length).fill(Infinity);
  const finishes = starts.slice();
  for (const { node, duration, earliestStart } of modes) {
    const start = nodes[node]!.predecessors.reduce(
      (slot, { other, fromFinish, toFinish, lag }) =>
        Math.max(slot, (fromFinish ? finishes : starts)[other]! + lag - (toFinish ? duration : 0)),
      earliestStart,
    );
    starts[node] = Math.min(starts[node]!, start);
    finishes[node] = Math.min(finishes[node]!, start + duration);
  }
  return finishes.reduce((last, finish) => Math.max(last, finish), 0);
}
