// The calendars of a schedule.json, in which its lengths are counted.

import { cached } from "../../base/collections.ts";
import { OwnCalendar, type When } from "../../model/schedule/own-calendar.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { workingTimeOf } from "../../model/time/calendar/working-time.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { End } from "../../model/time/ticks.ts";
import type { ReportedActivity, ReportedProject } from "./schedule-data.ts";

type Market = { readonly calendar?: Calendar };

const known = new WeakMap<ReportedProject, Map<number, OwnCalendar>>();

/** The activity's, or without one the project's. */
export function ownCalendarOf(
  { calendar: market }: Market,
  project: ReportedProject,
  { calendar: index = 0 }: Pick<ReportedActivity, "calendar"> = {},
): OwnCalendar {
  const calendars = known.get(project) ?? new Map<number, OwnCalendar>();
  known.set(project, calendars);
  const own = project.calendars?.[index];
  return cached(calendars, index, () => new OwnCalendar(market, own && workingTimeOf(own)));
}

/** Where work is, as exactly as it is known. */
export type Dates = Readonly<Record<End, When>>;

type Place = Pick<ReportedActivity, "start" | "finish" | "times" | `${End}Date` | `${End}Time`>;

export function datesOf(place: Place): Dates {
  const textOf = (date?: string, time?: string) => (date && time ? `${date} ${time}` : date);
  return (
    place.times ?? {
      start: textOf(place.startDate, place.startTime) ?? place.start,
      finish: textOf(place.finishDate, place.finishTime) ?? place.finish,
    }
  );
}

/** The exact time of the last finish, if the places have times. */
export function lastTimeOf(places: readonly Pick<Place, "times">[]): string | undefined {
  return places.reduce<string | undefined>(
    (last, { times }) => (times && times.finish > (last ?? "") ? times.finish : last),
    undefined,
  );
}

/** `null` for a project that has no place. */
export function finishOf({ calendar }: Market, { finish, activities }: ReportedProject): When | null {
  if (finish === null) return null;
  return lastTimeOf(activities) ?? (calendar?.start ? new SlotFormat(calendar).finish(finish) : finish);
}

export function submittedFinishOf({ submitted, activities }: ReportedProject): When | undefined {
  return submitted && (lastTimeOf(activities.map((each) => each.submitted ?? each)) ?? submitted.finish);
}

/** In the project's own days. */
export function ownDelayOf(schedule: Market, project: ReportedProject): number {
  const { due, dueTime, finish, activities } = project;
  if (due === undefined || finish === null) return 0;
  return ownCalendarOf(schedule, project).delay({ due, dueTime }, finish, lastTimeOf(activities));
}
