import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { OFFICE_WEEK } from "../../../model/time/calendar/calendar.ts";
import { tidyShifts, type WorkingTime, workingTimeOf } from "../../../model/time/calendar/working-time.ts";
import { dayOfLength } from "../../import/dated/calendars/combine.ts";
import type { Notes } from "../../import/dated/notes.ts";
import type { PlanCalendar } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { MAX_NESTING } from "../../limits.ts";
import { parseCalendarData } from "./calendar-data.ts";
import { indexBy, type XerRow } from "./tables.ts";

export type CalendarLookup = (id: string | undefined) => PlanCalendar | undefined;

/** Gives a calendar by its id. Each is read when it is first needed. */
export function calendarsOf(rows: readonly XerRow[], notes: Notes): CalendarLookup {
  const byId = indexBy(rows, "clndr_id");
  const read = new Map<XerRow, PlanCalendar>();
  const get = (id: string | undefined, depth = 0): PlanCalendar | undefined => {
    const row = byId.get(id);
    if (row === undefined) return undefined;
    if (depth > MAX_NESTING) fail(row.at, "calendars are based on each other in a cycle");
    const baseId = row.text("base_clndr_id");
    return cached(read, row, () => calendarOf(row, baseId === id ? undefined : get(baseId, depth + 1), notes));
  };
  return get;
}

function calendarOf(row: XerRow, base: PlanCalendar | undefined, notes: Notes): PlanCalendar {
  const { at } = row;
  const name = row.text("clndr_name") ?? row.required("clndr_id");
  const { weekdays, exceptions, flaws } = parseCalendarData(row.text("clndr_data") ?? "", (cause) =>
    fail(at, `the data of the calendar ${quote(name)} ${cause}`),
  );
  for (const flaw of flaws) notes.add(at, `a calendar ${flaw}`, quote(name));
  if (weekdays.size === 0 && base === undefined)
    notes.add(at, "a calendar without a working week is taken as Monday to Friday", quote(name));
  const own = [...exceptions].map(([day, shifts]) => [day, tidyShifts(shifts)] as const);
  const daysOff = own.flatMap(([day, shifts]) => (shifts.length === 0 && !base?.exceptions.has(day) ? day : []));
  return {
    at,
    name,
    exceptions: new Map([...(base?.exceptions ?? []), ...own]),
    week:
      weekdays.size > 0
        ? [2, 3, 4, 5, 6, 7, 1].map((number) => tidyShifts(weekdays.get(number) ?? []))
        : (base?.week ?? officeWeekOf(row)),
    leave: row.text("clndr_type") === "CA_Rsrc" ? daysOff : undefined,
  };
}

function officeWeekOf(row: XerRow): WorkingTime["week"] {
  const hours = dayOfLength(Math.round((row.amount("day_hr_cnt") || 8) * 60) || 1);
  return workingTimeOf({ ...OFFICE_WEEK, hours }).week;
}
