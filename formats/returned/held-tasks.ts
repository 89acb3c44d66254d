// Finds the tasks that the planner's tool, which knows nothing of the negotiation, would start too early.

import { orderByPrecedence } from "../../base/precedence.ts";
import type { PlacedProject, Placement } from "../../model/capacity/usage.ts";
import type { Activity } from "../../model/plan/activity.ts";
import { startAllowedBy } from "../../model/progress/progress.ts";
import { actualTimesOf, type ProjectClocks } from "../../model/time/clock/minute-clock.ts";
import { earlyDatesOf, earlyTimesOf, timesFrom } from "../../model/time/early-dates.ts";
import type { Times } from "../../model/time/own-time.ts";

export interface Readiness {
  /** The slot from which it could have run, if it waits. */
  readonly waitsSince?: number;
  /** The id of the predecessor that sets its dates. */
  readonly driver?: string;
  /** The link that allows it last is one to its finish. */
  readonly isDrivenAtFinish: boolean;
}

/** `bounds` are the times that each of the links allows. */
function isDrivenAtFinish(links: Activity["links"], bounds: readonly number[]): boolean {
  const latest = bounds.reduce((a, b) => Math.max(a, b), -Infinity);
  return links.some(({ type, overridden }, index) => type.endsWith("F") && !overridden && bounds[index] === latest);
}

export function readinessInSlots({ project, placements }: PlacedProject): Map<string, Readiness> {
  const scheduled = new Map(placements.map((placement) => [placement.activity.id, placement.scheduled]));
  return new Map(
    placements.map(({ activity, scheduled: { start, finish } }) => {
      const { id, links, earliestStart = 0, pinnedStart = 0, done } = activity;
      const bounds = links.map((link) => {
        const before = link.overridden ? undefined : scheduled.get(link.predecessor);
        return before === undefined ? 0 : startAllowedBy(link, before, finish - start);
      });
      const ready = bounds.reduce((a, b) => Math.max(a, b), Math.max(project.release, earliestStart, pinnedStart));
      const waitsSince = done === undefined && start > ready ? ready : undefined;
      const driver = links[bounds.indexOf(start)]?.predecessor;
      return [id, { waitsSince, driver, isDrivenAtFinish: isDrivenAtFinish(links, bounds) }];
    }),
  );
}

/** Replays the tool's forward pass, and holds each task that comes out too early at its negotiated start. */
export function readinessInOwnTime(placements: readonly Placement[], clocks: ProjectClocks): Map<string, Readiness> {
  const byId = new Map(placements.map((placement) => [placement.activity.id, placement]));
  const ordering = orderByPrecedence(placements, ({ activity }) =>
    activity.links.flatMap(({ predecessor }) => byId.get(predecessor) ?? []),
  );
  if ("cycle" in ordering) throw new Error("a scheduled project has a cycle");
  const resumeOf = ({ start, resume = start }: Times) => resume;
  /** The tool moves these as late as it can afterwards. Each one that then misses its date is held instead. */
  const floating = new Set(placements.filter(({ activity }) => activity.asLateAsPossible));

  for (;;) {
    const [readiness, computed] = [new Map<string, Readiness>(), new Map<string, Times>()];
    const timesOf = (id: string) => computed.get(id);
    const inTool = ordering.order.flatMap((placement): Activity[] => {
      const { activity, mode, scheduled } = placement;
      if (mode === undefined) return [];
      if (activity.levelOfEffort !== undefined) return [activity];
      const early = earlyTimesOf(activity, mode, timesOf, clocks);
      const negotiated = resumeOf(clocks.timesOf(scheduled));
      const isLater = actualTimesOf(activity) === undefined && negotiated > resumeOf(early);
      const isHeld = !floating.has(placement) && (isLater || activity.asLateAsPossible === true);
      computed.set(activity.id, isHeld ? timesFrom(activity, mode, negotiated, clocks) : early);
      const { links } = activity;
      const finishes = links.map((link) =>
        link.overridden
          ? -Infinity
          : earlyTimesOf({ ...activity, links: [link], dates: undefined }, mode, timesOf, clocks).finish,
      );
      const driver = links[finishes.indexOf(early.finish)]?.predecessor;
      const waitsSince = isHeld ? clocks.grid.slotOf(resumeOf(early)) : undefined;
      readiness.set(activity.id, { waitsSince, driver, isDrivenAtFinish: isDrivenAtFinish(links, finishes) });
      const dates = isHeld ? { ...activity.dates, earliestStart: negotiated } : activity.dates;
      return [{ ...activity, modes: [mode], dates, asLateAsPossible: floating.has(placement) }];
    });
    const result = floating.size === 0 ? undefined : earlyDatesOf(inTool, clocks);
    const missed = [...floating].filter(({ activity, scheduled }) => {
      const times = result?.get(activity.id)?.times;
      return times !== undefined && resumeOf(times) !== resumeOf(clocks.timesOf(scheduled));
    });
    if (missed.length === 0) return readiness;
    for (const placement of missed) floating.delete(placement);
  }
}
