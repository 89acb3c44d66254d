// The ways in which a table's durations can count the days from a start to a finish.
import { minutesIn, OFFICE_HOURS } from "../../../model/time/calendar/calendar.ts";
import { type Day, weekdayOf } from "../../../model/time/calendar/dates.ts";
import type { Span } from "../../import/dated/plan.ts";

interface DayCount {
  /** From 1 for Monday. */
  readonly weekdays: readonly number[];
  /** The duration is the finish minus the start, so one of the two days is not counted. */
  readonly isExclusive: boolean;
}

export interface DatedSpan {
  readonly first: Day;
  readonly last: Day;
  readonly span: Span;
}

export const FIVE_DAYS = [1, 2, 3, 4, 5];
export const SIX_DAYS = [1, 2, 3, 4, 5, 6];
export const SEVEN_DAYS = [1, 2, 3, 4, 5, 6, 7];
export const SUNDAY_TO_THURSDAY = [1, 2, 3, 4, 7];

/** The most usual first. */
const WEEKS = [FIVE_DAYS, SEVEN_DAYS, SIX_DAYS, SUNDAY_TO_THURSDAY, [1, 2, 3, 4, 6, 7], [1, 2, 3, 4]];
const DAY_COUNTS = WEEKS.flatMap((weekdays) => [false, true].map((isExclusive) => ({ weekdays, isExclusive })));

/** Both ends count. */
export function workingDaysIn(first: Day, last: Day, weekdays: readonly number[]): number {
  const weeks = Math.floor((last + 1 - first) / 7);
  let count = weeks * weekdays.length;
  for (let day = first + 7 * weeks; day <= last; day++) count += Number(weekdays.includes(weekdayOf(day)));
  return count;
}

export function daysIn(
  { weeks = 0, days = 0, minutes = 0 }: Span = {},
  weekdays: readonly number[] = FIVE_DAYS,
): number {
  return weeks * weekdays.length + days + minutes / minutesIn(OFFICE_HOURS);
}

/** With `hasPartDays`, a task may begin in the middle of its first day, and so touch one day more. */
export function agrees(
  { first, last, span }: DatedSpan,
  { weekdays, isExclusive }: DayCount,
  hasPartDays = false,
): boolean {
  if (last < first || ![first, last].every((day) => weekdays.includes(weekdayOf(day)))) return false;
  const length = daysIn(span, weekdays);
  if (length === 0) return first === last;
  const spare = workingDaysIn(first, last, weekdays) - Number(isExclusive) - Math.ceil(length - 1e-9);
  return spare === 0 || (hasPartDays && !isExclusive && spare === 1);
}

/** The way of counting that fits the most rows, and the share of the rows that it fits. */
export function bestDayCount(rows: readonly DatedSpan[]): { count: DayCount; share: number; hasPartDays: boolean } {
  const hasPartDays = rows.some(({ span }) => !Number.isInteger(daysIn(span)));
  const fits = DAY_COUNTS.map((count) => ({
    count,
    share: rows.filter((row) => agrees(row, count, hasPartDays)).length / Math.max(1, rows.length),
    hasPartDays,
  }));
  return fits.reduce((best, each) => (each.share > best.share ? each : best));
}
