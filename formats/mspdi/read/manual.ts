// A manually scheduled task works when its planner has typed, also on days off.

import { DAY_MINUTES, dayOf } from "../../../model/time/calendar/dates.ts";
import { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { ordinaryHoursOf, shiftsOn } from "../../../model/time/calendar/working-time.ts";
import type { PlanCalendar, Span } from "../../import/dated/plan.ts";
import { minutesOf } from "../../import/dated/spans/spans.ts";
import { type StoredTimes, TOLERANCE_MINUTES } from "../../import/dated/stored-dates.ts";

/** Its usual calendar with the least extra time in which the duration fills the dates. Undefined if it needs none. */
export function calendarOfTypedDates(
  usual: PlanCalendar,
  { start, finish }: StoredTimes,
  duration: Span | undefined,
): PlanCalendar | undefined {
  if (start === undefined || finish === undefined || finish <= start || duration?.elapsed) return undefined;
  const [first, last] = [dayOf(start), dayOf(finish - 1)];
  const days = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const daysOff = days.filter((day) => shiftsOn(usual, day).length === 0);
  const withHours = (some: readonly number[], hoursOn = (_: number) => ordinaryHoursOf(usual)): PlanCalendar => ({
    ...usual,
    name: `${usual.name}, with typed dates`,
    exceptions: new Map([...usual.exceptions, ...some.map((day) => [day, hoursOn(day)] as const)]),
  });
  const fits = (calendar: PlanCalendar) =>
    duration !== undefined &&
    Math.abs(WorkClock.of(calendar).between(start, finish) - minutesOf(duration, usual)) <= TOLERANCE_MINUTES;
  const endsOff = daysOff.filter((day) => day === first || day === last);
  if (fits(usual) || (duration && minutesOf(duration, usual) === 0)) return undefined;

  const typedHours = (day: number) => [
    { from: Math.max(0, start - day * DAY_MINUTES), to: Math.min(DAY_MINUTES, finish - day * DAY_MINUTES) },
  ];
  const choices = [withHours(endsOff), withHours(daysOff), withHours(days, typedHours)];
  return choices.find(fits) ?? (endsOff.length > 0 ? choices[0] : undefined);
}
