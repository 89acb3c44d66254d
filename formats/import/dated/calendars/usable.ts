import { quote } from "../../../../base/text.ts";
import { OFFICE_WEEK } from "../../../../model/time/calendar/calendar.ts";
import type { Day } from "../../../../model/time/calendar/dates.ts";
import { workingTimeOf } from "../../../../model/time/calendar/working-time.ts";
import type { Notes } from "../notes.ts";
import type { PlanCalendar } from "../plan.ts";
import { hasWorkingWeek } from "./combine.ts";

const repaired = new WeakMap<PlanCalendar, PlanCalendar>();

/**
 * Levelling can delay work without limit, so every calendar must go on working. One without a working week, such as
 * that of a shutdown, keeps the dates that it lists from `firstDay` on, and then works Monday to Friday.
 */
export function usableCalendar(calendar: PlanCalendar, firstDay: Day | undefined, notes: Notes): PlanCalendar {
  if (hasWorkingWeek(calendar)) return calendar;
  const known = repaired.get(calendar);
  if (known !== undefined) return known;
  const exceptions = new Map(calendar.exceptions);
  const worked = [...exceptions].flatMap(([day, hours]) => (hours.length > 0 ? day : [])).sort((a, b) => a - b);
  const [first = Infinity, last = -Infinity] = [worked[0], worked.at(-1)];
  for (let day = Math.min(first, firstDay ?? first); day < last; day++) exceptions.set(day, exceptions.get(day) ?? []);
  const when = worked.length > 0 ? " after its last working date" : "";
  notes.add(
    calendar.at,
    `a calendar with no working weekday is taken as Monday to Friday${when}`,
    quote(calendar.name),
  );
  const usable = { ...calendar, week: workingTimeOf(OFFICE_WEEK).week, exceptions };
  repaired.set(calendar, usable);
  return usable;
}
