// Checks that a project's activities spend only from its own budgets, and can keep them.

import { quote } from "../../../base/text.ts";
import { limitOf, spentOn } from "../../../model/plan/budget.ts";
import { chooseWithin } from "../../../model/plan/budget-choice.ts";
import { fail } from "../draft.ts";
import { indexById, type NamedProject } from "./references.ts";

export function checkBudgets({ id, at, budgets = [], activities }: NamedProject): void {
  const project = `project ${quote(id)}`;
  const known = indexById(budgets, "budget");
  for (const activity of activities) {
    for (const mode of activity.modes) {
      const stranger = mode.spends?.find(({ budget }) => !known.has(budget));
      if (stranger === undefined) continue;
      const hint =
        known.size === 0 ? "the project has no budgets" : `known are ${[...known.keys()].map(quote).join(", ")}`;
      fail(
        mode.at,
        `${project}: activity ${quote(activity.id)} spends from the unknown budget ${quote(stranger.budget)}; ${hint}`,
      );
    }
  }
  if (budgets.length === 0) return;

  const usable = activities.map(({ modes }) => modes.filter(({ unusable }) => !unusable));
  for (const budget of budgets) {
    const least = usable.reduce(
      (sum, modes) => sum + Math.min(...modes.map(({ spends }) => spentOn(budget, spends))),
      0,
    );
    if (least <= limitOf(budget)) continue;
    const cause = `the budget ${quote(budget.id)} is ${budget.amount}, and its activities spend at least`;
    fail(budget.at, `${project}: ${cause} ${Number(least.toPrecision(12))}`);
  }
  const options = usable.map((modes) => modes.map(({ spends }) => budgets.map((budget) => spentOn(budget, spends))));
  if (chooseWithin(budgets.map(limitOf), options) === undefined)
    fail(at, `${project}: each budget can be kept alone, but no choice of modes was found that keeps them all`);
}
