// Working periods in a short form: runs of consecutive days that have the same hours.
import type { Shift } from "./calendar.ts";
import { clockText, DAY_MINUTES, type Day, dayOf, dayOfText, dayText } from "./dates.ts";
import type { Interval } from "./work-clock.ts";

export interface DayRun {
  readonly first: Day;
  readonly last: Day;
  readonly hours: readonly Shift[];
}

/** Such as `2027-03-01/2027-03-05 08:00-12:00,13:00-17:00`. A single day has one date. */
export const DAY_RUN = /^\d{4}-\d\d-\d\d(\/\d{4}-\d\d-\d\d)? \d\d:\d\d-\d\d:\d\d(,\d\d:\d\d-\d\d:\d\d)*$/;

/** The periods must be in order. */
export function formatDayRuns(periods: readonly Interval[]): string[] {
  const days = new Map<Day, string>();
  for (const { from, to } of periods)
    for (let day = dayOf(from); day * DAY_MINUTES < to; day++) {
      const midnight = day * DAY_MINUTES;
      const shift = `${clockText(Math.max(0, from - midnight))}-${clockText(Math.min(DAY_MINUTES, to - midnight))}`;
      days.set(day, days.has(day) ? `${days.get(day)},${shift}` : shift);
    }
  const runs: { first: Day; last: Day; hours: string }[] = [];
  for (const [day, hours] of days) {
    const run = runs.at(-1);
    if (run?.last === day - 1 && run.hours === hours) run.last = day;
    else runs.push({ first: day, last: day, hours });
  }
  return runs.map(({ first, last, hours }) => `${dayText(first)}${last > first ? `/${dayText(last)}` : ""} ${hours}`);
}

export function parseDayRun(text: string): DayRun {
  const [dates = "", shifts = ""] = text.split(" ");
  const [first = "", last = first] = dates.split("/");
  const hours = shifts.split(",").map((each) => ({ from: minutesOfClock(each), to: minutesOfClock(each.slice(6)) }));
  return { first: dayOfText(first), last: dayOfText(last), hours };
}

/** Of text that begins with `HH:MM`. */
export const minutesOfClock = (text: string): number => 60 * Number(text.slice(0, 2)) + Number(text.slice(3, 5));
