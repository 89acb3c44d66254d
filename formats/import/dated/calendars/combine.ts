// Working times that are made of several.

import { isDeepStrictEqual } from "node:util";
import { OFFICE_HOURS, type Shift } from "../../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Day } from "../../../../model/time/calendar/dates.ts";
import { ALL_DAY, commonShifts } from "../../../../model/time/calendar/work-clock.ts";
import { shiftsOn, tidyShifts, type WorkingTime } from "../../../../model/time/calendar/working-time.ts";

type Shifts = readonly Shift[];

export const ALL_THE_TIME: WorkingTime = {
  week: Array.from({ length: 7 }, () => ALL_DAY),
  exceptions: new Map(),
};

/** `merge` gets the shifts that each of the times has on one day. */
export function mergeTimes(times: readonly WorkingTime[], merge: (shifts: Shifts[]) => Shifts): WorkingTime {
  const days = new Set(times.flatMap(({ exceptions }) => [...exceptions.keys()]));
  return {
    week: ALL_THE_TIME.week.map((_, weekday) => merge(times.map(({ week }) => week[weekday] ?? []))),
    exceptions: new Map([...days].map((day) => [day, merge(times.map((time) => shiftsOn(time, day)))])),
  };
}

/** The hours that all of them work. */
export function intersectionOf(times: readonly WorkingTime[]): WorkingTime {
  return times.length > 1 ? mergeTimes(times, (shifts) => shifts.reduce(commonShifts)) : (times[0] ?? ALL_THE_TIME);
}

/** The hours that any of them works. */
export function unionOf(times: readonly WorkingTime[]): WorkingTime {
  return mergeTimes(times, (shifts) => tidyShifts(shifts.flat()));
}

export function hasWorkingWeek({ week }: WorkingTime): boolean {
  return week.some((shifts) => shifts.length > 0);
}

export function areSameFrom(day: Day, first: WorkingTime, second: WorkingTime): boolean {
  const days = [...first.exceptions.keys(), ...second.exceptions.keys()];
  return (
    isDeepStrictEqual(first.week, second.week) &&
    days.every((each) => each < day || isDeepStrictEqual(shiftsOn(first, each), shiftsOn(second, each)))
  );
}

/** The hours of a working day of which a file gives only the length, and perhaps the start. */
export function dayOfLength(minutes: number, start = 8 * 60): Shifts {
  if (minutes <= 0 || minutes === 8 * 60) return OFFICE_HOURS;
  const to = Math.min(start + minutes, DAY_MINUTES);
  return [{ from: Math.max(0, to - minutes), to }];
}
