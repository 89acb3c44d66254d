// Where a project's work stands: what its owner has reported, and for the rest what the schedule lets one assume.

import { keepsLink } from "../check/links.ts";
import { type Activity, actualTimesOf, orderByLinks, PROGRESS_DATES } from "../plan/activity.ts";
import type { Link } from "../plan/link.ts";
import type { Project } from "../plan/project.ts";
import { hasBegun, isReported, type ScheduledActivity } from "../schedule/schedule.ts";
import { modeOfEntry } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { Slot } from "../time/ticks.ts";
import { type ProgressEvent, RepeatedEvent } from "./event.ts";
import { type EarlierPlan, type Entries, entriesOf, timesIn } from "./progress.ts";
import { reportedEntry } from "./progress-event.ts";
import { savedProgressOf } from "./saved-progress.ts";

export interface KnownProgress {
  readonly entries: Entries;
  /** Whether a report of this attempt is about the past. */
  readonly isLate: boolean;
}

/** Throws `EventError`, and `RepeatedEvent` if all the reports are known already. */
export function knownProgress(
  project: Project,
  earlier: EarlierPlan,
  now: Slot,
  reports: readonly ProgressEvent[],
): KnownProgress {
  const entries = new Map(entriesOf(project, earlier.schedule, now, earlier));
  // The first plan of a market has no past.
  if (earlier.schedule === undefined && now === 0 && reports.length === 0) return { entries, isLate: false };
  for (const entry of entries.values()) {
    // After the clock has gone back, what was reported of later slots has not happened.
    if (entry.resume === undefined && isReported(entry) && !hasBegun(entry, now))
      entries.set(entry.id, { ...entry, reportedStart: undefined, reportedFinish: undefined });
    else if (entry.reportedFinish && now < (earlier.now ?? 0) && (entry.resume ?? -1) >= now) entries.delete(entry.id);
  }
  const isNew = newsIn(project, earlier, now);
  const saved = savedProgressOf(project, entries, isNew, now);
  const restated = (earlier.schedule?.activities ?? []).flatMap(({ id }) => (entries.has(id) ? [] : id));
  const edited = project.activities.filter(isNew).map(({ id }) => id);
  const changed = new Set([...(earlier.plan === project ? [] : restated), ...edited, ...saved.keys()]);
  for (const [id, entry] of saved) {
    if (entry === undefined) entries.delete(id);
    else entries.set(id, entry);
  }
  // Until it goes on, the rest of work under way can still wait for another project.
  for (const { id, awaits } of project.activities) {
    const entry = entries.get(id);
    if (awaits?.length && entry?.resume !== undefined && entry.resume > now)
      entries.set(id, { ...entry, reportedStart: undefined });
  }
  let isLate = saved.size > 0 || project.activities.some((each) => actualTimesOf(each) !== undefined && isNew(each));
  let repeats = 0;
  for (const event of reports) {
    try {
      const entry = reportedEntry(project, entries, event, now);
      isLate ||= "slot" in event && event.slot !== undefined;
      isLate ||= event.kind !== "start" && Number(entries.get(entry.id)?.finish) < now;
      entries.set(entry.id, entry);
      changed.add(entry.id);
    } catch (error) {
      if (!(error instanceof RepeatedEvent) || ++repeats === reports.length) throw error;
    }
  }
  dropContradicted(project, entries, changed, now);
  return { entries, isLate };
}

/** Without the earlier plan to compare with, only progress that cannot be an old pin counts as new. */
function newsIn(
  project: Project,
  { plan, now: madeAt = 0, schedule }: EarlierPlan,
  now: Slot,
): (activity: Activity) => boolean {
  if (plan === project) return () => false;
  const clock = clockOf(project);
  const shares = new Map(schedule?.activities.map(({ id, done }) => [id, done]));
  if (plan === undefined || schedule === undefined)
    return (activity) => {
      const { done = 0, pinnedStart = -1 } = clock.shareReportOf(activity) ?? {};
      return (done > 0 && done !== shares.get(activity.id)) || (pinnedStart >= madeAt && pinnedStart < now);
    };
  const progressOf = (activity: Activity) =>
    String([
      activity.modes.map(({ duration }) => duration),
      PROGRESS_DATES.map((field) => activity[field]),
      activity.done,
    ]);
  const before = new Map(plan.activities.map((activity) => [activity.id, progressOf(activity)]));
  return (activity) => before.get(activity.id) !== progressOf(activity);
}

/** Work that was only assumed to have begun has not, if it comes after a corrected activity that rules that out. */
function dropContradicted(
  project: Project,
  entries: Map<string, ScheduledActivity>,
  changed: Set<string>,
  now: Slot,
): void {
  if (changed.size === 0) return;
  const [clock, timesOf] = [clockOf(project), timesIn(project, entries)];
  const allows = (link: Link, activity: Activity, entry: ScheduledActivity) => {
    const times = timesOf(link.predecessor);
    const mode = modeOfEntry(activity, entry, clock);
    return times !== undefined && keepsLink(link, times, { activity, mode, times: clock.timesOf(entry) }, clock);
  };
  for (const activity of orderByLinks(project.activities)) {
    const entry = entries.get(activity.id);
    if (entry === undefined || isReported(entry) || !hasBegun(entry, now)) continue;
    const links = activity.links.filter(({ predecessor, overridden }) => !overridden && changed.has(predecessor));
    if (links.every((link) => allows(link, activity, entry))) continue;
    entries.delete(activity.id);
    changed.add(activity.id);
  }
}
