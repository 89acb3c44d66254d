// Spans of time in working minutes, and in ordinary working days.
import { minutesIn } from "../../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES } from "../../../../model/time/calendar/dates.ts";
import { ordinaryHoursOf, type WorkingTime } from "../../../../model/time/calendar/working-time.ts";
import { minutesBefore } from "../../../../model/time/slots/timeline.ts";
import type { Span } from "../plan.ts";

const WEEK_MINUTES = 7 * DAY_MINUTES;
type Week = Pick<WorkingTime, "week">;
const dayLengths = new WeakMap<Week, number>();

export function dayMinutesOf(time: Week): number {
  const minutes = dayLengths.get(time) ?? minutesIn(ordinaryHoursOf(time));
  dayLengths.set(time, minutes);
  return minutes;
}

/** Whole minutes. A day or a week is as long as in the `own` calendar, unless the span is elapsed time. */
export function minutesOf({ weeks = 0, days = 0, minutes = 0, elapsed }: Span, own: Week): number {
  const [week, day] = elapsed ? [WEEK_MINUTES, DAY_MINUTES] : [minutesIn(own.week.flat()), dayMinutesOf(own)];
  return Math.round(weeks * week + days * day + minutes) + 0;
}

/** For a plan that counts in slots. A task keeps its number of days when it moves from its `own` calendar to the `market`'s. */
export function daysOf(
  { weeks = 0, days = 0, minutes = 0, elapsed }: Span,
  own: WorkingTime,
  market: WorkingTime,
): number {
  if (elapsed) return workIn(weeks * WEEK_MINUTES + days * DAY_MINUTES + minutes, market) / dayMinutesOf(market);
  return days + (minutes + (weeks && weeks * minutesIn(own.week.flat()))) / dayMinutesOf(own);
}

/** Working minutes that cover this much time on the clock, wherever in the week it falls. A lead gets the fewest. */
function workIn(clockMinutes: number, { week }: WorkingTime): number {
  const workedBy = (minute: number) =>
    Math.floor(minute / WEEK_MINUTES) * minutesIn(week.flat()) +
    week.reduce((sum, hours, day) => sum + minutesBefore(hours, (minute % WEEK_MINUTES) - day * DAY_MINUTES), 0);
  const edges = week.flatMap((hours, day) =>
    hours.flatMap(({ from, to }) => [from, to].map((edge) => day * DAY_MINUTES + edge)),
  );
  const amounts = edges.map((edge) => workedBy(edge + Math.abs(clockMinutes)) - workedBy(edge));
  return clockMinutes < 0 ? -Math.min(...amounts) : Math.max(...amounts);
}
