// Early dates across projects: with unlimited resources, but behind every hand-over whose giver is at hand.

import type { Activity } from "../plan/activity.ts";
import { type HandOverName, type HandOverTime, keyOf } from "../plan/hand-over-time.ts";
import { type AwaitedHandOver, lagStartIn } from "../plan/link.ts";
import type { Project } from "../plan/project.ts";
import type { ScheduledActivity } from "../schedule/schedule.ts";
import { clockOf } from "./clock/clock-of.ts";
import { type TimedPlan, unhinderedSchedule } from "./early-dates.ts";
import { ProjectTiming } from "./project-timing.ts";

type Plan = TimedPlan & Pick<Project, "id">;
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

/** The times of the hand-overs of those activities that have a place, by id. */
export function handOverTimesOf(
  project: TimedPlan,
  placeOf: (activity: string) => ScheduledActivity | undefined,
): Map<string, HandOverTime> {
  const clock = clockOf(project);
  const times = new Map<string, HandOverTime>();
  for (const activity of project.activities) {
    for (const { id, of: fromEnd, fromResume } of activity.gives ?? []) {
      const [place, lag] = [placeOf(activity.id), { fromEnd, fromResume }];
      const actual = fromEnd === "start" && !fromResume ? activity.actualStart : undefined;
      const tick = actual ?? (place && lagStartIn(clock.timesOf(place), lag));
      if (tick !== undefined) times.set(id, clock.handOverAt(tick));
    }
  }
  return times;
}

/** The project with each hand-over of known time as an earliest date. */
function behindHandOvers(project: Plan, timeOf: TimeOf): Plan {
  const timing = ProjectTiming.of(project);
  const behind = (activity: Activity, awaited: AwaitedHandOver) => {
    const time = timeOf(awaited);
    const tick = time && timing.clock.tickOfHandOver(time, awaited.fromEnd);
    return tick === undefined ? activity : timing.heldBy(activity, awaited, { start: tick, finish: tick });
  };
  // A giver that is as late as possible delays no receiver, so it counts with its early dates.
  const early = (activity: Activity) => (activity.gives ? { ...activity, asLateAsPossible: undefined } : activity);
  return {
    ...project,
    activities: project.activities.map((each) => each.awaits?.reduce(behind, early(each)) ?? early(each)),
  };
}
