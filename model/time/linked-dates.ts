// Early dates across projects: with unlimited resources, but behind every hand-over whose giver is at hand.
import type { Activity } from "../plan/activity.ts";
import { handOverTimesOf, momentOf } from "../plan/hand-over.ts";
import { type HandOverName, type HandOverTime, keyOf } from "../plan/hand-over-time.ts";
import type { Project } from "../plan/project.ts";
import type { ScheduledActivity } from "../schedule/schedule.ts";
import { ProjectClocks } from "./clock/minute-clock.ts";
import { unhinderedSchedule } from "./critical-path.ts";

type Plan = Pick<Project, "id" | "activities" | "release" | "resources" | "time">;
type TimeOf = (name: HandOverName) => HandOverTime | undefined;

/** By project and activity. The activities must form no cycle, though the projects may wait for each other. */
export function unhinderedSchedules(projects: readonly Plan[]): Map<string, Map<string, ScheduledActivity>> {
  const schedules = new Map<string, Map<string, ScheduledActivity>>();
  const times = new Map<string, HandOverTime>();
  const receivers = new Map<string, Set<Plan>>();
  for (const project of projects)
    for (const key of project.activities.flatMap(({ awaits = [] }) => awaits.map(keyOf)))
      receivers.set(key, (receivers.get(key) ?? new Set<Plan>()).add(project));

  const pending = new Set(projects);
  for (const project of pending) {
    pending.delete(project);
    const schedule = unhinderedSchedule(behindHandOvers(project, (name) => times.get(keyOf(name))));
    schedules.set(project.id, schedule);
    for (const [id, time] of handOverTimesOf(project, (activity) => schedule.get(activity))) {
      const key = keyOf({ project: project.id, id });
      const old = times.get(key);
      if (old?.slot === time.slot && old.moment === time.moment) continue;
      times.set(key, time);
      for (const receiver of receivers.get(key) ?? []) pending.add(receiver);
    }
  }
  return schedules;
}

/** The project with each hand-over of known time as an earliest date. In slots, that is for the shortest mode. */
export function behindHandOvers(project: Plan, timeOf: TimeOf): Plan {
  const clocks = ProjectClocks.of(project);
  const delayed = (activity: Activity): Activity => {
    if (activity.awaits === undefined) return activity;
    let { earliestStart } = activity;
    const dates = { ...activity.dates };
    for (const awaited of activity.awaits) {
      const time = timeOf(awaited);
      if (time === undefined) continue;
      const toFinish = awaited.type[1] === "F";
      if (clocks === undefined) {
        const shortest = Math.min(...activity.modes.map(({ duration }) => duration));
        earliestStart = Math.max(earliestStart ?? 0, time.slot + awaited.lag - (toFinish ? shortest : 0));
        continue;
      }
      const moment = momentOf(time, awaited, clocks.grid);
      const bound = clocks.boundOf(awaited, { start: moment, finish: moment });
      const key = toFinish ? "earliestFinish" : "earliestStart";
      dates[key] = Math.max(dates[key] ?? bound, bound);
    }
    return clocks === undefined ? { ...activity, earliestStart } : { ...activity, dates };
  };
  // A giver that is as late as possible delays no receiver, so it counts with its early dates.
  const early = (activity: Activity) => (activity.gives ? { ...activity, asLateAsPossible: undefined } : activity);
  return { ...project, activities: project.activities.map((activity) => delayed(early(activity))) };
}
