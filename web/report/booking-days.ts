// Who has a resource, day by day. Where there are no dates, a slot stands for a day.

import { clip, type Profile, peakOf } from "../../model/capacity/profile.ts";
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { type DayRun, parseDayRun } from "../../model/time/calendar/day-runs.ts";
import { ALL_DAY, commonShifts } from "../../model/time/calendar/work-clock.ts";
import { shiftsOn } from "../../model/time/calendar/working-time.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import type { ReportedActivity, ReportedProject } from "../../monitor/report/data.ts";
import type { ChosenResource } from "./resource-choice.ts";

export interface Booking extends DayRun {
  readonly project: ReportedProject;
  readonly activity: ReportedActivity;
  readonly units: number;
}

export interface BookedDay {
  readonly day: number;
  /** In order of their first hour. */
  readonly bookings: readonly Booking[];
  /** The most units that are in use at one time. */
  readonly peak: number;
  readonly capacity: number;
}

/** In order of their first days. */
export function bookingsOf(
  { resource: { id }, project: owner }: ChosenResource,
  projects: readonly ReportedProject[],
  timeline: Timeline | undefined,
): Booking[] {
  const bookings = (owner ? [owner] : projects).flatMap((project) =>
    project.activities.flatMap((activity) => {
      const units = Object.hasOwn(activity.needs ?? {}, id) ? activity.needs?.[id] : undefined;
      return units ? runsOf(activity, id, timeline).map((run) => ({ ...run, project, activity, units })) : [];
    }),
  );
  return bookings.sort((a, b) => a.first - b.first);
}

function runsOf(activity: ReportedActivity, resource: string, timeline: Timeline | undefined): DayRun[] {
  const { start, resume = start, finish, finished, pauses = [], worksOn, needsOn = {} } = activity;
  const exact = Object.hasOwn(needsOn, resource) ? needsOn[resource] : worksOn;
  if (exact !== undefined && timeline !== undefined) return exact.map(parseDayRun);
  if (finished) return [];
  const starts = [resume, ...pauses.map(({ to }) => to)];
  return starts.flatMap((from, index) => {
    const to = pauses[index]?.from ?? finish;
    if (to <= from) return [];
    return timeline ? daysOfSlots(from, to, timeline) : { first: from, last: to - 1, hours: ALL_DAY };
  });
}

function daysOfSlots(from: number, to: number, timeline: Timeline): DayRun[] {
  const [opening, closing] = [timeline.opening(from), timeline.closing(to - 1)];
  const runs: DayRun[] = [];
  for (let day = timeline.dayOf(from); day * DAY_MINUTES < closing; day++) {
    const midnight = day * DAY_MINUTES;
    const hours = commonShifts(shiftsOn(timeline.time, day), [{ from: opening - midnight, to: closing - midnight }]);
    if (hours.length > 0) runs.push({ first: day, last: day, hours });
  }
  return runs;
}

/** The days from `first` to `last` on which the resource is booked. */
export function* bookedDays(
  { resource }: ChosenResource,
  bookings: readonly Booking[],
  timeline: Timeline | undefined,
  [first, last]: readonly [number, number],
): Generator<BookedDay> {
  let [running, index]: [Booking[], number] = [[], 0];
  for (let day = first; ; day++) {
    running = running.filter((booking) => booking.last >= day);
    if (running.length === 0) day = Math.max(day, bookings[index]?.first ?? Infinity);
    if (day > last || day === Infinity) return;
    for (let next = bookings[index]; next && next.first <= day; next = bookings[++index])
      if (next.last >= day) running.push(next);
    if (running.length === 0) continue;
    yield {
      day,
      bookings: running.toSorted((a, b) => (a.hours[0]?.from ?? 0) - (b.hours[0]?.from ?? 0)),
      peak: peakUseOf(running),
      capacity: capacityOn(day, resource.capacity, timeline) / resource.parts,
    };
  }
}

function peakUseOf(bookings: readonly Booking[]): number {
  const changes = bookings
    .flatMap(({ hours, units }) => hours.flatMap(({ from, to }) => [[from, units] as const, [to, -units] as const]))
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let [use, peak] = [0, 0];
  for (const [, by] of changes) {
    use += by;
    peak = Math.max(peak, use);
  }
  return peak;
}

/** The most of that day. A day without a slot of the market belongs to the slot before. */
function capacityOn(day: number, capacity: Profile, timeline: Timeline | undefined): number {
  const slotAt = (each: number) => timeline?.slotAt(each * DAY_MINUTES) ?? each;
  const to = Math.max(1, slotAt(day + 1));
  return peakOf(clip(capacity, Math.min(slotAt(day), to - 1), to));
}
