import { bookingsOfWork } from "../capacity/bookings.ts";
import { add, NOTHING, type Period, type Profile } from "../capacity/profile.ts";
import { useOf } from "../capacity/usage.ts";
import { actualTimesOf } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { isReported, type ScheduledActivity } from "../schedule/schedule.ts";

/** What reported work takes of each shared resource. Between a plan's actual dates, work counts as uninterrupted. */
export function reportedUseOf(
  project: Project,
  entries: readonly ScheduledActivity[],
  now: number,
): { resource: string; profile: Profile }[] {
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  const work = entries.flatMap((scheduled) => {
    const activity = activities.get(scheduled.id);
    return activity ? { activity, scheduled, mode: activity.modes[(scheduled.mode ?? 1) - 1] } : [];
  });
  const booked = bookingsOfWork(
    project,
    work.filter(({ scheduled }) => isReported(scheduled)),
  );
  const actual = new Map<string, Period[]>();
  for (const { activity, scheduled, mode } of work) {
    if (activity.actualStart === undefined) continue;
    // The slots are rounded outward, and two sites may hand over within one. So the last slot does not count.
    const to = Math.min(now, actualTimesOf(activity) ? scheduled.finish - 1 : (scheduled.resume ?? scheduled.start));
    for (const { resource, units } of to > scheduled.start ? (mode?.demands ?? []) : [])
      actual.set(resource, [...(actual.get(resource) ?? []), { from: scheduled.start, to, value: units }]);
  }
  return [...new Set([...booked.keys(), ...actual.keys()])]
    .filter((id) => !project.resources.some((local) => local.id === id))
    .map((resource) => ({
      resource,
      profile: add(useOf(booked.get(resource) ?? []), useOf(actual.get(resource) ?? [])),
    }))
    .filter(({ profile }) => String(profile) !== String(NOTHING));
}
