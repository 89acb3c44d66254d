// The progress that a saved plan reports. It overrides what was assumed.

import { defined, itemAt } from "../../base/defined.ts";
import type { Activity } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { chooseTeam } from "../plan/teams.ts";
import { hasBegun, isReported, type ScheduledActivity } from "../schedule/schedule.ts";
import { modeOfEntry, staffedModeOf } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ProjectClock, ShareReport } from "../time/clock/project-clock.ts";
import { earlyDatesOf } from "../time/early-dates.ts";
import { startFrom } from "../time/link-rule.ts";
import { ProjectTiming } from "../time/project-timing.ts";
import { resumeOf, type Slot } from "../time/ticks.ts";
import type { Entries } from "./progress.ts";

/** By activity: its new entry, or undefined if its old one no longer holds. */
export type Corrections = ReadonlyMap<string, ScheduledActivity | undefined>;

/** `isNew` tells whether the plan says anything of an activity that the earlier schedule did not know. */
export function savedProgressOf(
  project: Project,
  entries: Entries,
  isNew: (activity: Activity) => boolean,
  now: Slot,
): Corrections {
  const clock = clockOf(project);
  const byShare = project.activities.flatMap((activity) => {
    const [entry, report] = [entries.get(activity.id), clock.shareReportOf(activity)];
    const corrected = report && isNew(activity) ? correctedByShare(activity, report, entry, now, clock) : entry;
    return corrected === entry ? [] : [[activity.id, corrected] as const];
  });
  return new Map([...workUnderWay(project, entries, isNew), ...byShare]);
}

/** The rest of work under way goes on at the data date. If a link or a date holds it up, it is negotiated instead. */
function workUnderWay(project: Project, entries: Entries, isNew: (activity: Activity) => boolean): Corrections {
  const restated = project.activities.filter((activity) => {
    const { id, actualStart, actualFinish, levelOfEffort } = activity;
    const isUnderWay = actualStart !== undefined && actualFinish === undefined && !levelOfEffort;
    return isUnderWay && (!entries.has(id) || isNew(activity));
  });
  if (restated.length === 0) return new Map();
  const [early, timing] = [earlyDatesOf(project), ProjectTiming.of(project)];
  return new Map(
    restated.map((activity) => {
      const { id, name, modes, pinnedStart, earliestStart, actualStart } = activity;
      const dated = defined(early.get(id), "an activity's early dates");
      const { mode, way } = wayOf(activity, entries.get(id), dated.mode);
      const resume = resumeOf(dated.times);
      // Without a data date, the plan itself says when the rest goes on.
      const stated = project.dataDate === undefined ? (pinnedStart ?? earliestStart) : undefined;
      const soonest = Math.max(project.release, actualStart ?? -Infinity, stated ?? -Infinity);
      if (resume > startFrom(timing.workOf(activity, itemAt(modes, dated.mode)), soonest)) return [id, undefined];
      const position = timing.clock.positionAt(timing.timesFrom(activity, mode, resume));
      return [id, { id, name, ...position, ...way, reportedStart: true }];
    }),
  );
}

/** A plan without actual dates reports progress by a pinned start that has passed, by `done`, or by a longer duration. */
function correctedByShare(
  activity: Activity,
  { done, pinnedStart }: ShareReport,
  entry: ScheduledActivity | undefined,
  now: Slot,
  clock: ProjectClock,
): ScheduledActivity | undefined {
  const { id, name, earliestStart = 0 } = activity;
  const { mode, way } = wayOf(activity, entry, 0);
  const duration = modeOfEntry(activity, { ...way, interruptions: entry?.interruptions }, clock).duration;
  const begun = entry !== undefined && hasBegun(entry, now);
  const base = entry ?? { id, name, ...way };
  const left = Math.ceil(mode.duration * (1 - done));
  const from = (start: Slot, reportedStart: boolean | undefined): ScheduledActivity => {
    const planned = start + duration;
    // Work that is partly done is still running, however long it was meant to take.
    const finish = done === 1 ? Math.min(now, planned) : done > 0 && planned <= now ? now + left : planned;
    return { ...base, start, finish, reportedStart, reportedFinish: finish !== planned || !reportedStart || undefined };
  };
  if (pinnedStart !== undefined && (pinnedStart < now || (pinnedStart === now && done > 0)))
    return from(pinnedStart, true);
  if (done > 0 && pinnedStart === undefined && !begun)
    return { ...base, start: now, finish: now + left, reportedStart: true, reportedFinish: true };
  if (!begun) return entry;
  if (!isReported(entry) && done === 0 && entry.start < (pinnedStart ?? earliestStart)) return undefined;
  const isLonger = !entry.reportedFinish && entry.finish < now && entry.start + duration > now;
  return done > 0 || isLonger ? from(entry.start, entry.reportedStart) : entry;
}

/** How work that has begun is done: as it was scheduled, or else in the mode of this index, by its first able people. */
function wayOf(activity: Activity, entry: ScheduledActivity | undefined, index: number) {
  const planned = itemAt(activity.modes, entry ? (entry.mode ?? 1) - 1 : index);
  const number = activity.modes.length > 1 ? activity.modes.indexOf(planned) + 1 : undefined;
  const people = planned.pools && (entry?.people ?? chooseTeam(planned));
  const mode = staffedModeOf(activity, { mode: number, people }) ?? planned;
  return { mode, way: { mode: number, modeName: mode.name, ...(people && { people }) } };
}
