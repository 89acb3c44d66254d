// Work that has begun cannot move, but it still cannot finish before a link to its finish allows.

import { quote } from "../../base/text.ts";
import type { PlacedProject, PlacedWork } from "../capacity/usage.ts";
import type { BrokenLink, ScheduledActivity } from "../schedule/schedule.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { Slot } from "../time/ticks.ts";
import { keepsLink } from "./links.ts";

export const isReportedOver = ({ reportedFinish, finish }: ScheduledActivity, now: Slot) =>
  reportedFinish === true && finish <= now;

/** Those from work that is not over yet. */
export function brokenLinksOf({ project, placements }: PlacedWork, now: Slot): BrokenLink[] {
  const clock = clockOf(project);
  const entries = new Map(placements.map(({ scheduled }) => [scheduled.id, scheduled]));
  return placements.flatMap(({ activity, mode, scheduled, begun }) => {
    if (!begun || !mode || activity.actualFinish !== undefined || isReportedOver(scheduled, now)) return [];
    return activity.links.flatMap((link) => {
      const before = link.toEnd === "finish" && !link.overridden ? entries.get(link.predecessor) : undefined;
      if (before === undefined || before.finish <= now) return [];
      const isKept = keepsLink(link, clock.timesOf(before), { activity, mode, times: clock.timesOf(scheduled) }, clock);
      return isKept ? [] : { activity: activity.id, predecessor: before.id };
    });
  });
}

export function brokenLinksNamed(placed: PlacedProject, now: Slot): string[] {
  const { brokenLinks = [] } = placed.schedule;
  return brokenLinksOf(placed, now).flatMap(({ activity, predecessor }) =>
    brokenLinks.some((each) => each.activity === activity && each.predecessor === predecessor)
      ? []
      : `activity ${quote(activity)} has begun, and finishes before its link from ${quote(predecessor)} allows`,
  );
}
