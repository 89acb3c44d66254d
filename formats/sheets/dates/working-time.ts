// The working week and the working hours that the dates of a task list show.

import { minutesIn, OFFICE_HOURS, type Shift } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Day, dayOf, type Moment, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { minutesBefore } from "../../../model/time/slots/timeline.ts";
import type { Span } from "../../import/dated/plan.ts";
import { FIVE_DAYS, SEVEN_DAYS, SIX_DAYS, SUNDAY_TO_THURSDAY, workingDaysIn } from "./day-count.ts";

/** What a row says about time. A finish without a time of day is the end of its day. */
export interface Period {
  readonly start?: Moment;
  readonly finish?: Moment;
  readonly duration?: Span;
}

export interface Week {
  readonly weekdays: readonly number[];
  readonly hours: readonly Shift[];
}

/** If so many of the tasks start or finish on a weekend, the whole project works then. */
const WEEKEND_SHARE = 0.25;
/** Tools show a duration to a hundredth of a day. */
const TOLERANCE_MINUTES = 3;

/** The days on which a period starts and finishes. */
export function endDaysOf({ start, finish }: Period): Day[] {
  const last = finish === undefined ? undefined : dayOf(Math.max(finish - 1, start ?? -Infinity));
  return [start === undefined ? undefined : dayOf(start), last].filter((day) => day !== undefined);
}

/** The usual week that has all these days. */
export function weekdaysWith(days: readonly Day[]): readonly number[] {
  return [FIVE_DAYS, SIX_DAYS].find((week) => days.every((day) => week.includes(weekdayOf(day)))) ?? SEVEN_DAYS;
}

/** For a list whose durations do not show the week. */
export function weekdaysOf(periods: readonly Period[]): readonly number[] {
  const ends = periods.map(endDaysOf).filter(({ length }) => length > 0);
  if (ends.filter((days) => weekdaysWith(days) !== FIVE_DAYS).length < WEEKEND_SHARE * ends.length) return FIVE_DAYS;
  // Whole weeks from Monday to Sunday have no Friday at either end too.
  const isFromSunday =
    ends.length >= 8 &&
    ends.flat().every((day) => SUNDAY_TO_THURSDAY.includes(weekdayOf(day))) &&
    ends.some(([first = 0]) => weekdayOf(first) === 7) &&
    ends.some((days) => weekdayOf(days.at(-1) ?? 0) === 4);
  return isFromSunday ? SUNDAY_TO_THURSDAY : weekdaysWith(ends.flat());
}

/** Whether the working time from the start to the finish is the duration. */
export function fitsWeek({ start, finish, duration }: Period, { weekdays, hours }: Week): boolean {
  if (start === undefined || finish === undefined || duration === undefined) return false;
  const workedBefore = (moment: Moment) =>
    weekdays.includes(weekdayOf(dayOf(moment))) ? minutesBefore(hours, moment - dayOf(moment) * DAY_MINUTES) : 0;
  const worked =
    workingDaysIn(dayOf(start), dayOf(finish) - 1, weekdays) * minutesIn(hours) +
    workedBefore(finish) -
    workedBefore(start);
  const { weeks = 0, days = 0, minutes = 0 } = duration;
  return Math.abs(worked - (weeks * weekdays.length + days) * minutesIn(hours) - minutes) <= TOLERANCE_MINUTES;
}

/** For a list with times of day: the week that fits the most durations, and then the most times. */
export function timedWeekOf(periods: readonly Period[]): Week {
  const timeOf = (moment: Moment | undefined) => (moment === undefined ? [] : moment - dayOf(moment) * DAY_MINUTES);
  // Midnight stands for a date without a time.
  const starts = [...new Set(periods.flatMap(({ start }) => timeOf(start)))].filter(Boolean);
  const finishes = [...new Set(periods.flatMap(({ finish }) => timeOf(finish)))].filter(Boolean);
  const opening = Math.min(...starts, ...finishes.map((time) => time - 60));
  const closing = Math.max(...finishes, ...starts.map((time) => time + 60), finishes.length > 0 ? 0 : opening + 540);
  const [from, to] = [Math.max(0, opening), Math.min(DAY_MINUTES, closing)];
  const withBreak = (begin: number, length: number) => [
    { from, to: begin },
    { from: begin + length, to },
  ];
  const breaks = [to - from - minutesIn(OFFICE_HOURS), 60].filter(
    (length) => length > 0 && length <= 180 && to - from > 420,
  );
  const candidates = [
    OFFICE_HOURS,
    ...breaks.flatMap((length) =>
      [from + 240, 720, 780]
        .filter((begin) => begin > from && begin + length < to)
        .map((begin) => withBreak(begin, length)),
    ),
    [{ from, to }],
    [{ from: 0, to: DAY_MINUTES }],
  ];
  const holdsAll = (hours: readonly Shift[]) =>
    [...starts, ...finishes].every((time) => hours.some((shift) => shift.from <= time && time <= shift.to));
  const weeks = [weekdaysOf(periods), FIVE_DAYS, SIX_DAYS, SEVEN_DAYS, SUNDAY_TO_THURSDAY].flatMap((weekdays) =>
    candidates.filter((hours) => hours.every((shift) => shift.to > shift.from)).map((hours) => ({ weekdays, hours })),
  );
  const sample = periods.slice(0, 500);
  const scores = weeks.map(
    (week) => sample.filter((period) => fitsWeek(period, week)).length + (holdsAll(week.hours) ? 1.5 : 0),
  );
  return weeks[scores.indexOf(Math.max(...scores))] ?? { weekdays: FIVE_DAYS, hours: OFFICE_HOURS };
}
