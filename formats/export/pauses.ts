// When work rests between its start and its finish, though its planner's calendar has working time.
import { partsOf } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Interval, WorkClock } from "../../model/time/calendar/work-clock.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import { resumeOf } from "../../model/time/ticks.ts";
import type { OutlineRow } from "./outline.ts";

/** Its interruptions, and the days off that `toolClock` does not have. The planner's own splits are not among them. */
export function pausesOf(
  project: Project,
  { activity, mode, scheduled }: NonNullable<OutlineRow["work"]>,
  toolClock: WorkClock,
  timeline: Timeline,
): Interval[] {
  if (mode === undefined || activity.levelOfEffort || activity.actualFinish !== undefined) return [];
  const clock = clockOf(project);
  const [calendar, start] = [clock.calendarOf(mode, activity), resumeOf(clock.timesOf(scheduled))];
  let paused = 0;
  const gaps = (scheduled.interruptions ?? []).map(({ after, for: length }) => {
    paused += length;
    return { from: after + paused - length, to: after + paused };
  });
  const periods = partsOf(mode.duration + paused, undefined, gaps)
    .flatMap(({ from, to }) => calendar.intervals(calendar.add(start, from), calendar.add(start, to)))
    .map(({ from, to }) => ({
      from: Math.round(clock.momentOf(from, "start", timeline)),
      to: Math.round(clock.momentOf(to, "finish", timeline)),
    }));
  return gapsBetween(periods, toolClock);
}

/** In order, and only those that hold working time. */
export function gapsBetween(periods: readonly Interval[], clock: WorkClock): Interval[] {
  const gaps: Interval[] = [];
  let reached: number | undefined;
  for (const { from, to } of periods.toSorted((a, b) => a.from - b.from)) {
    if (reached !== undefined && clock.between(reached, from) > 0) gaps.push({ from: reached, to: from });
    reached = Math.max(reached ?? to, to);
  }
  return gaps;
}
