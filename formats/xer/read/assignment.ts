// The fields of one row of TASKRSRC.
import type { Assignment } from "../../import/dated/plan.ts";
import type { XerRow } from "./tables.ts";
import { hasStarted, storedDatesOf } from "./task.ts";

const DATE_FIELDS = [
  ["restart_date", "reend_date"],
  ["target_start_date", "target_end_date"],
] as const;

/** How much of its resource an assignment still needs, and when in its task. */
export function bookingOf(row: XerRow, task: XerRow): Omit<Assignment, "resource"> {
  const isBegun = hasStarted(task);
  const [remaining, planned] = [row.amount("remain_qty"), row.amount("target_qty")];
  if (row.moment("act_end_date") !== undefined || (isBegun && remaining === 0)) return { units: 0 };

  const hours = task.amount("target_drtn_hr_cnt");
  const rate = (remaining !== 0 && row.amount("remain_qty_per_hr")) || row.amount("target_qty_per_hr");
  const quantity = isBegun ? remaining : remaining || planned;
  const lag = row.number("relag_drtn_hr_cnt") ?? (isBegun ? 0 : row.number("target_lag_drtn_hr_cnt"));
  return {
    units: rate || (hours ? (planned ?? hours) / hours : 0),
    delayMinutes: Math.max(0, lag ?? 0) * 60,
    minutes: rate && quantity ? (quantity / rate) * 60 : undefined,
    period: isBegun ? undefined : periodOf(row, task),
  };
}

/** Levelling moves the remaining dates, and planned dates can be old. Either kind counts only if the task has it too. */
function periodOf(row: XerRow, task: XerRow): Assignment["period"] {
  const { start } = storedDatesOf(task);
  const periods = DATE_FIELDS.filter(([first]) => (task.moment(first) ?? start) === start).flatMap((fields) => {
    const [from, to] = fields.map((field) => row.moment(field));
    return from === undefined || to === undefined ? [] : { from, to };
  });
  return periods[0];
}
