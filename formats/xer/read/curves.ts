// How Primavera spreads an assignment's work: by hand, or by a resource curve.

import { quote } from "../../../base/text.ts";
import type { Step } from "../../import/dated/spread.ts";
import { fail } from "../../import/draft.ts";
import type { XerRow } from "./tables.ts";

const CURVE_STEPS = 20;

/** In hours. The field has `work:length;work:length`. Undefined if the work is not spread by hand. */
export function stepsByHand(row: XerRow, field: string): Step[] | undefined {
  const text = row.text(field);
  if (!text?.includes(":")) return undefined;
  return text
    .split(";")
    .filter((item) => item.trim() !== "")
    .map((item) => {
      const [work = NaN, length = NaN, ...more] = item.split(":").map((each) => Number(each.replace(",", ".")));
      if (Number.isFinite(work) && length >= 0 && more.length === 0) return { work, length };
      return fail(row.at, `${field} must have pairs of hours like 16:8, not ${quote(item.slice(0, 40))}`);
    });
}

/** What is left of a row of RSRCCURVDATA after the share `done` of the duration. Its mean rate is 1. */
export function stepsOfCurve(curve: XerRow, done: number): Step[] {
  const usageAt = (point: number) => curve.amount(`pct_usage_${point}`) ?? 0;
  const steps = Array.from({ length: CURVE_STEPS }, (_, index) => {
    const length = Math.max(0, Math.min(1, index + 1 - done * CURVE_STEPS));
    // What is used at 0% is used as the work begins.
    return { work: length * (usageAt(index + 1) + (index === 0 && done === 0 ? usageAt(0) : 0)), length };
  });
  const total = steps.reduce((sum, { work }) => sum + work, 0);
  return total === 0
    ? []
    : steps.map(({ work, length }) => ({ work: (work / total) * (1 - done) * CURVE_STEPS, length }));
}
