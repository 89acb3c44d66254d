// The limit of a resource or a role, which may change by date and by shift.

import { groupBy } from "../../../base/collections.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { commonShifts } from "../../../model/time/calendar/work-clock.ts";
import type { PlanCalendar, PlanResource } from "../../import/dated/plan.ts";
import type { XerRow } from "./tables.ts";

/** The units that Primavera allows a resource for which nobody has entered any. */
const DEFAULT_LIMIT = 1;

type Limit = Pick<PlanResource, "capacity" | "periods" | "hourlyRate" | "defaultCapacity">;

/** `rates` are its rows of RSRCRATE, ROLERATE or ROLELIMIT. Those of a shift that is not worked do not count. */
export function limitOf(rates: readonly XerRow[], isWorked: (rate: XerRow) => boolean = () => true): Limit {
  const own = rates.toSorted((a, b) => (a.moment("start_date") ?? 0) - (b.moment("start_date") ?? 0));
  const limits = own.filter((rate) => rate.text("max_qty_per_hr") !== undefined);
  const periods = [...groupBy(limits, (rate) => rate.moment("start_date"))].map(([from, shifts]) => {
    const staffed = shifts.filter((rate) => rate.amount("max_qty_per_hr"));
    // Work keeps its units from shift to shift, so the smallest of its crews limits it.
    const crews = (staffed.some(isWorked) ? staffed.filter(isWorked) : staffed).map(
      (rate) => rate.amount("max_qty_per_hr") ?? 0,
    );
    return { from, capacity: crews.length === 0 ? 0 : Math.min(...crews) };
  });
  // A limit of nothing at all times is how a file says that nobody has set one.
  const isLimited = periods.some(({ capacity }) => capacity > 0);
  return {
    capacity: isLimited ? periods[0]?.capacity : undefined,
    periods: isLimited && periods.some(({ capacity }) => capacity !== periods[0]?.capacity) ? periods : [],
    hourlyRate: own.findLast((rate) => rate.text("cost_per_qty") !== undefined)?.amount("cost_per_qty"),
    defaultCapacity: periods.some(({ capacity }) => capacity === 0) ? 0 : DEFAULT_LIMIT,
  };
}

/** Whether any of the calendars works in the shift of a rate. `periods` are the rows of SHIFTPER. */
export function worksShift(calendars: readonly PlanCalendar[], rate: XerRow, periods: readonly XerRow[]): boolean {
  const own = periods.find((each) => each.text("shift_period_id") === rate.text("shift_period_id"));
  if (own === undefined) return true;
  const startOf = (period: XerRow) => (period.amount("shift_start_hr_num") ?? 0) * 60;
  const starts = periods.filter((each) => each.text("shift_id") === own.text("shift_id")).map(startOf);
  const from = startOf(own);
  const to = Math.min(...starts.map((start) => (start > from ? start : start + DAY_MINUTES)));
  const hours = [
    { from, to },
    { from: 0, to: to - DAY_MINUTES },
  ];
  return calendars.some(({ week }) => commonShifts(week.flat(), hours).length > 0);
}
