// Which units can stay where they are between two uses, so that the moves weigh least.

import { itemAt } from "../../base/defined.ts";
import type { Profile } from "../capacity/profile.ts";
import { layersOf } from "./running.ts";

/** One unit is with a project in `[from, to)`. It has had to move there unless `from` is 0. */
export interface Visit {
  readonly project: string;
  readonly from: number;
  readonly to: number;
}

/** A move is saved if a unit stays idle over the gap before a visit. A gap from 0 is that of a unit which starts there. */
interface Gap {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  isKept: boolean;
}

/** Covers what the projects hold of `count` equal units. The weights of moves are whole numbers above 0. */
export function visitsOf(
  count: number,
  held: ReadonlyMap<string, Profile>,
  weightOf: (project: string) => number,
): Visit[] {
  const runs = [...held].flatMap(([project, profile]) => {
    const ends: number[] = [];
    return layersOf(profile).map(({ from, to, value: layer }) => {
      const gap = { from: ends[layer] ?? 0, to: from, weight: weightOf(project), isKept: false };
      ends[layer] = to;
      return { project, from, to, layer, gap };
    });
  });
  keepBestGaps(
    count,
    runs,
    runs.flatMap(({ gap }) => (gap.to > 0 ? gap : [])),
  );
  const visits: { project: string; from: number; to: number }[] = [];
  const latest: typeof visits = [];
  for (const { project, from, to, layer, gap } of runs) {
    if (gap.isKept && gap.from > 0) itemAt(latest, layer).to = to;
    else {
      latest[layer] = { project, from: gap.isKept ? 0 : from, to };
      visits.push(latest[layer]);
    }
  }
  return visits;
}

interface Arc {
  readonly tail: number;
  readonly head: number;
  readonly cost: number;
  readonly most: number;
  flow: number;
}

function keepBestGaps(count: number, runs: readonly Omit<Visit, "project">[], gaps: readonly Gap[]): void {
  if (gaps.length === 0) return;
  const times = [...new Set([0, ...runs.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  const nodes = new Map(times.map((time, node) => [time, node]));
  const nodeAt = (time: number) => nodes.get(time) ?? 0;
  const held = times.map(() => 0);
  for (const { from, to } of runs) {
    held[nodeAt(from)] = itemAt(held, nodeAt(from)) + 1;
    held[nodeAt(to)] = itemAt(held, nodeAt(to)) - 1;
  }
  for (let node = 1; node < held.length; node++) held[node] = itemAt(held, node) + itemAt(held, node - 1);
  const spans = gaps.map((gap) => ({ gap, tail: nodeAt(gap.from), head: nodeAt(gap.to) }));
  (gaps.every(({ weight }) => weight === gaps[0]?.weight) ? keepByEnds : keepByFlow)(count, held, spans);
}

/** A gap between two nodes of the time line. */
interface Span {
  readonly gap: Gap;
  readonly tail: number;
  readonly head: number;
}

/** Keeps the most gaps: each that has room, the first to end first. `held` is by node. */
function keepByEnds(count: number, held: number[], spans: readonly Span[]): void {
  for (const { gap, tail, head } of spans.toSorted((a, b) => a.head - b.head || b.tail - a.tail)) {
    let node = head - 1;
    while (node >= tail && itemAt(held, node) < count) node--;
    gap.isKept = node < tail;
    for (node = tail; gap.isKept && node < head; node++) held[node] = itemAt(held, node) + 1;
  }
}

/** A minimum-cost flow of the units along the time line, by successive shortest paths. */
function keepByFlow(count: number, held: readonly number[], spans: readonly Span[]): void {
  // To serve what is held gains more than all gaps together.
  const duty = spans.reduce((sum, { gap }) => sum + gap.weight, 1);
  const gapArcs = spans.map(({ gap, tail, head }) => ({ tail, head, cost: -gap.weight, most: 1, flow: 0 }));
  const line = held.slice(0, -1).flatMap((most, tail) => [
    { tail, head: tail + 1, cost: -duty, most, flow: 0 },
    { tail, head: tail + 1, cost: 0, most: count, flow: 0 },
  ]);
  const arcs = [...gapArcs, ...line].sort((a, b) => a.tail - b.tail);
  for (let unit = 0; unit < count && sendOne(arcs, held.length); unit++);
  for (const [index, { gap }] of spans.entries()) gap.isKept = itemAt(gapArcs, index).flow > 0;
}

/** Sends one more unit from the first node to the last, unless that gains nothing. The arcs are in order of their tails. */
function sendOne(arcs: readonly Arc[], nodeCount: number): boolean {
  const costs = new Float64Array(nodeCount).fill(Infinity, 1);
  const ways = new Array<Arc>(nodeCount);
  for (let isLower = true; isLower; ) {
    isLower = false;
    for (const arc of arcs) {
      const cost = (costs[arc.tail] ?? 0) + arc.cost;
      if (arc.flow < arc.most && cost < (costs[arc.head] ?? 0)) [costs[arc.head], ways[arc.head]] = [cost, arc];
    }
    for (let index = arcs.length - 1; index >= 0; index--) {
      const arc = itemAt(arcs, index);
      const cost = (costs[arc.head] ?? 0) - arc.cost;
      if (arc.flow > 0 && cost < (costs[arc.tail] ?? 0)) [costs[arc.tail], ways[arc.tail], isLower] = [cost, arc, true];
    }
  }
  if (costs[nodeCount - 1] === 0) return false;
  for (let node = nodeCount - 1; node > 0; ) {
    const arc = itemAt(ways, node);
    arc.flow += arc.head === node ? 1 : -1;
    node = arc.head === node ? arc.tail : arc.head;
  }
  return true;
}
