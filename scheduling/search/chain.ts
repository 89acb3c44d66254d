import { fitScanOf } from "../generate/fit-scan.ts";
import type { Network } from "../network/network.ts";
import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

/** Whether each activity simply follows the one before it, so that no two can meet on a resource or a budget. */
export function isChain({ nodes, regular, budgets }: Network): boolean {
  return (
    regular &&
    budgets === undefined &&
    nodes.every(({ predecessors }, node) => node === 0 || predecessors.some(({ other }) => other === node - 1)) &&
    nodes.every(({ predecessors }) => predecessors.length <= 1)
  );
}

/** Slots are absolute. Either cost may be `Infinity`. */
interface ChainCosts {
  ofStart(mode: number, start: number): number;
  ofFinish(finish: number): number;
}

/** The cheapest plan of a plain chain in the loaded capacity, by dynamic programming; among equals, the earliest. */
export function cheapestChain(workspace: Workspace, costs: ChainCosts): Plan | undefined {
  const { network, origin, end } = workspace;
  const span = end - origin;
  const { nodes, modes } = network;
  workspace.clear();
  /** For each node and finish, the mode of the cheapest way to finish it exactly then. */
  const choices = nodes.map(() => new Int32Array(span + 1));
  /** For each node and slot, the cheapest finish up to that slot. */
  const bestFinishes = nodes.map(() => new Int32Array(span + 1));
  let before = new Float64Array(span + 1);

  nodes.forEach(({ firstMode, modeCount, predecessors }, node) => {
    const lag = predecessors[0]?.lag ?? 0;
    const totals = new Float64Array(span + 1).fill(Infinity);
    for (let mode = firstMode; mode < firstMode + modeCount; mode++) {
      const { duration, earliestStart, latestFinish } = modes[mode]!;
      const last = Math.min(span, latestFinish - origin) - duration;
      const scan = fitScanOf(workspace, mode, origin + last);
      const firstFit = (earliest: number) => scan(origin + earliest) - origin;
      for (let start = firstFit(Math.max(lag, earliestStart - origin)); start <= last; start = firstFit(start + 1)) {
        const ending = node === nodes.length - 1 ? costs.ofFinish(origin + start + duration) : 0;
        const total = before[start - lag]! + costs.ofStart(mode, origin + start) + ending;
        if (total >= totals[start + duration]!) continue;
        totals[start + duration] = total;
        choices[node]![start + duration] = mode;
      }
    }
    for (let slot = 1; slot <= span; slot++) {
      const isBetter = totals[slot]! < totals[slot - 1]! - 1e-9;
      bestFinishes[node]![slot] = isBetter ? slot : bestFinishes[node]![slot - 1]!;
      if (!isBetter) totals[slot] = totals[slot - 1]!;
    }
    before = totals;
  });
  if (before[span] === Infinity) return undefined;

  const plan = { starts: new Int32Array(nodes.length), modes: new Int32Array(nodes.length), violation: 0 };
  for (let node = nodes.length - 1, by = span; node >= 0; node--) {
    const finish = bestFinishes[node]![by]!;
    const mode = choices[node]![finish]!;
    const start = finish - modes[mode]!.duration;
    [plan.starts[node], plan.modes[node]] = [origin + start, mode];
    by = start - (nodes[node]!.predecessors[0]?.lag ?? 0);
  }
  return plan;
}
