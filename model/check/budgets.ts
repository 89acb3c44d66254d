import { quote } from "../../base/text.ts";
import type { PlacedWork } from "../capacity/usage.ts";
import { limitOf, spentOn } from "../plan/budget.ts";

export function budgetsKept({ project, placements }: PlacedWork): string[] {
  return (project.budgets ?? []).flatMap((budget) => {
    const spent = placements.reduce((sum, { mode }) => sum + spentOn(budget, mode?.spends), 0);
    if (spent <= limitOf(budget)) return [];
    return `its activities spend ${Number(spent.toPrecision(12))} of the budget ${quote(budget.id)}, which is ${budget.amount}`;
  });
}
