// How far a project has come. Unless its owner reports otherwise, work starts and ends as it was scheduled.

import type { Activity, Link, Mode } from "./activity.ts";
import { minuteText } from "./dates.ts";
import { earlyTimesOf, timesFrom } from "./early-dates.ts";
import { EventError, type ProjectEvent, RepeatedEvent } from "./event.ts";
import { MAX_SLOT } from "./limits.ts";
import type { Times } from "./own-time.ts";
import type { Project } from "./project.ts";
import { actualTimesOf, ProjectClocks } from "./project-clocks.ts";
import { hasBegun, type ProjectSchedule, type ScheduledActivity } from "./schedule.ts";
import { quote } from "./text.ts";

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
      if (!begun) continue;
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
function finishingIn(finish: number, times: Times, { grid }: ProjectClocks) {
  const end = finish === 0 ? -Infinity : Math.round(grid.timeline.closing(finish - 1));
  return { finish, times: { ...times, finish: Math.max(times.resume ?? times.start, end) } };
}

/** By name where that tells, since a new resource with a skill shifts the numbers. */
function modeIndexOf({ modes }: Activity, { mode = 1, modeName }: ScheduledActivity): number {
  if (modeName === undefined || modes[mode - 1]?.name === modeName) return mode - 1;
  return modes.findIndex(({ name }) => name === modeName);
}

type Report = Extract<ProjectEvent, { activity: string }>;

/** The entries with what the owner reports of one activity. */
export function withReport(project: Project, entries: Entries, report: Report, now: number): Entries {
  const byId = (wanted: string) => project.activities.find(({ id }) => id === wanted);
  const activity = byId(report.activity);
  const clocks = ProjectClocks.of(project);
  const entry = entries.get(report.activity);
  const subject = `activity ${quote(report.activity)}`;
  if (activity === undefined) throw new EventError(`the plan has no ${subject}`);
  if (entry === undefined) throw new EventError(`${subject} is in no committed schedule`);
  const begun = hasBegun(entry, now);
  const put = (changes: Partial<ScheduledActivity>) => new Map(entries).set(entry.id, { ...entry, ...changes });

  if (report.kind === "start") {
    if (entry.reportedStart && entry.start === now) throw new RepeatedEvent();
    if (entry.reportedStart || entry.reportedFinish || (begun && entry.finish <= now))
      throw new EventError(`${subject} began in slot ${entry.start} already`);
    const duration = entry.finish - entry.start;
    const mode = activity.modes[(entry.mode ?? 1) - 1];
    if (clocks && mode) {
      const timesOf = (id: string) => {
        const before = entries.get(id);
        return before && clocks.timesOf(before);
      };
      const early = earlyTimesOf(activity, mode, (id) => actualTimesOf(byId(id) ?? {}) ?? timesOf(id), clocks);
      const times = timesFrom(activity, mode, Math.max(early.resume ?? early.start, clocks.grid.startOf(now)), clocks);
      const slots = clocks.grid.slotsOf(times);
      if ((slots.resume ?? slots.start) > now)
        throw new EventError(
          `${subject} cannot start before ${minuteText(times.resume ?? times.start)}, by its links, dates and calendar`,
        );
      return put({ ...slots, times, reportedStart: true });
    }
    const bound = Math.max(project.release, activity.earliestStart ?? 0);
    if (bound > now) throw new EventError(`${subject} may not start before slot ${bound}`);
    for (const link of activity.links.filter(({ overridden }) => !overridden)) {
      const before = entries.get(link.predecessor);
      if (before === undefined || !isUnderWay(before, now) || startAllowedBy(link, before, duration) > now)
        throw new EventError(`${subject} cannot start in slot ${now}, as it waits for ${quote(link.predecessor)}`);
    }
    return put({ start: now, finish: now + duration, reportedStart: true });
  }

  if (!begun) throw new EventError(`${subject} has not begun by slot ${now}`);
  if (entry.finish < now) throw new EventError(`${subject} finished in slot ${entry.finish} already`);
  if (report.kind === "finish" && entry.finish === now && entry.reportedFinish) throw new RepeatedEvent();
  const finish = report.kind === "overrun" ? entry.finish + report.by : now;
  if (finish > MAX_SLOT)
    throw new EventError(`${subject} would run until slot ${finish}, and the limit is ${MAX_SLOT}`);
  return put({ ...(clocks ? finishingIn(finish, clocks.timesOf(entry), clocks) : { finish }), reportedFinish: true });
}

/** A milestone of the current slot holds nothing up. */
function isUnderWay(entry: ScheduledActivity, now: number): boolean {
  return hasBegun(entry, now) || entry.finish === now;
}
