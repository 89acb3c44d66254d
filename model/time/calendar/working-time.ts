// Which hours are worked on which day.
import { type Calendar, minutesIn, OFFICE_HOURS, type Shift } from "./calendar.ts";
import { DAY_MINUTES, type Day, dayOfText, dayText, weekdayOf } from "./dates.ts";

export interface WorkingTime {
  /** From Monday to Sunday. A day off has no shifts. */
  readonly week: readonly (readonly Shift[])[];
  readonly exceptions: ReadonlyMap<Day, readonly Shift[]>;
}

export function shiftsOn({ week, exceptions }: WorkingTime, day: Day): readonly Shift[] {
  return exceptions.get(day) ?? week[weekdayOf(day) - 1] ?? [];
}

export function areSameShifts(first: readonly Shift[], second: readonly Shift[]): boolean {
  return (
    first.length === second.length &&
    first.every(({ from, to }, index) => second[index]?.from === from && second[index]?.to === to)
  );
}

/** The hours that most working days of the week have; of two that are as common, the longer. */
export function ordinaryHoursOf({ week }: Pick<WorkingTime, "week">): readonly Shift[] {
  const countOf = (hours: readonly Shift[]) => week.filter((each) => areSameShifts(each, hours)).length;
  const worked = week.filter((hours) => hours.length > 0);
  return worked.sort((a, b) => countOf(b) - countOf(a) || minutesIn(b) - minutesIn(a))[0] ?? OFFICE_HOURS;
}

/** Puts shifts as people write them in order. One that ends at or before its start runs over midnight. */
export function tidyShifts(written: readonly Shift[]): Shift[] {
  const parts = written.flatMap(({ from, to }) =>
    to > from
      ? { from, to }
      : [
          { from, to: DAY_MINUTES },
          { from: 0, to },
        ],
  );
  const shifts: Shift[] = [];
  for (const { from, to } of parts.filter(({ from, to }) => to > from).sort((a, b) => a.from - b.from)) {
    const last = shifts.at(-1);
    if (last !== undefined && from <= last.to) shifts.splice(-1, 1, { from: last.from, to: Math.max(last.to, to) });
    else shifts.push({ from, to });
  }
  return shifts;
}

export function workingTimeOf({ workingDays, holidays, hours = OFFICE_HOURS, otherHours = [] }: Calendar): WorkingTime {
  const week = [1, 2, 3, 4, 5, 6, 7].map(
    (weekday) => otherHours.find(({ day }) => day === weekday)?.hours ?? (workingDays.includes(weekday) ? hours : []),
  );
  const exceptions = new Map<Day, readonly Shift[]>();
  for (const { day, hours } of otherHours) if (typeof day === "string") exceptions.set(dayOfText(day), hours);
  for (const holiday of holidays) exceptions.set(dayOfText(holiday), []);
  return { week, exceptions };
}

/** Exceptions before the start, and those that change nothing, are left out. */
export function calendarOf(time: WorkingTime, start: Day | undefined, slotsPerDay: number): Calendar {
  const hours = ordinaryHoursOf(time);
  const exceptions = [...time.exceptions]
    .filter(([day, shifts]) => day >= (start ?? day) && !areSameShifts(shifts, time.week[weekdayOf(day) - 1] ?? []))
    .sort(([a], [b]) => a - b);
  const otherHours = [
    ...time.week.flatMap((each, index) => (areSameShifts(each, hours) ? [] : { day: index + 1, hours: each })),
    ...exceptions.map(([day, each]) => ({ day: dayText(day), hours: each })),
  ].filter((each) => each.hours.length > 0);
  return {
    start: start === undefined ? undefined : dayText(start),
    slotsPerDay,
    workingDays: time.week.flatMap((each, index) => (each.length > 0 ? index + 1 : [])),
    holidays: exceptions.flatMap(([day, shifts]) => (shifts.length === 0 ? dayText(day) : [])),
    hours: areSameShifts(hours, OFFICE_HOURS) ? undefined : hours,
    otherHours: otherHours.length === 0 ? undefined : otherHours,
  };
}
