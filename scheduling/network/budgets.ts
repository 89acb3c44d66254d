// Keeps a project's choice of modes within its budgets.

import type { Random } from "../../base/random.ts";
import { limitOf, spentOn } from "../../model/plan/budget.ts";
import { chooseWithin, totalOf } from "../../model/plan/budget-choice.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Entries } from "../../model/progress/progress.ts";
import { modeIndexIn } from "../../model/schedule/scheduled-mode.ts";
import { BALANCING_DRAWS } from "../kernel/layout.ts";
import type { Budgets, Network, Node } from "./network.ts";

/** The `committed` modes are safe, unless they exceed a budget. */
export function budgetsOf(
  { budgets = [], activities }: Project,
  nodes: readonly Node[],
  committed: Entries | undefined,
): Budgets | undefined {
  if (budgets.length === 0) return undefined;
  const open = new Set(nodes.map(({ activity }) => activity));
  const past = activities.filter((activity) => !open.has(activity));
  const left = budgets.map((budget) =>
    past.reduce((rest, { modes }) => rest - spentOn(budget, modes[0]?.spends), limitOf(budget)),
  );
  const limits = [...left, 0];
  const options = nodes.map(({ activity }) =>
    activity.modes.map(({ spends, unusable }) => [...budgets.map((each) => spentOn(each, spends)), unusable ? 1 : 0]),
  );
  const indexes = nodes.map(({ activity }) => {
    const entry = committed?.get(activity.id);
    const index = entry ? modeIndexIn(activity, entry) : -1;
    return index < 0 ? undefined : index;
  });
  const narrowed = options.map((modes, node) => modes.filter((_, index) => index === (indexes[node] ?? index)));
  const kept = committed?.size
    ? chooseWithin(limits, narrowed)?.map((index, node) => indexes[node] ?? index)
    : undefined;
  const choice = kept ?? shortened(chooseWithin(limits, options) ?? nodes.map(() => 0), limits, options, nodes);
  const isSafe = options.flatMap((modes, node) =>
    modes.map((amounts) => amounts.every((amount, budget) => amount <= modes[choice[node]!]![budget]!)),
  );
  return { limits, spends: options.flat(), isSafe };
}

/** Spends what is left on shorter modes, first where that saves the most time for the money. */
function shortened(first: number[], limits: number[], options: number[][][], nodes: readonly Node[]): number[] {
  const choice = [...first];
  const durationOf = (node: number, index: number) => nodes[node]!.activity.modes[index]!.duration;
  const extraOf = (node: number, index: number) =>
    options[node]![index]!.map((amount, budget) => amount - options[node]![choice[node]!]![budget]!);
  const changes = options.flatMap((modes, node) =>
    modes.flatMap((_, index) => {
      const saving = durationOf(node, choice[node]!) - durationOf(node, index);
      const cost = extraOf(node, index).reduce((sum, extra, at) => sum + extra / Math.max(limits[at]!, 1e-9), 0);
      return saving > 0 ? { node, index, rank: cost / saving } : [];
    }),
  );
  let total = totalOf(
    limits,
    choice.map((index, node) => options[node]![index]!),
  );
  for (const { node, index } of changes.sort((a, b) => a.rank - b.rank)) {
    const next = extraOf(node, index).map((extra, budget) => total[budget]! + extra);
    if (durationOf(node, index) >= durationOf(node, choice[node]!) || excessOver(limits, next) > 0) continue;
    [choice[node], total] = [index, next];
  }
  return choice;
}

export function isSafe({ budgets }: Network, mode: number): boolean {
  return budgets === undefined || budgets.isSafe[mode]!;
}

export function exceedsBudget({ budgets }: Network, modes: Int32Array): boolean {
  return budgets !== undefined && excessOver(budgets.limits, spentBy(budgets, modes)) > 0;
}

/**
 * Gives one of the `multiMode` nodes another mode, and others too if the budgets need that. The modes come back
 * unchanged if that fails. `scheduling/kernel/assembly/search/modes.ts` does the same in the kernel.
 */
export function withOtherMode(
  { nodes, budgets }: Network,
  multiMode: readonly number[],
  modes: Int32Array,
  random: Random,
): Int32Array {
  const changed = modes.slice();
  const draw = () => {
    const node = multiMode[random.below(multiMode.length)]!;
    const { firstMode, modeCount } = nodes[node]!;
    return { node, mode: firstMode + ((changed[node]! - firstMode + 1 + random.below(modeCount - 1)) % modeCount) };
  };
  const first = draw();
  changed[first.node] = first.mode;
  if (budgets === undefined) return changed;

  const { limits, spends } = budgets;
  let total = spentBy(budgets, changed);
  for (let draws = 0; draws < BALANCING_DRAWS && excessOver(limits, total) > 0; draws++) {
    const { node, mode } = draw();
    const next = total.map((sum, budget) => sum + spends[mode]![budget]! - spends[changed[node]!]![budget]!);
    if (node !== first.node && excessOver(limits, next) < excessOver(limits, total))
      [changed[node], total] = [mode, next];
  }
  return excessOver(limits, total) > 0 ? modes : changed;
}

function spentBy({ limits, spends }: Budgets, modes: Int32Array): number[] {
  return limits.map((_, budget) => modes.reduce((sum, mode) => sum + spends[mode]![budget]!, 0));
}

/** The sum of the shares by which the limits are exceeded. */
function excessOver(limits: readonly number[], total: readonly number[]): number {
  return limits.reduce((sum, limit, budget) => sum + Math.max(0, total[budget]! - limit) / Math.max(limit, 1e-9), 0);
}
