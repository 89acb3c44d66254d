// How far a project has come. Unless its owner reports otherwise, work starts and ends as it was scheduled.

import { quote } from "../../base/text.ts";
import { type Activity, type ActivityDates, actualTimesOf, type Mode } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { hasBegun, isReported, type ProjectSchedule, type ScheduledActivity } from "../schedule/schedule.ts";
import { modeOfEntry, staffedModeOf } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import { ProjectTiming, type TimesOf } from "../time/project-timing.ts";
import { resumeOf, type Slot, type Tick, type Times } from "../time/ticks.ts";
import { EventError } from "./event.ts";

/** Entries of an earlier schedule, by activity, in the terms of the plan as it is now. */
export type Entries = ReadonlyMap<string, ScheduledActivity>;

/** An activity's actual times, or else those of its entry. */
export function timesIn(project: Project, entries: Entries): TimesOf {
  const [clock, byId] = [clockOf(project), new Map(project.activities.map((activity) => [activity.id, activity]))];
  return (id) => {
    const entry = entries.get(id);
    return actualTimesOf(byId.get(id) ?? {}) ?? (entry && clock.timesOf(entry));
  };
}

export interface EarlierPlan {
  readonly schedule?: ProjectSchedule;
  /** The slot in which that schedule was made, and the plan for which, if it is known. */
  readonly now?: Slot;
  readonly plan?: Project;
}

/** Throws if the plan has lost an activity that has begun, or the mode in which it is still running. */
export function entriesOf(
  project: Project,
  schedule: ProjectSchedule | undefined,
  now: Slot,
  { plan, now: madeAt = 0 }: EarlierPlan = {},
): Entries {
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  const entries = new Map<string, ScheduledActivity>();
  const timing = ProjectTiming.of(project);
  const { dataDate = -Infinity } = project;
  const isNewDataDate = plan ? plan.dataDate !== project.dataDate : dataDate >= timing.clock.startOf(madeAt + 1);
  const oldModes = new Map(plan?.activities.map(({ id, modes }) => [id, modes]));
  for (const entry of schedule?.activities ?? []) {
    const activity = activities.get(entry.id);
    // A report can reach back before the data date, and holds until the plan has a later one.
    const since = entry.reportedStart && !isNewDataDate ? -Infinity : dataDate;
    if (isRestated(activity ?? {}, timing.clock.timesOf(entry), since)) continue;
    // A new duration in the plan replaces an overrun.
    const [was, is] = [oldModes.get(entry.id), activity?.modes].map((modes) => modes?.[0]?.duration);
    const old = entry.overrun && (was ?? is) !== is ? { ...entry, overrun: undefined } : entry;
    const begun = hasBegun(old, now);
    const way = activity && wayIn(activity, old);
    if (activity === undefined || way === undefined) {
      // A plan with a data date reports its own progress, so what was only assumed of it does not count.
      if (!begun || (project.dataDate !== undefined && !isReported(old))) continue;
      const lost = activity === undefined ? "it" : "its mode";
      throw new EventError(`activity ${quote(old.id)} began in slot ${old.start}, and the plan no longer has ${lost}`);
    }
    // A new duration in the plan holds for work that is not over, unless its owner has reported its end.
    const stays = old.finish < now || old.reportedFinish || activity.levelOfEffort;
    const end = stays
      ? endAt(old.finish, timing.clock.timesOf(old), timing.clock)
      : newEndOf(activity, modeOfEntry(activity, { ...old, ...way }, timing.clock), old, begun ? now : 0, timing);
    entries.set(old.id, { ...old, name: activity.name, ...end, ...way });
  }
  return entries;
}

/** Whether the plan's own progress overrules what was scheduled for the activity. */
function isRestated({ actualStart, actualFinish }: ActivityDates, times: Times, dataDate: Tick): boolean {
  if (actualFinish !== undefined || resumeOf(times) < dataDate) return true;
  return actualStart !== undefined && (times.resume === undefined || actualStart !== times.start);
}

/** The fields of an entry that say when it ends. */
type Ending = Pick<ScheduledActivity, "finish" | "times">;

const endAt = (finish: Slot, times: Times, clock: ProjectClock): Ending => ({
  finish,
  times: clock.positionAt(times).times,
});

/** The entry's end with the mode's duration, but not before the slot `least`. */
function newEndOf(activity: Activity, mode: Mode, old: ScheduledActivity, least: Slot, timing: ProjectTiming): Ending {
  const times = timing.clock.timesOf(old);
  const end = timing.clock.positionAt({ ...times, finish: timing.timesFrom(activity, mode, resumeOf(times)).finish });
  return end.finish < least ? finishingIn(least, times, timing.clock) : { finish: end.finish, times: end.times };
}

/** The work ends when the market's work in the slot before `finish` does. */
export function finishingIn(finish: Slot, times: Times, clock: ProjectClock): Ending {
  const end = finish === 0 ? -Infinity : clock.tickOf(finish, "finish");
  return endAt(finish, { ...times, finish: Math.max(resumeOf(times), end) }, clock);
}

/** The entry's mode and people in the plan's terms. Names go first, since a new resource with a skill shifts the numbers. */
export function wayIn(activity: Activity, entry: ScheduledActivity): Partial<ScheduledActivity> | undefined {
  const { modes } = activity;
  const { mode = 1, modeName } = entry;
  const { name, team } = staffedModeOf(activity, entry) ?? {};
  const isSame = modeName === undefined || modes[mode - 1]?.name === modeName;
  const index = team?.mode ?? (isSame ? mode - 1 : modes.findIndex((each) => each.name === modeName));
  const found = modes[index];
  if (found === undefined || (found.pools && !team)) return undefined;
  return {
    mode: modes.length > 1 ? index + 1 : undefined,
    modeName: team ? name : found.name,
    ...((team || entry.people) && { people: team?.people }),
    ...(entry.interruptions && !activity.interruptible && { interruptions: undefined }),
  };
}
