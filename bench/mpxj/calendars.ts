// The calendars of the random plans, and arithmetic on them that shares no code with Entente's.

import type { Random } from "../../base/random.ts";
import { DAY_MINUTES, type Day, dayOf, dayOfText, type Moment, weekdayOf } from "../../model/time/calendar/dates.ts";

/** From and to, in whole hours. */
export type Hours = readonly (readonly [number, number])[];

export interface RandomCalendar {
  /** Counted from 1. */
  readonly id: number;
  readonly name: string;
  /** From Monday to Sunday. */
  readonly week: readonly Hours[];
  readonly holidays: readonly Day[];
}

/** A Monday. */
export const FIRST_DAY = dayOfText("2027-03-01");

const OFFICE: Hours = [
  [8, 12],
  [13, 17],
];
const weekOf = (days: number, hours: Hours) => Array.from({ length: 7 }, (_, day) => (day < days ? hours : []));
const OTHER_WEEKS = Object.entries({
  "Six days": weekOf(6, OFFICE),
  "Seven days": weekOf(7, OFFICE),
  "Three days": weekOf(3, OFFICE),
  "Four long days": weekOf(4, [[7, 17]]),
  Mornings: weekOf(5, [[8, 12]]),
  "Around the clock": weekOf(7, [[0, 24]]),
});

/** The first is the project's, and has five days. */
export function randomCalendars(random: Random, count: number): RandomCalendar[] {
  const weeks = [["Five days", weekOf(5, OFFICE)] as const, ...random.shuffled(OTHER_WEEKS)];
  return weeks.slice(0, count).map(([name, week], index) => {
    const holidays = Array.from({ length: random.below(4) }, () => FIRST_DAY + 1 + random.below(50));
    return { id: index + 1, name, week, holidays: [...new Set(holidays)].sort((a, b) => a - b) };
  });
}

/** Whether the hour that begins at this moment is worked. */
function works({ week, holidays }: RandomCalendar, moment: Moment): boolean {
  const day = dayOf(moment);
  const hour = (moment - day * DAY_MINUTES) / 60;
  return !holidays.includes(day) && week[weekdayOf(day) - 1]!.some(([from, to]) => from <= hour && hour < to);
}

export function nextWorkStart(calendar: RandomCalendar, from: Moment): Moment {
  let moment = from;
  while (!works(calendar, moment)) moment += 60;
  return moment;
}

export function addHours(calendar: RandomCalendar, from: Moment, hours: number): Moment {
  let moment = from;
  for (let left = hours; left > 0; left--) moment = nextWorkStart(calendar, moment) + 60;
  return moment;
}

/** Any part of a worked hour counts as that hour. */
export function hoursBetween(calendar: RandomCalendar, from: Moment, to: Moment): number {
  let hours = 0;
  for (let moment = Math.floor(from / 60) * 60; moment < to; moment += 60) if (works(calendar, moment)) hours++;
  return hours;
}
