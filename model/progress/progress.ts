// How far a project has come. Unless its owner reports otherwise, work starts and ends as it was scheduled.

import { quote } from "../../base/text.ts";
import type { Activity, Link, Mode } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { hasBegun, isReported, type ProjectSchedule, type ScheduledActivity } from "../schedule/schedule.ts";
import { ProjectClocks } from "../time/clock/minute-clock.ts";
import { timesFrom } from "../time/early-dates.ts";
import type { Times } from "../time/own-time.ts";
import { EventError } from "./event.ts";

/** Entries of an earlier schedule, by activity, in the terms of the plan as it is now. */
export type Entries = ReadonlyMap<string, ScheduledActivity>;

/** The earliest start that a link allows a successor of this duration. */
export function startAllowedBy({ type, lag }: Link, predecessor: ScheduledActivity, duration: number): number {
  return (type[0] === "F" ? predecessor.finish : predecessor.start) + lag - (type[1] === "F" ? duration : 0);
}

/** Throws if the plan has lost an activity that has begun, or the mode in which it is still running. */
export function entriesOf(project: Project, earlier: ProjectSchedule | undefined, now: number): Entries {
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  const entries = new Map<string, ScheduledActivity>();
  const clocks = ProjectClocks.of(project);
  for (const old of earlier?.activities ?? []) {
    const activity = activities.get(old.id);
    if (clocks !== undefined && isRestated(activity, clocks.timesOf(old), clocks)) continue;
    const begun = hasBegun(old, now);
    const index = activity === undefined ? -1 : modeIndexOf(activity, old);
    const mode = activity?.modes[index];
    if (activity === undefined || mode === undefined) {
      // A plan with a data date reports its own progress, so what was only assumed of it does not count.
      if (!begun || (clocks?.time.dataDate !== undefined && !isReported(old))) continue;
      const lost = activity === undefined ? "it" : "its mode";
      throw new EventError(`activity ${quote(old.id)} began in slot ${old.start}, and the plan no longer has ${lost}`);
    }
    // A new duration in the plan holds for work that is not over, unless its owner has reported its end.
    const stays = old.finish < now || old.reportedFinish;
    const finish = stays ? old.finish : Math.max(begun ? now : 0, old.start + mode.duration);
    const number = activity.modes.length > 1 ? index + 1 : undefined;
    const place = clocks
      ? withNewDuration(activity, mode, old, stays ? undefined : begun ? now : 0, clocks)
      : { finish };
    entries.set(old.id, { ...old, name: activity.name, ...place, mode: number, modeName: mode.name });
  }
  return entries;
}

/** Whether the plan's own progress overrules what was scheduled for the activity. */
function isRestated(activity: Activity | undefined, { start, resume }: Times, { time }: ProjectClocks): boolean {
  const { actualStart, actualFinish } = activity?.dates ?? {};
  if (actualFinish !== undefined || (resume ?? start) < (time.dataDate ?? -Infinity)) return true;
  return actualStart !== undefined && (resume === undefined || actualStart !== start);
}

/** The entry's place with the mode's duration and a finish in slot `least` or later. Without `least` it stays. */
function withNewDuration(
  activity: Activity,
  mode: Mode,
  old: ScheduledActivity,
  least: number | undefined,
  clocks: ProjectClocks,
) {
  const times = clocks.timesOf(old);
  if (least === undefined || activity.levelOfEffort) return { times };
  const { finish } = timesFrom(activity, mode, times.resume ?? times.start, clocks);
  const slots = clocks.grid.slotsOf({ ...times, finish });
  return slots.finish < least
    ? finishingIn(least, times, clocks)
    : { finish: slots.finish, times: { ...times, finish } };
}

/** The work ends when the market's work in the slot before `finish` does. */
export function finishingIn(finish: number, times: Times, { grid }: ProjectClocks) {
  const end = finish === 0 ? -Infinity : Math.round(grid.timeline.closing(finish - 1));
  return { finish, times: { ...times, finish: Math.max(times.resume ?? times.start, end) } };
}

/** By name where that tells, since a new resource with a skill shifts the numbers. */
function modeIndexOf({ modes }: Activity, { mode = 1, modeName }: ScheduledActivity): number {
  if (modeName === undefined || modes[mode - 1]?.name === modeName) return mode - 1;
  return modes.findIndex(({ name }) => name === modeName);
}
