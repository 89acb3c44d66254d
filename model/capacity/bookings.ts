// What one project's scheduled work books, by market slot.

import { itemAt } from "../../base/defined.ts";
import type { Activity, Demand, Mode } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import type { ScheduledActivity } from "../schedule/schedule.ts";
import type { Interval } from "../time/calendar/work-clock.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import { resumeOf, type Times, type WorkRange } from "../time/ticks.ts";
import type { Period } from "./profile.ts";

/** An activity beside what a schedule says of it. `mode` is undefined where the schedule names none that exists. */
export interface ScheduledWork {
  readonly activity: Activity;
  readonly mode: Mode | undefined;
  readonly scheduled: ScheduledActivity;
}

export interface ActivityBooking extends Period {
  readonly activity: Activity;
}

/** By resource. In each slot a resource's bookings add up to the most that the project uses at one time in it. */
export function bookingsOfWork(project: Project, work: readonly ScheduledWork[]): Map<string, ActivityBooking[]> {
  const clock = clockOf(project);
  const bookings = new Map<string, ActivityBooking[]>();
  for (const { activity, mode, scheduled } of work) {
    if (mode === undefined) continue;
    const times = clock.timesOf(scheduled);
    for (const demand of mode.demands) {
      const list = bookings.get(demand.resource) ?? [];
      bookings.set(demand.resource, list);
      for (const { from, to } of periodsOfDemand(activity, mode, demand, times, clock))
        list.push({ activity, from, to, value: demand.units });
    }
  }
  return clock.sharesSlots
    ? new Map([...bookings].map(([resource, list]) => [resource, inSlots(list, clock)]))
    : bookings;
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

/** Rounds bookings in ticks outward. Activities that take turns within a slot share what it has booked. */
function inSlots(exact: readonly ActivityBooking[], clock: ProjectClock): ActivityBooking[] {
  const slotsOf = ({ from, to }: Interval) => ({ from: clock.slotOf(from), to: Math.max(1, clock.slotAfter(to)) });
  const changes = exact
    .flatMap(({ from, to, value }) => [
      { tick: from, by: value },
      { tick: to, by: -value },
    ])
    .sort((a, b) => a.tick - b.tick);
  const peaks = new Map<number, number>();
  let use = 0;
  changes.forEach(({ tick, by }, index) => {
    use += by;
    if (use <= 0 || itemAt(changes, index + 1).tick === tick) return;
    const { from, to } = slotsOf({ from: tick, to: itemAt(changes, index + 1).tick });
    for (let slot = from; slot < to; slot++) peaks.set(slot, Math.max(use, peaks.get(slot) ?? 0));
  });

  const bookings: ActivityBooking[] = [];
  let done = { activity: undefined as Activity | undefined, until: 0 };
  for (const period of exact) {
    const { activity } = period;
    const { from, to } = slotsOf(period);
    for (let slot = Math.max(from, done.activity === activity ? done.until : 0); slot < to; slot++) {
      const left = peaks.get(slot) ?? 0;
      const value = Math.min(period.value, left);
      peaks.set(slot, left - value);
      const last = bookings.at(-1);
      if (last?.activity === activity && last.to === slot && last.value === value)
        bookings[bookings.length - 1] = { ...last, to: slot + 1 };
      else if (value > 0) bookings.push({ activity, from: slot, to: slot + 1, value });
    }
    done = { activity, until: to };
  }
  return bookings;
}
