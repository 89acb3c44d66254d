// What schedule.json says of a project's own calendars, so that lengths can be given as its planner counts them.

import { cached } from "../../base/collections.ts";
import type { Activity } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import type { OwnDates } from "../../model/schedule/own-dates.ts";
import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import { scheduledModeOf } from "../../model/schedule/scheduled-mode.ts";
import { minuteText } from "../../model/time/calendar/dates.ts";
import { calendarOf, type WorkingTime } from "../../model/time/calendar/working-time.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";

/** Undefined if the project counts in slots. `calendars` has the project's first, and grows with each call of `of`. */
export function calendarFieldsOf(project: Project, dates: OwnDates) {
  if (!dates.isExact) return undefined;
  const calendars: object[] = [];
  const indexes = new Map<WorkingTime, number>();
  const indexOf = (time: WorkingTime) =>
    cached(indexes, time, () => calendars.push({ ...calendarOf(time, undefined, 1), slotsPerDay: undefined }) - 1);
  indexOf(dates.timeOf());
  const of = (activity: Activity, entry: ScheduledActivity) => {
    const mode = scheduledModeOf(activity, entry, clockOf(project));
    const time = dates.timeOf(mode);
    const minutes = mode?.gaps?.reduce((rest, { from, to }) => rest - (to - from), mode.duration) ?? mode?.duration;
    return {
      calendar: indexOf(time) || undefined,
      workDays: minutes && !entry.reportedFinish ? dates.daysIn(minutes, time) : undefined,
      dueTime: dates.dueTimeOf(activity),
      latestStart: entry.latestStart === undefined ? undefined : minuteText(entry.latestStart),
    };
  };
  return { calendars, of };
}
