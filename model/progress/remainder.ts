// What is left to negotiate of a project once some of its work is fixed.

import { itemAt } from "../../base/defined.ts";
import { periodsOfDemand } from "../capacity/bookings.ts";
import { subtract } from "../capacity/profile.ts";
import { useOf } from "../capacity/usage.ts";
import { type Activity, actualTimesOf } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { lastFinishOf, type ScheduledActivity } from "../schedule/schedule.ts";
import { modeOfEntry, staffedModeOf } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import { startFrom } from "../time/link-rule.ts";
import { latestOf, ProjectTiming } from "../time/project-timing.ts";
import { resumeOf, type Slot } from "../time/ticks.ts";
import { withFinishLinks } from "./finish-links.ts";
import { type Entries, timesIn } from "./progress.ts";

/** It stands for the end of the fixed work. No user's id is empty. */
const END_OF_FIXED_WORK = "";

/** Fixed activities stay in the project as if they were finished, so that links and levels of effort count from them. */
export function remainderOf(project: Project, fixed: Entries, earlier: Entries, now: Slot): Project {
  const timing = ProjectTiming.of(project);
  const { clock } = timing;
  const release = Math.max(project.release, clock.floorOf(now));
  const fixedUse: NonNullable<Project["fixedUse"]>[number][] = [];

  const asFinished = (activity: Activity, entry: ScheduledActivity): Activity => {
    const [mode, times] = [modeOfEntry(activity, entry, clock), clock.timesOf(entry)];
    for (const demand of entry.finish > now ? mode.demands : []) {
      for (const period of periodsOfDemand(activity, mode, demand, times, clock)) {
        const from = Math.max(period.from, clock.startOf(now));
        if (period.to > from) fixedUse.push({ resource: demand.resource, units: demand.units, from, to: period.to });
      }
    }
    const dates = { pinnedStart: undefined, deadline: undefined, actualStart: times.start, actualFinish: times.finish };
    return { ...activity, modes: [mode], ...dates };
  };

  const stillOpen = (activity: Activity): Activity => {
    const { id, modes, links, pinnedStart, levelOfEffort, piece } = activity;
    let open = activity;
    // A pin that has passed, as that of work which starts again, cannot bind any more.
    if (pinnedStart !== undefined && startFrom(timing.workOf(activity, itemAt(modes, 0)), pinnedStart) < release)
      open = { ...open, pinnedStart: undefined };
    // The rest of work under way that has lost its capacity goes on as soon as it can.
    else if (
      pinnedStart !== undefined &&
      activity.actualStart !== undefined &&
      now > 0 &&
      clock.slotOf(pinnedStart) <= now &&
      earlier.get(id)?.reportedStart
    )
      open = { ...open, pinnedStart: undefined, earliestStart: pinnedStart };
    // All pieces of an activity are done in one way.
    const first = piece && fixed.get(piece.of);
    const own = first && staffedModeOf(activity, first);
    if (own !== undefined) open = { ...open, modes: [{ ...own, pools: undefined, team: undefined }] };
    const old = earlier.get(id);
    if (levelOfEffort && old !== undefined && old.start < now)
      open = { ...open, actualStart: open.actualStart ?? clock.timesOf(old).start };
    // Finished work has no time at which it resumes, so a link that counts from there becomes a date.
    for (const link of links) {
      const before = link.fromResume && !link.overridden ? fixed.get(link.predecessor) : undefined;
      if (before !== undefined) open = timing.heldBy(open, link, clock.timesOf(before));
    }
    return open;
  };

  const activities = withFinishLinks(project, fixed, now).map((activity) => {
    const entry = fixed.get(activity.id);
    return actualTimesOf(activity) ? activity : entry ? asFinished(activity, entry) : stillOpen(activity);
  });
  const remainder = { ...project, release, activities, fixedUse };
  const fillsSlots = fixed.size > 0 && [...fixed.values()].every(({ times }) => times === undefined);
  return fillsSlots ? inWholeSlots(remainder, fixed) : remainder;
}

/**
 * Fixed work that fills whole slots can be put in terms that need no knowledge of the past: what it uses comes off the
 * local capacity, its links become earliest starts, and a milestone marks its end.
 */
function inWholeSlots({ fixedUse = [], ...project }: Project, fixed: Entries): Project {
  const [timing, timesOf] = [ProjectTiming.of(project), timesIn(project, fixed)];
  const activities = project.activities.map((activity): Activity => {
    if (fixed.has(activity.id)) return { ...activity, links: [], earliestStart: undefined };
    const shortest = itemAt(timing.clock.modesToTry(activity.modes), 0);
    const { start } = latestOf(timing.startBoundsOf({ ...activity, pinnedStart: undefined }, shortest, timesOf));
    const links = activity.links.filter(({ predecessor, maxLag }) => !fixed.has(predecessor) || maxLag !== undefined);
    return { ...activity, links, earliestStart: start };
  });
  const end = timing.clock.startOf(lastFinishOf([...fixed.values()]));
  if (activities.every(({ earliestStart = 0 }) => earliestStart < end))
    activities.push({ id: END_OF_FIXED_WORK, modes: [{ duration: 0, demands: [] }], links: [], earliestStart: end });
  const resources = project.resources.map((resource) => {
    const periods = fixedUse.flatMap(({ resource: id, from, to, units }) =>
      id === resource.id ? { from, to, value: units } : [],
    );
    return { ...resource, capacity: subtract(resource.capacity, useOf(periods)) };
  });
  return { ...project, activities, resources };
}

/** Work that was scheduled after a freeze window may not move into it. */
export function keptOutOfWindow(remainder: Project, earlier: Entries, until: Slot): Project {
  const clock = clockOf(remainder);
  const activities = remainder.activities.map((activity): Activity => {
    const { id, pinnedStart, earliestStart = -Infinity, levelOfEffort, actualFinish } = activity;
    const entry = earlier.get(id);
    const isFree = pinnedStart === undefined && levelOfEffort === undefined && actualFinish === undefined;
    if (entry === undefined || (entry.resume ?? entry.start) < until || !isFree) return activity;
    // A milestone at the very end of the window counts in the slot after it.
    const bound = Math.min(resumeOf(clock.timesOf(entry)), clock.startOf(until));
    return { ...activity, earliestStart: Math.max(earliestStart, bound) };
  });
  return { ...remainder, activities };
}
