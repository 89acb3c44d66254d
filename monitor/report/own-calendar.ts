// The calendars of a schedule.json, in which its lengths are counted.

import { cached } from "../../base/collections.ts";
import { OwnCalendar, type When } from "../../model/schedule/own-calendar.ts";
import { workingTimeOf } from "../../model/time/calendar/working-time.ts";
import type { End } from "../../model/time/ticks.ts";
import type { ReportedActivity, ReportedProject, ReportedSchedule } from "./data.ts";

const known = new WeakMap<ReportedProject, Map<number, OwnCalendar>>();

/** The activity's, or without one the project's. */
export function ownCalendarOf(
  { calendar: market }: Pick<ReportedSchedule, "calendar">,
  project: ReportedProject,
  { calendar: index = 0 }: Pick<ReportedActivity, "calendar"> = {},
): OwnCalendar {
  const calendars = known.get(project) ?? new Map<number, OwnCalendar>();
  known.set(project, calendars);
  const own = project.calendars?.[index];
  return cached(calendars, index, () => new OwnCalendar(market, own && workingTimeOf(own)));
}

export type Place = Pick<ReportedActivity, "start" | "finish" | "times">;

/** As exactly as it is known. */
export const whenOf = (place: Place, end: End): When => place.times?.[end] ?? place[end];

/** The exact time of the last finish, if the places have times. */
export function lastTimeOf(places: readonly Place[]): string | undefined {
  return places.reduce<string | undefined>(
    (last, { times }) => (times && times.finish > (last ?? "") ? times.finish : last),
    undefined,
  );
}

/** In the project's own days. */
export function ownDelayOf(schedule: Pick<ReportedSchedule, "calendar">, project: ReportedProject): number {
  const { due, dueTime, finish, activities } = project;
  if (due === undefined || finish === null) return 0;
  return ownCalendarOf(schedule, project).delay({ due, dueTime }, finish, lastTimeOf(activities));
}
