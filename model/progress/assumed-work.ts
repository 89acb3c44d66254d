// Work that is only assumed to have run as scheduled, beside a plan that may have changed in any way since.
import { defined } from "../../base/defined.ts";
import { bookingsOfWork } from "../capacity/bookings.ts";
import { addEnvelopes, profileIn } from "../capacity/envelope.ts";
import { combine, type Profile, periodsAbove, useOf } from "../capacity/profile.ts";
import { keepsLink } from "../check/links.ts";
import { MAX_UNITS } from "../limits.ts";
import { type Activity, actualTimesOf, orderByLinks } from "../plan/activity.ts";
import type { Link } from "../plan/link.ts";
import { matchTasks } from "../plan/plan-changes.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Project } from "../plan/project.ts";
import type { Resource } from "../plan/resource.ts";
import { hasBegun, isReported, type Schedule, type ScheduledActivity } from "../schedule/schedule.ts";
import { modeOfEntry } from "../schedule/scheduled-mode.ts";
import { unhinderedSchedule } from "../time/early-dates.ts";
import { latestOf, ProjectTiming } from "../time/project-timing.ts";
import { resumeOf, type Slot } from "../time/ticks.ts";
import { type Entries, timesIn } from "./progress.ts";
import { reportedUseOf } from "./reported-use.ts";

/** What reported work has left of the shared resources that it used. It binds the work that was to start from `since` on. */
export interface Room {
  readonly since: Slot;
  readonly free: ReadonlyMap<string, Profile>;
}

export function roomBesideReports({ projects, resources }: Portfolio, earlier: Schedule, now: Slot): Room {
  const uses = projects.map((project) => {
    const begun = project.activities.filter(({ actualStart }) => actualStart !== undefined);
    const places = begun.length > 0 ? unhinderedSchedule(project) : undefined;
    const known = matchTasks(
      earlier.projects.find(({ id }) => id === project.id)?.activities ?? [],
      project.activities,
    );
    const work = begun.map((activity) => {
      const place = defined(places?.get(activity.id), "an activity's place");
      // What the earlier schedule knew of it is no news.
      const start = Math.max(place.start, known.get(activity)?.resume ?? 0);
      return { activity, mode: activity.modes[0], scheduled: { ...place, start } };
    });
    return reportedUseOf(project, work, now);
  });
  const used = uses.reduce(addEnvelopes, []);
  const freeOf = ({ id, capacity }: Resource) =>
    combine(capacity, profileIn(used, id), (has, taken) => (taken > 0 ? Math.max(0, has - taken) : MAX_UNITS));
  return { since: earlier.now ?? 0, free: new Map(resources.map((resource) => [resource.id, freeOf(resource)])) };
}

/**
 * Assumed work gets the plan's longer durations and later dates, waits where reported work had its resource, and pushes
 * the assumed work behind it. What is pushed to the current slot has not begun, and loses its entry. So does work under
 * way of which the plan has a newer report.
 */
export function asPlanAllows(project: Project, scheduled: Entries, now: Slot, room: Room): Entries {
  const entries = new Map(scheduled);
  const timing = ProjectTiming.of(project);
  const { clock } = timing;
  const timesOf = timesIn(project, entries);
  const underWay = new Set(project.activities.filter(isUnderWay).map(({ id }) => id));

  const corrected = (activity: Activity, entry: ScheduledActivity): ScheduledActivity | undefined => {
    const [mode, times] = [modeOfEntry(activity, entry, clock), clock.timesOf(entry)];
    const startAfter = (links: readonly Link[]) =>
      Math.max(resumeOf(times), latestOf(timing.startBoundsOf({ ...activity, links }, mode, timesOf)).start);
    if (isUnderWay(activity)) {
      const isSame = timing.timesFrom(activity, mode, startAfter([])).finish === times.finish;
      const goesOn = activity.pinnedStart !== undefined && now > 0 && entry.resume === now;
      return isSame || entry.reportedFinish ? { ...entry, ...(goesOn && { reportedStart: true }) } : undefined;
    }
    if (!hasBegun(entry, now) || isReported(entry) || clock.shareReportOf(activity)?.done) return entry;
    if (times.start < (project.dataDate ?? -Infinity)) return undefined;

    // A link that the schedule did not keep is new. It stops work that is running, but undoes none that is over.
    const binds = (link: Link) => {
      const before = scheduled.get(link.predecessor);
      if (link.overridden || link.toEnd === "finish" || underWay.has(link.predecessor)) return false;
      if (before && keepsLink(link, clock.timesOf(before), { activity, mode, times }, clock)) return true;
      return entry.finish > now && (link.fromEnd === "finish" || before === undefined);
    };
    const links = activity.links.filter(binds);
    if (links.some(({ predecessor }) => timesOf(predecessor) === undefined)) return undefined;
    const later = timing.timesFrom(activity, mode, startAfter(links));
    const isSame = later.start === times.start && later.finish <= times.finish;
    let pushed = isSame ? entry : { ...entry, ...clock.positionAt(later) };
    while (hasBegun(pushed, now)) {
      const [taken] = [...bookingsOfWork(project, [{ activity, mode, scheduled: pushed }])].flatMap(([id, periods]) =>
        periodsAbove(useOf(periods), room.free.get(id) ?? [MAX_UNITS]),
      );
      if (taken === undefined || entry.start < room.since) return pushed;
      pushed = { ...entry, ...clock.positionAt(timing.timesFrom(activity, mode, clock.startOf(taken.to))) };
    }
    return undefined;
  };

  for (const activity of orderByLinks(project.activities)) {
    const entry = scheduled.get(activity.id);
    if (entry === undefined || activity.levelOfEffort || actualTimesOf(activity)) continue;
    const next = corrected(activity, entry);
    if (next === undefined) entries.delete(activity.id);
    else entries.set(activity.id, next);
  }
  return entries;
}

const isUnderWay = ({ actualStart, actualFinish }: Activity) => actualStart !== undefined && actualFinish === undefined;
