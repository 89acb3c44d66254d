// Finds the tasks that the planner's tool, which knows nothing of the negotiation, would start too early.

import { type Activity, type Mode, orderByLinks } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import { earlyDatesOf } from "../../model/time/early-dates.ts";
import { ProjectTiming } from "../../model/time/project-timing.ts";
import { resumeOf, type Times } from "../../model/time/ticks.ts";
import type { PlacementInTool } from "./in-tool.ts";

export interface TaskInTool {
  /** It needs a constraint to stay at its negotiated start. */
  readonly isHeld: boolean;
  /** The id of the predecessor that sets its dates. */
  readonly driver?: string;
  /** The link that allows it last is one to its finish. */
  readonly isDrivenAtFinish: boolean;
}

/**
 * Replays the tool's forward pass, and holds each task that comes out too early. `project` is as the tool has it.
 * With `usesTotalFloat`, work that is as late as possible pushes its successors to their late dates.
 */
export function tasksInTool(
  project: Project,
  placements: readonly PlacementInTool[],
  usesTotalFloat: boolean,
): Map<string, TaskInTool> {
  const timing = ProjectTiming.of(project);
  const { clock } = timing;
  const byId = new Map(placements.map((placement) => [placement.activity.id, placement]));
  const inOrder = orderByLinks(project.activities).flatMap(({ id }) => byId.get(id) ?? []);
  /** The tool moves these as late as it can afterwards. Each one that then misses its date is held instead. */
  const floating = new Set(placements.filter(({ activity }) => activity.asLateAsPossible));

  for (;;) {
    const [tasks, computed] = [new Map<string, TaskInTool>(), new Map<string, Times>()];
    const timesOf = (id: string) => computed.get(id);
    const activities = inOrder.flatMap((placement): Activity[] => {
      const { activity, mode, scheduled, pauses = [] } = placement;
      if (mode === undefined) return [];
      const { id, links, levelOfEffort, actualFinish, asLateAsPossible = false } = activity;
      if (levelOfEffort !== undefined) return [activity];
      const early = earlyTimesInTool(timing, activity, mode, timesOf);
      const negotiated = resumeOf(clock.timesOf(scheduled));
      const isLater = actualFinish === undefined && negotiated > resumeOf(early);
      // A tool that counts back from the finish starts the task sooner if it knows the pauses.
      const countsBack = pauses.length > 0 && links.some(({ toEnd }) => toEnd === "finish");
      const isHeld = !floating.has(placement) && (isLater || asLateAsPossible || countsBack);
      computed.set(id, isHeld ? timing.timesFrom(activity, mode, negotiated) : early);
      const finishes = links.map((link) =>
        link.overridden
          ? -Infinity
          : earlyTimesInTool(timing, { id, modes: [mode], links: [link] }, mode, timesOf).finish,
      );
      const last = finishes.reduce((a, b) => Math.max(a, b), -Infinity);
      const isDrivenAtFinish = links.some(
        ({ toEnd, overridden }, index) => toEnd === "finish" && !overridden && finishes[index] === last,
      );
      tasks.set(id, { isHeld, driver: links[finishes.indexOf(early.finish)]?.predecessor, isDrivenAtFinish });
      const earliestStart = isHeld ? negotiated : activity.earliestStart;
      return [{ ...activity, modes: [mode], earliestStart, asLateAsPossible: floating.has(placement) }];
    });
    const pushed = usesTotalFloat ? withFollowersLate(activities) : activities;
    const result = floating.size === 0 ? undefined : earlyDatesOf({ ...project, activities: pushed });
    const missed = [...floating].filter(({ activity, scheduled }) => {
      const times = result?.get(activity.id)?.times;
      return times !== undefined && resumeOf(times) !== resumeOf(clock.timesOf(scheduled));
    });
    if (missed.length === 0) return tasks;
    // Reading has marked the followers of such work too, and they float only as long as it does.
    for (const placement of usesTotalFloat ? [...floating] : missed) floating.delete(placement);
  }
}

/** `activities` have their predecessors first. */
function withFollowersLate(activities: readonly Activity[]): Activity[] {
  const late = new Set<string>();
  return activities.map((activity) => {
    const { id, links, asLateAsPossible, pinnedStart, actualStart } = activity;
    const follows = links.some(({ predecessor, overridden }) => !overridden && late.has(predecessor));
    if (!asLateAsPossible && !(follows && pinnedStart === undefined && actualStart === undefined)) return activity;
    late.add(id);
    return { ...activity, asLateAsPossible: true };
  });
}

/** To the tools, a finish just before a pause meets a link that ends in that pause, as it would meet a date there. */
function earlyTimesInTool(
  timing: ProjectTiming,
  activity: Activity,
  mode: Mode,
  timesOf: (id: string) => Times | undefined,
): Times {
  let held: Activity = { ...activity, links: activity.links.filter(({ toEnd }) => toEnd !== "finish") };
  for (const link of activity.links) {
    const times = link.toEnd === "finish" && !link.overridden ? timesOf(link.predecessor) : undefined;
    if (times !== undefined) held = timing.heldBy(held, link, times);
  }
  return timing.earlyTimesOf(held, mode, timesOf);
}
