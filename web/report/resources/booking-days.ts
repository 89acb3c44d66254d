// Who has a resource, day by day. Where there are no dates, a slot stands for a day.

import { clip, peakOf } from "../../../model/capacity/profile.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { type DayRun, parseDayRun } from "../../../model/time/calendar/day-runs.ts";
import { ALL_DAY, commonShifts } from "../../../model/time/calendar/work-clock.ts";
import { shiftsOn } from "../../../model/time/calendar/working-time.ts";
import type { Timeline } from "../../../model/time/slots/timeline.ts";
import { unitNamesOf } from "../../../model/units/unit-booking.ts";
import type { ReportedActivity, ReportedProject } from "../../../monitor/report/data.ts";
import type { ChosenResource } from "./resource-choice.ts";
import { travelsOf } from "./travel.ts";

export interface Booking extends DayRun {
  readonly project: ReportedProject;
  /** Undefined while a unit travels to the project. */
  readonly activity?: ReportedActivity;
  readonly units: number;
  /** The unit that travels. */
  readonly unit?: string;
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
  const travels = (owner ? [] : projects).flatMap((project) =>
    travelsOf(project).flatMap(({ resource, unit, from, to }) =>
      resource === id ? runsOfSlots(from, to, timeline).map((run) => ({ ...run, project, unit, units: 1 })) : [],
    ),
  );
  return [...travels, ...bookings].sort((a, b) => a.first - b.first);
}

function runsOf(activity: ReportedActivity, resource: string, timeline: Timeline | undefined): DayRun[] {
  const { start, resume = start, finish, finished, pauses = [], worksOn, needsOn = {} } = activity;
  const exact = Object.hasOwn(needsOn, resource) ? needsOn[resource] : worksOn;
  if (exact !== undefined && timeline !== undefined) return exact.map(parseDayRun);
  if (finished) return [];
  const starts = [resume, ...pauses.map(({ to }) => to)];
  return starts.flatMap((from, index) => {
    const to = pauses[index]?.from ?? finish;
    return to <= from ? [] : runsOfSlots(from, to, timeline);
  });
}

function runsOfSlots(from: number, to: number, timeline: Timeline | undefined): DayRun[] {
  if (timeline === undefined) return [{ first: from, last: to - 1, hours: ALL_DAY }];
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
      capacity: peakOf(clip(resource.capacity, ...slotsOn(day, timeline))) / resource.parts,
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

/** The names of the units that have the booking on that day. */
export function unitsOn(
  day: number,
  { activity, unit }: Booking,
  resource: string,
  timeline: Timeline | undefined,
): string[] {
  const [first, end] = slotsOn(day, timeline);
  const units = activity?.units?.filter(({ from, to }) => from < end && to > first);
  return unit === undefined ? unitNamesOf(units?.length ? { units } : (activity ?? {}), resource) : [unit];
}

/** A day without a slot of the market belongs to the slot before. */
function slotsOn(day: number, timeline: Timeline | undefined): [from: number, to: number] {
  const slotAt = (each: number) => timeline?.slotAt(each * DAY_MINUTES) ?? each;
  const to = Math.max(1, slotAt(day + 1));
  return [Math.min(slotAt(day), to - 1), to];
}
