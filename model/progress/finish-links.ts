// Links to the finish of fixed work. That work cannot wait for them, so the work around it must.

import { itemAt } from "../../base/defined.ts";
import { isReportedOver } from "../check/running-work.ts";
import { type Activity, actualTimesOf, orderByLinks } from "../plan/activity.ts";
import type { Link } from "../plan/link.ts";
import type { Project } from "../plan/project.ts";
import { modeOfEntry } from "../schedule/scheduled-mode.ts";
import { finishFrom, startBefore } from "../time/link-rule.ts";
import { ProjectTiming } from "../time/project-timing.ts";
import { resumeOf, type Slot } from "../time/ticks.ts";
import type { Entries } from "./progress.ts";

/** The predecessor of such a link gets a soft deadline that keeps it. What follows the finish also follows the link. */
export function withFinishLinks(project: Project, fixed: Entries, now: Slot): Activity[] {
  const timing = ProjectTiming.of(project);
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  const isOver = (id: string) => (fixed.get(id)?.finish ?? Infinity) <= now;
  /** By fixed activity: the links that its finish waits for. */
  const awaited = new Map<string, Link[]>();
  const passedOn = (link: Link): Link[] =>
    (link.fromEnd === "finish" && !link.overridden ? (awaited.get(link.predecessor) ?? []) : []).map((first) => ({
      ...first,
      toEnd: link.toEnd,
      lag: first.lag + link.lag,
      calendar: (link.lag === 0 ? first : link).calendar,
      implied: true,
    }));

  for (const activity of orderByLinks(project.activities)) {
    const entry = fixed.get(activity.id);
    if (entry === undefined) {
      const passed = activity.links.flatMap(passedOn);
      if (passed.length > 0) activities.set(activity.id, { ...activity, links: [...activity.links, ...passed] });
    } else if (actualTimesOf(activity) === undefined && !isReportedOver(entry, now)) {
      const own = activity.links.filter(({ toEnd, overridden }) => toEnd === "finish" && !overridden);
      const links = [...own, ...own.flatMap(passedOn)].filter(({ predecessor }) => !isOver(predecessor));
      awaited.set(activity.id, links);
      const times = timing.clock.timesOf(entry);
      const { calendar } = timing.workOf(activity, modeOfEntry(activity, entry, timing.clock));
      const resume = resumeOf(times);
      const successor = { calendar, duration: calendar.between(resume, times.finish) };
      for (const link of links) {
        const before = activities.get(link.predecessor);
        if (before === undefined || fixed.has(before.id)) continue;
        const work = timing.workOf(before, itemAt(before.modes, 0));
        const due = finishFrom(work, startBefore(timing.linkOf(link), work, successor, resume));
        activities.set(before.id, { ...before, due: Math.min(before.due ?? Infinity, due) });
      }
    }
  }
  return [...activities.values()];
}
