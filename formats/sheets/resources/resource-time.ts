// When a resource of a table works: its days of the week, and its time away.

import { quote } from "../../../base/text.ts";
import { DAY_MINUTES, type Day } from "../../../model/time/calendar/dates.ts";
import { ALL_DAY } from "../../../model/time/calendar/work-clock.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import type { PlanResource } from "../../import/dated/plan.ts";
import { fail, type Place } from "../../import/draft.ts";
import { parseShifts } from "../../text/shift-text.ts";
import { numbersNamed } from "../dates/date-names.ts";
import { SEVEN_DAYS } from "../dates/day-count.ts";

type Periods = NonNullable<PlanResource["periods"]>;

/** No work pauses for longer. It waits until the resource is back. */
const LONGEST_PAUSE_MINUTES = 731 * DAY_MINUTES;

/** `Mon Tue Wed`, `Mon-Wed, Fri` or `Sun to Thu`, with Monday as 1. Undefined for any other text. */
export function weekdaysIn(text: string): Set<number> | undefined {
  const days = new Set<number>();
  let last = 0;
  for (const part of text.replace(/\s*[-–]\s*|\s+to\s+/g, "-").split(/(?:[\s,;/&+]|\band\b)+/)) {
    for (const [position, word] of part.split("-").entries()) {
      // A short name may be two days in two languages, and a list goes through the week in order.
      const named = [...numbersNamed("weekday", word)].sort();
      const day = named.length === 1 ? named[0] : named.find((each) => last > 0 && each > last);
      if (day === undefined) return undefined;
      const isRange = position === 1 && part.split("-").length === 2;
      for (let each = last; isRange && each !== day; each = (each % 7) + 1) days.add(each);
      days.add(day);
      last = day;
    }
  }
  return days;
}

/** From the cells of the columns "Working days" and "Working hours". What is not given sets no limit. */
export function weekIn(days: string | undefined, hours: string | undefined, at: Place): WorkingTime["week"] {
  const refuse = (text: string, example: string) =>
    fail(at, `${quote(text)} are not ${example}; if they do not matter, give --columns ignore=HEADER`);
  const weekdays =
    days === undefined ? new Set(SEVEN_DAYS) : (weekdaysIn(days) ?? refuse(days, "days like Mon-Wed, Fri"));
  const shifts = hours === undefined ? ALL_DAY : (parseShifts(hours) ?? refuse(hours, "hours like 08:00-12:00"));
  return SEVEN_DAYS.map((day) => (weekdays.has(day) ? shifts : []));
}

/** Later periods override earlier ones, so time away goes last, where no hire over the same days cancels it. */
export function withTimeAwayLast(periods: Periods, usual = 0): Periods {
  const isAway = ({ from, to, capacity }: Periods[number]) =>
    from !== undefined && to !== undefined && (capacity === 0 || capacity < usual);
  return [
    ...periods.filter((each) => !isAway(each)),
    ...periods.filter(isAway).sort((a, b) => b.capacity - a.capacity),
  ];
}

/** The whole days on which none of its units is there. */
export function daysAwayIn(periods: Periods): Day[] {
  return periods.flatMap(({ from = -Infinity, to = Infinity, capacity }) => {
    if (capacity > 0 || to - from > LONGEST_PAUSE_MINUTES) return [];
    const first = Math.ceil(from / DAY_MINUTES);
    return Array.from({ length: Math.floor(to / DAY_MINUTES) - first }, (_, step) => first + step);
  });
}
