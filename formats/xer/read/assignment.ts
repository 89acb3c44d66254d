// The fields of one row of TASKRSRC.
import type { Assignment } from "../../import/dated/plan.ts";
import { peakOfSteps, unitsAt } from "../../import/dated/spread.ts";
import { stepsByHand, stepsOfCurve } from "./curves.ts";
import type { XerRow } from "./tables.ts";
import { hasStarted, storedDatesOf } from "./task.ts";

const DATE_FIELDS = [
  ["restart_date", "reend_date"],
  ["target_start_date", "target_end_date"],
] as const;

type Booking = Omit<Assignment, "resource">;

/** How much of its resource an assignment still needs, and when in its task. `curve` is its row of RSRCCURVDATA. */
export function bookingOf(row: XerRow, task: XerRow, curve: XerRow | undefined): Booking {
  const isBegun = hasStarted(task);
  if (row.moment("act_end_date") !== undefined || (isBegun && row.remainder("remain_qty") === 0)) return { units: 0 };
  const even = evenBookingOf(row, task);
  const byHand = stepsByHand(row, "remain_crv") ?? (isBegun ? undefined : stepsByHand(row, "target_crv"));
  const peak = byHand && peakOfSteps(byHand);
  if (peak) return { ...even, ...peak, minutes: 60 * byHand.reduce((sum, { length }) => sum + length, 0) };

  const [planned, left] = [task.amount("target_drtn_hr_cnt"), task.remainder("remain_drtn_hr_cnt")];
  const done = isBegun && planned ? Math.max(0, 1 - (left ?? planned) / planned) : 0;
  const shape = curve && peakOfSteps(stepsOfCurve(curve, done));
  return shape ? { ...even, units: even.units * shape.units, part: shape.part } : even;
}

function evenBookingOf(row: XerRow, task: XerRow): Booking {
  const isBegun = hasStarted(task);
  const [remaining, planned] = [row.remainder("remain_qty"), row.amount("target_qty")];
  const [plannedHours, hoursLeft] = [task.amount("target_drtn_hr_cnt"), task.remainder("remain_drtn_hr_cnt")];
  const rate = (remaining !== 0 && row.remainder("remain_qty_per_hr")) || row.amount("target_qty_per_hr");
  const quantity = isBegun ? remaining : remaining || planned;
  const lag = Math.max(0, row.number("relag_drtn_hr_cnt") ?? (isBegun ? 0 : row.number("target_lag_drtn_hr_cnt")) ?? 0);
  const hours = (hoursLeft || plannedHours || 0) - lag;
  const needed = hours > 0 && quantity !== undefined ? quantity / hours : undefined;
  // Work that does not fit its activity at the stated rate takes more units, unless it has dates beyond the activity's.
  const outlasts = (row.moment("reend_date") ?? -Infinity) > (storedDatesOf(task).finish ?? Infinity);
  const isFixed = (task.text("task_type") ?? "TT_Task") === "TT_Task" && !outlasts;
  const units = rate
    ? Math.max(rate, isFixed ? unitsAt(needed ?? rate, rate) : 0)
    : (needed ?? (plannedHours ? (planned ?? plannedHours) / plannedHours : 0));
  return {
    units,
    delayMinutes: lag * 60,
    minutes: rate && quantity ? (quantity / units) * 60 : undefined,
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
