// Work that has begun cannot move. Where that breaks a link, the schedule must say so.

import { quote } from "../../base/text.ts";
import type { PlacedProject, PlacedWork } from "../capacity/usage.ts";
import { hasMaxLags } from "../plan/project.ts";
import type { BrokenLink, ScheduledActivity } from "../schedule/schedule.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { Slot } from "../time/ticks.ts";
import { countsFromFact, keepsLink, keepsMaxLag } from "./links.ts";

export const isReportedOver = ({ reportedFinish, finish }: ScheduledActivity, now: Slot) =>
  reportedFinish === true && finish <= now;

export function brokenLinksOf(placed: PlacedWork, now: Slot): BrokenLink[] {
  return [...brokenFinishLinksOf(placed, now), ...missedMaxLagsOf(placed, now)];
}

/** Those from work that has begun, and so cannot wait for its successor, to an end that is still to come. */
function missedMaxLagsOf({ project, placements }: PlacedWork, now: Slot): BrokenLink[] {
  if (!hasMaxLags(project)) return [];
  const clock = clockOf(project);
  const byId = new Map(placements.map((each) => [each.activity.id, each]));
  return placements.flatMap(({ activity, scheduled, begun }) =>
    activity.links.flatMap((link) => {
      const before = link.overridden ? undefined : byId.get(link.predecessor);
      if (before?.mode === undefined || activity.actualFinish !== undefined) return [];
      const isPast = link.toEnd === "start" ? begun || activity.actualStart !== undefined : scheduled.finish <= now;
      if (isPast || !(begun || before.begun || countsFromFact(link, before.activity))) return [];
      const timed = { activity: before.activity, mode: before.mode, times: clock.timesOf(before.scheduled) };
      const isKept = keepsMaxLag(link, timed, clock.timesOf(scheduled), clock);
      return isKept ? [] : { activity: activity.id, predecessor: link.predecessor, maxLag: true };
    }),
  );
}

/** Those from work that is not over yet. */
function brokenFinishLinksOf({ project, placements }: PlacedWork, now: Slot): BrokenLink[] {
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
  return brokenLinksOf(placed, now).flatMap(({ activity, predecessor, maxLag }) =>
    brokenLinks.some((each) => each.activity === activity && each.predecessor === predecessor)
      ? []
      : maxLag
        ? `activity ${quote(activity)} follows ${quote(predecessor)}, which has begun, by more than its maximum lag`
        : `activity ${quote(activity)} has begun, and finishes before its link from ${quote(predecessor)} allows`,
  );
}
