import { type Activity, orderByLinks } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import type { ScheduledActivity } from "../schedule/schedule.ts";
import { ProjectClocks } from "./clock/minute-clock.ts";
import { earlyDatesOf } from "./early-dates.ts";

/** The finish of a project with unlimited resources, each activity in its shortest mode: its default due slot. */
export function unhinderedFinish(activities: readonly Activity[], release: number): number {
  return [...unhinderedTimes(activities, release).values()].reduce(
    (last, { finish }) => Math.max(last, finish),
    release,
  );
}

/** Where each activity lies with unlimited resources, whether the project counts in slots or keeps its own time. */
export function unhinderedSchedule(
  project: Pick<Project, "activities" | "release" | "resources" | "time">,
): Map<string, ScheduledActivity> {
  const clocks = ProjectClocks.of(project);
  if (clocks === undefined) return unhinderedTimes(project.activities, project.release);
  const dated = [...earlyDatesOf(project.activities, clocks)];
  return new Map(
    dated.map(([id, { times, mode }]) => [id, { id, ...clocks.grid.slotsOf(times), times, mode: mode + 1 }]),
  );
}

export function unhinderedTimes(activities: readonly Activity[], release: number): Map<string, ScheduledActivity> {
  const ordering = orderByLinks(activities);
  if ("cycle" in ordering) throw new Error("a project with a cycle has no critical path");

  const times = new Map<string, ScheduledActivity>();
  for (const { id, modes, links, earliestStart = 0, pinnedStart = 0 } of ordering.order) {
    const duration = modes.reduce((shortest, mode) => Math.min(shortest, mode.duration), Infinity);
    let start = Math.max(release, earliestStart, pinnedStart);
    for (const { predecessor, type, lag, overridden } of links) {
      if (overridden) continue;
      const from = times.get(predecessor)?.[type[0] === "F" ? "finish" : "start"] ?? 0;
      start = Math.max(start, from + lag - (type[1] === "F" ? duration : 0));
    }
    times.set(id, {
      id,
      start,
      finish: start + duration,
      mode: modes.findIndex((mode) => mode.duration === duration) + 1,
    });
  }
  return times;
}
