// Finds the calendar in which the tasks of a list fall on the days that the list gives them.

import { OFFICE_HOURS } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOf, weekdayOf } from "../../../model/time/calendar/dates.ts";
import type { PlanCalendar } from "../../import/dated/plan.ts";
import type { Place } from "../../import/draft.ts";
import { formatShifts } from "../../text/shift-text.ts";
import type { Row } from "../tables/table.ts";
import { MIDDAY, type RowPair } from "../tasks/handovers.ts";
import type { TaskList } from "../tasks/task-list.ts";
import { agrees, bestDayCount, type DatedSpan, daysIn, FIVE_DAYS, SEVEN_DAYS, workingDaysIn } from "./day-count.ts";
import { endDaysOf, fitsWeek, type Period, timedWeekOf, type Week, weekdaysOf, weekdaysWith } from "./working-time.ts";

const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

export interface FittedPeriod extends Period {
  /** If it is dated on a day off. */
  readonly calendar?: PlanCalendar;
  /** Its duration contradicted its dates, and was dropped. */
  readonly isOverruled?: boolean;
}

/** `pairs` are the rows that cannot overlap. The calendar is undefined for Monday to Friday with office hours. */
export function fitPeriods(
  written: ReadonlyMap<Row, Period>,
  pairs: readonly RowPair[],
  hasTimes: boolean,
  { at, notes }: TaskList,
): { calendar?: PlanCalendar; periods: Map<Row, FittedPeriod> } {
  const all = [...written.values()];
  const counted = bestDayCount(hasTimes ? [] : all.flatMap((period) => datedSpanOf(period) ?? []));
  const isCounted = counted.share >= 0.5;
  const isExclusive = isCounted && counted.count.isExclusive;
  const weekdays = isCounted ? counted.count.weekdays : followsCalendarDays(all) ? SEVEN_DAYS : weekdaysOf(all);
  const week = hasTimes ? timedWeekOf(all) : { weekdays, hours: OFFICE_HOURS };
  const calendars = new Map<readonly number[], PlanCalendar>();
  const calendarOf = (days: readonly number[]) =>
    calendars.get(days) ?? calendars.set(days, planCalendarOf({ ...week, weekdays: days }, at)).get(days);

  // Only a task that waits for another on its first day begins in the middle of that day.
  const daysOf = (row: Row) => endDaysOf(written.get(row) ?? {});
  const waiting = new Set(
    pairs.flatMap(([first, second]) => (daysOf(first).at(-1) === daysOf(second)[0] ? [second] : [])),
  );
  const fit = (row: Row, period: Period): FittedPeriod => {
    const ends = endDaysOf(period);
    const longer = weekdaysWith(ends).length > week.weekdays.length ? weekdaysWith(ends) : SEVEN_DAYS;
    const own = ends.every((day) => week.weekdays.includes(weekdayOf(day))) ? week.weekdays : longer;
    const span = datedSpanOf(period);
    const isRight =
      span === undefined ||
      (hasTimes
        ? fitsWeek(period, { ...week, weekdays: own })
        : agrees(span, { weekdays: own, isExclusive }, counted.hasPartDays && waiting.has(row)));
    const duration = isRight ? period.duration : undefined;
    const isShifted = isExclusive && ends.length === 2 && (ends[0] !== ends[1] || duration !== undefined);
    const [start, finish] = isShifted ? ends.map((day) => day * DAY_MINUTES + MIDDAY) : [period.start, period.finish];
    return {
      start,
      finish,
      duration,
      isOverruled: !isRight,
      calendar: own === week.weekdays ? undefined : calendarOf(own),
    };
  };
  const isUsual = week.weekdays === FIVE_DAYS && week.hours === OFFICE_HOURS;
  if (!isUsual)
    notes.add(at, `the dates are taken to show work on ${describeWeek(week)}, which also holds for tasks that move`);
  if (isExclusive)
    notes.routine.add(
      at,
      "each duration is the finish minus the start, so tasks are taken to run from midday to midday",
    );
  return {
    calendar: isUsual ? undefined : calendarOf(week.weekdays),
    periods: new Map([...written].map(([row, period]) => [row, fit(row, period)])),
  };
}

/** Undefined where there is nothing to compare. A milestone stays one, whatever its dates. */
function datedSpanOf(period: Period): DatedSpan | undefined {
  const [first, last] = endDaysOf(period);
  const span = period.duration;
  if (first === undefined || last === undefined || span === undefined || span.elapsed) return undefined;
  const isBackwards =
    (period.finish ?? 0) < (period.start ?? 0) ||
    (period.finish === period.start && first * DAY_MINUTES === period.start);
  return isBackwards || (daysIn(span) === 0 && last - first <= 1) ? undefined : { first, last, span };
}

/** In a list without finishes, the start of the next row can show that durations count every day. */
function followsCalendarDays(periods: readonly Period[]): boolean {
  const steps = periods.flatMap(({ start, finish, duration }, index) => {
    const next = periods[index + 1]?.start;
    return start === undefined || next === undefined || next <= start || finish !== undefined || !duration
      ? []
      : { first: dayOf(start), last: dayOf(next) - 1, duration };
  });
  const fitting = (weekdays: readonly number[]) =>
    steps.filter(({ first, last, duration }) => workingDaysIn(first, last, weekdays) === daysIn(duration, weekdays))
      .length;
  return fitting(SEVEN_DAYS) > fitting(FIVE_DAYS);
}

function planCalendarOf(week: Week, at: Place): PlanCalendar {
  return {
    at,
    name: describeWeek(week),
    week: SEVEN_DAYS.map((day) => (week.weekdays.includes(day) ? week.hours : [])),
    exceptions: new Map(),
  };
}

function describeWeek({ weekdays, hours }: Week): string {
  const isOff = (day: number) => !weekdays.includes(((day + 6) % 7) + 1);
  const [first, last] = [weekdays.find((day) => isOff(day - 1)), weekdays.find((day) => isOff(day + 1))];
  const days =
    first === undefined || last === undefined
      ? "every day of the week"
      : `${DAY_NAMES[first - 1]} to ${DAY_NAMES[last - 1]}`;
  return hours === OFFICE_HOURS ? days : `${days}, ${formatShifts(hours)}`;
}
