// The activities that are left to negotiate once some work is fixed.

import { periodsOfDemand } from "../capacity/bookings.ts";
import type { Activity } from "../plan/activity.ts";
import { spentOn } from "../plan/budget.ts";
import type { Project } from "../plan/project.ts";
import { actualTimesOf, type ProjectClocks } from "../time/clock/minute-clock.ts";
import { type Entries, startAllowedBy } from "./progress.ts";

/** It stands for the end of the fixed work. No user's id is empty. */
const END_OF_FIXED_WORK = "";

/** Fixed activities are left out, and their links become earliest starts. */
export function remainderInSlots(
  project: Project,
  fixed: Entries,
  now: number,
): Pick<Project, "activities" | "budgets"> {
  const activities = project.activities
    .filter(({ id }) => !fixed.has(id))
    .map((activity): Activity => {
      const shortest = activity.modes.reduce((least, { duration }) => Math.min(least, duration), Infinity);
      const earliestStart = activity.links.reduce((slot, link) => {
        const before = link.overridden ? undefined : fixed.get(link.predecessor);
        return before === undefined ? slot : Math.max(slot, startAllowedBy(link, before, shortest));
      }, activity.earliestStart ?? 0);
      const links = activity.links.filter(({ predecessor }) => !fixed.has(predecessor));
      // A pin that has passed, as that of work which starts again, cannot bind any more.
      const pinnedStart = (activity.pinnedStart ?? now) < now ? undefined : activity.pinnedStart;
      return { ...activity, links, earliestStart, pinnedStart };
    });
  const finish = [...fixed.values()].reduce((last, entry) => Math.max(last, entry.finish), 0);
  if (finish > Math.max(now, project.release) && activities.every(({ earliestStart = 0 }) => earliestStart < finish))
    activities.push({ id: END_OF_FIXED_WORK, modes: [{ duration: 0, demands: [] }], links: [], earliestStart: finish });
  const budgets = project.budgets?.map((budget) => ({
    ...budget,
    amount: project.activities.reduce((left, { id, modes }) => {
      const entry = fixed.get(id);
      return entry === undefined ? left : left - spentOn(budget, modes[(entry.mode ?? 1) - 1]?.spends);
    }, budget.amount),
  }));
  return { activities, budgets };
}

/** Fixed activities stay in the project as if they were finished, so that links and levels of effort count from them. */
export function remainderInOwnTime(
  project: Project,
  fixed: Entries,
  earlier: Entries,
  now: number,
  clocks: ProjectClocks,
): Pick<Project, "activities" | "time"> {
  const { time, grid } = clocks;
  const release = now === 0 ? time.release : Math.max(time.release, grid.startOf(now));
  const activities = project.activities.map((activity): Activity => {
    if (actualTimesOf(activity) !== undefined) return activity;
    const entry = fixed.get(activity.id);
    if (entry !== undefined) {
      const { start, finish } = clocks.timesOf(entry);
      const index = (entry.mode ?? 1) - 1;
      const modes = activity.modes.slice(index, index + 1);
      return { ...activity, modes, dates: { actualStart: start, actualFinish: finish } };
    }
    const dates = { ...activity.dates };
    const [first] = activity.modes;
    // A pin that has passed, as that of work which starts again, cannot bind any more.
    if (first && dates.pinnedStart !== undefined && clocks.ofMode(first).nextStart(dates.pinnedStart) < release)
      dates.pinnedStart = undefined;
    const old = earlier.get(activity.id);
    if (activity.levelOfEffort && old !== undefined && old.start < now) dates.actualStart ??= clocks.timesOf(old).start;
    // Finished work has no time at which it resumes, so a link that counts from there becomes a date.
    for (const link of activity.links.filter(({ wait, overridden }) => wait?.fromResume && !overridden)) {
      const before = fixed.get(link.predecessor);
      const key = link.type[1] === "F" ? "earliestFinish" : "earliestStart";
      if (before) dates[key] = Math.max(dates[key] ?? -Infinity, clocks.boundOf(link, clocks.timesOf(before)));
    }
    return { ...activity, dates, pinnedStart: dates.pinnedStart === undefined ? undefined : activity.pinnedStart };
  });
  const fixedUse = project.activities.flatMap((activity) => {
    const entry = fixed.get(activity.id);
    const mode = entry && entry.finish > now ? activity.modes[(entry.mode ?? 1) - 1] : undefined;
    if (entry === undefined || mode === undefined) return [];
    return mode.demands.flatMap((demand) =>
      periodsOfDemand(activity, mode, demand, clocks.timesOf(entry), clocks)
        .map(({ from, to }) => ({
          resource: demand.resource,
          units: demand.units,
          from: Math.max(from, grid.startOf(now)),
          to,
        }))
        .filter(({ from, to }) => to > from),
    );
  });
  return { activities, time: { ...time, release, fixedUse } };
}

/** Work that was scheduled after a freeze window may not move into it. */
export function keptOutOfWindow(
  remainder: Project,
  earlier: Entries,
  until: number,
  clocks: ProjectClocks | undefined,
): Project {
  const activities = remainder.activities.map((activity): Activity => {
    const { id, dates, pinnedStart, earliestStart = 0, levelOfEffort } = activity;
    const entry = earlier.get(id);
    const isFree = pinnedStart === undefined && levelOfEffort === undefined && actualTimesOf(activity) === undefined;
    if (entry === undefined || (entry.resume ?? entry.start) < until || !isFree) return activity;
    if (clocks === undefined) return { ...activity, earliestStart: Math.max(earliestStart, until) };
    // A milestone at the very end of the window counts in the slot after it.
    const { start, resume = start } = clocks.timesOf(entry);
    const bound = Math.min(resume, clocks.grid.startOf(until));
    return { ...activity, dates: { ...dates, earliestStart: Math.max(dates?.earliestStart ?? -Infinity, bound) } };
  });
  return { ...remainder, activities };
}
