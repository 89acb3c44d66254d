// What one project's scheduled work books, by market slot.

import { cached } from "../../base/collections.ts";
import type { Activity, Demand, Mode } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import type { ScheduledActivity } from "../schedule/schedule.ts";
import type { Interval } from "../time/calendar/work-clock.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ActivityBooking, ProjectClock } from "../time/clock/project-clock.ts";
import { resumeOf, type Times, type WorkRange } from "../time/ticks.ts";

/** An activity beside what a schedule says of it. `mode` is undefined where the schedule names none that exists. */
export interface ScheduledWork {
  readonly activity: Activity;
  readonly mode: Mode | undefined;
  readonly scheduled: ScheduledActivity;
}

/** By resource. In each slot a resource's bookings add up to the most that the project uses at one time in it. */
export function bookingsOfWork(project: Project, work: readonly ScheduledWork[]): Map<string, ActivityBooking[]> {
  const clock = clockOf(project);
  const bookings = new Map<string, ActivityBooking[]>();
  for (const { activity, mode, scheduled } of work) {
    if (mode === undefined) continue;
    const times = clock.timesOf(scheduled);
    for (const demand of mode.demands) {
      const list = cached(bookings, demand.resource, () => []);
      for (const { from, to } of periodsOfDemand(activity, mode, demand, times, clock))
        list.push({ activity, from, to, value: demand.units });
    }
  }
  return new Map([...bookings].map(([resource, list]) => [resource, clock.bookingsInSlots(list)]));
}

/** The working periods in which the activity has the resource. Pauses, gaps and the past of its plan book nothing. */
export function periodsOfDemand(
  activity: Activity,
  mode: Mode,
  { during }: Pick<Demand, "during">,
  times: Times,
  clock: ProjectClock,
): Interval[] {
  if (activity.actualFinish !== undefined) return [];
  const [calendar, start] = [clock.calendarOf(mode, activity), resumeOf(times)];
  if (during === undefined && mode.gaps === undefined) return calendar.intervals(start, times.finish);
  const ticksOf = ({ from, to }: WorkRange) => ({ from: calendar.add(start, from), to: calendar.add(start, to) });
  const whole = during === undefined ? { from: start, to: times.finish } : ticksOf(during);
  const gaps = (mode.gaps ?? []).map(ticksOf);
  return calendar
    .intervals(whole.from, Math.min(whole.to, times.finish))
    .flatMap((period) => gaps.reduce((parts, gap) => parts.flatMap((part) => without(part, gap)), [period]));
}

function without({ from, to }: Interval, gap: Interval): Interval[] {
  const parts = [
    { from, to: Math.min(to, gap.from) },
    { from: Math.max(from, gap.to), to },
  ];
  return parts.filter((part) => part.to > part.from);
}
