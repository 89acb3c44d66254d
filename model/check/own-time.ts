// The constraints on time in a project that keeps its own, to the minute.

import { counted, quote } from "../../base/text.ts";
import type { PlacedWork, Placement } from "../capacity/usage.ts";
import type { Mode } from "../plan/activity.ts";
import { type Moment, minuteText } from "../time/calendar/dates.ts";
import { actualTimesOf, type ProjectClocks, workOf } from "../time/clock/minute-clock.ts";
import { keepsLink, spanOf } from "../time/early-dates.ts";
import type { Times } from "../time/own-time.ts";

export type TimedConstraint = (placed: PlacedWork, clocks: ProjectClocks, now: number) => string[];

interface WorkToCome extends Placement {
  readonly mode: Mode;
  readonly times: Times;
  /** When the work that is still to do starts. */
  readonly start: Moment;
  readonly subject: string;
}

function toCome({ placements }: PlacedWork, clocks: ProjectClocks): WorkToCome[] {
  return placements.flatMap((placement) => {
    const { activity, mode, scheduled, begun } = placement;
    if (begun || mode === undefined || activity.levelOfEffort || actualTimesOf(activity)) return [];
    const times = clocks.timesOf(scheduled);
    return { ...placement, mode, times, start: times.resume ?? times.start, subject: `activity ${quote(activity.id)}` };
  });
}

function timesById({ placements }: PlacedWork, clocks: ProjectClocks): Map<string, Times> {
  return new Map(placements.map(({ scheduled }) => [scheduled.id, clocks.timesOf(scheduled)]));
}

export const slotsMatchTimes: TimedConstraint = ({ placements }, { grid }) =>
  placements.flatMap(({ begun, scheduled: { id, start, finish, times } }) => {
    const slots = times === undefined || begun ? { start, finish } : grid.slotsOf(times);
    if (slots.start === start && slots.finish === finish) return [];
    return `activity ${quote(id)} runs from slot ${start} to ${finish}, but its times lie from ${slots.start} to ${slots.finish}`;
  });

export const actualDatesKept: TimedConstraint = ({ placements }) =>
  placements.flatMap(({ activity: { id, dates }, scheduled: { times } }) => {
    const ends = [
      { verb: "started", actual: dates?.actualStart, scheduled: times?.start },
      { verb: "finished", actual: dates?.actualFinish, scheduled: times?.finish },
    ];
    return ends.flatMap(({ verb, actual, scheduled }) =>
      actual === undefined || scheduled === undefined || actual === scheduled
        ? []
        : `activity ${quote(id)} ${verb} at ${minuteText(actual)}, but the schedule says ${minuteText(scheduled)}`,
    );
  });

export const workingTimeKept: TimedConstraint = (placed, clocks) =>
  toCome(placed, clocks).flatMap(({ mode, start, times: { finish }, subject }) => {
    const clock = clocks.ofMode(mode);
    const { minutes } = workOf(mode);
    if (clock.nextStart(start) !== start) return `${subject} starts at ${minuteText(start)}, outside its working time`;
    const end = clock.add(start, minutes);
    if (end === finish) return [];
    return `${subject} finishes at ${minuteText(finish)}, but its ${counted(minutes, "working minute")} end at ${minuteText(end)}`;
  });

export const earliestDatesKept: TimedConstraint = (placed, clocks) =>
  toCome(placed, clocks).flatMap(({ activity: { dates }, mode, start, times: { finish }, subject }) => {
    const { release } = clocks.time;
    const { earliestStart = start, earliestFinish = finish } = dates ?? {};
    const starts = `${subject} starts at ${minuteText(start)}`;
    if (start < release) return `${starts}, before the release at ${minuteText(release)}`;
    if (start < earliestStart) return `${starts}, before its earliest start at ${minuteText(earliestStart)}`;
    if (clocks.ofMode(mode).nextStart(finish) >= earliestFinish) return [];
    return `${subject} finishes at ${minuteText(finish)}, before its earliest finish at ${minuteText(earliestFinish)}`;
  });

export const pinnedDatesKept: TimedConstraint = (placed, clocks, now) =>
  toCome(placed, clocks).flatMap(({ activity: { dates }, mode, start, subject }) => {
    if (dates?.pinnedStart === undefined) return [];
    const pinned = clocks.ofMode(mode).nextStart(dates.pinnedStart);
    if (start === pinned || clocks.grid.slotOf(pinned) < now) return [];
    return `${subject} starts at ${minuteText(start)}, but is pinned to ${minuteText(pinned)}`;
  });

export const hardDeadlinesKept: TimedConstraint = (placed, clocks) =>
  toCome(placed, clocks).flatMap(({ activity: { dates }, times: { finish }, subject }) =>
    dates?.deadline === undefined || finish <= dates.deadline
      ? []
      : `${subject} finishes at ${minuteText(finish)}, after its deadline at ${minuteText(dates.deadline)}`,
  );

export const timedLinksKept: TimedConstraint = (placed, clocks) => {
  const all = timesById(placed, clocks);
  return toCome(placed, clocks).flatMap(({ activity, mode, start, times, subject }) =>
    activity.links.flatMap((link) => {
      const before = link.overridden ? undefined : all.get(link.predecessor);
      if (before === undefined || keepsLink(link, before, mode, times, clocks)) return [];
      const end = link.type[1] === "F" ? `finishes at ${minuteText(times.finish)}` : `starts at ${minuteText(start)}`;
      const bound = minuteText(clocks.boundOf(link, before));
      return `${subject} ${end}, but its ${link.type} link from ${quote(link.predecessor)} allows ${bound} at the earliest`;
    }),
  );
};

export const levelsOfEffortSpanned: TimedConstraint = (placed, clocks, now) => {
  const all = timesById(placed, clocks);
  return placed.placements.flatMap(({ activity, scheduled: { start, finish, times } }) => {
    if (
      activity.levelOfEffort === undefined ||
      times === undefined ||
      actualTimesOf(activity) ||
      (start < now && finish <= now)
    )
      return [];
    const linked = spanOf(activity, (id) => all.get(id), clocks);
    // A start in the past is a fact, and from then on it must only last long enough.
    const isPast = start < now || (now > 0 && linked.start < clocks.grid.startOf(now));
    const span = isPast
      ? spanOf({ ...activity, dates: { actualStart: times.start } }, (id) => all.get(id), clocks)
      : linked;
    if (times.start === span.start && (isPast ? times.finish >= span.finish : times.finish === span.finish)) return [];
    const range = ({ start, finish }: Times) => `from ${minuteText(start)} to ${minuteText(finish)}`;
    return `the level of effort ${quote(activity.id)} runs ${range(times)}, but its links span ${range(span)}`;
  });
};
