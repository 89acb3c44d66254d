import { cached } from "../../base/collections.ts";
import { bookingsOfWork, type ScheduledWork } from "../capacity/bookings.ts";
import type { Envelope } from "../capacity/envelope.ts";
import { add, NOTHING, type Period } from "../capacity/profile.ts";
import { useOf } from "../capacity/usage.ts";
import { actualTimesOf } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { isReported } from "../schedule/schedule.ts";
import type { Slot } from "../time/ticks.ts";

/** What reported work takes of each shared resource. Between a plan's actual dates, work counts as uninterrupted. */
export function reportedUseOf(project: Project, work: readonly ScheduledWork[], now: Slot): Envelope {
  const reported = work.filter(({ scheduled }) => isReported(scheduled));
  const booked = bookingsOfWork(project, reported);
  const actual = new Map<string, Period[]>();
  for (const { activity, scheduled, mode } of work) {
    if (activity.actualStart === undefined) continue;
    // The slots are rounded outward, and two sites may hand over within one. So the last slot does not count.
    const to = Math.min(now, actualTimesOf(activity) ? scheduled.finish - 1 : (scheduled.resume ?? scheduled.start));
    for (const { resource, units } of to > scheduled.start ? (mode?.demands ?? []) : [])
      cached(actual, resource, () => []).push({ from: scheduled.start, to, value: units });
  }
  return [...new Set([...booked.keys(), ...actual.keys()])]
    .filter((id) => !project.resources.some((local) => local.id === id))
    .map((resource) => ({
      resource,
      profile: add(useOf(booked.get(resource) ?? []), useOf(actual.get(resource) ?? [])),
    }))
    .filter(({ profile }) => String(profile) !== String(NOTHING));
}
