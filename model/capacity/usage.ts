import type { Portfolio } from "../plan/portfolio.ts";
import type { Project } from "../plan/project.ts";
import type { Resource } from "../plan/resource.ts";
import { hasBegun, type ProjectSchedule, type Schedule } from "../schedule/schedule.ts";
import { scheduledModeOf } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ActivityBooking } from "../time/clock/project-clock.ts";
import { bookingsOfWork, type ScheduledWork } from "./bookings.ts";

export interface Placement extends ScheduledWork {
  /** It is a matter of fact, which no constraint on its time can change. */
  readonly begun: boolean;
}

/** Some or all of a project's work, with the last finish of it. */
export interface PlacedWork {
  readonly project: Project;
  readonly placements: readonly Placement[];
  readonly finish: number;
}

/** A project beside what a schedule says of it. Activities that either side lacks are left out. */
export interface PlacedProject extends PlacedWork {
  readonly schedule: ProjectSchedule;
}

export interface Booking extends ActivityBooking {
  readonly project: Project;
}

/** The accepted projects of a schedule. */
export function placeProjects(portfolio: Portfolio, { projects, now = 0 }: Schedule): PlacedProject[] {
  const schedules = new Map(projects.map((schedule) => [schedule.id, schedule]));
  return portfolio.projects.flatMap((project) => {
    const schedule = schedules.get(project.id);
    if (!schedule?.accepted) return [];
    const byId = new Map(schedule.activities.map((scheduled) => [scheduled.id, scheduled]));
    const placements: Placement[] = [];
    for (const activity of project.activities) {
      const scheduled = byId.get(activity.id);
      if (scheduled === undefined) continue;
      const isNamed = (scheduled.mode ?? scheduled.modeName) !== undefined || activity.modes.length === 1;
      const mode = isNamed ? scheduledModeOf(activity, scheduled, clockOf(project)) : undefined;
      placements.push({ activity, mode, scheduled, begun: scheduled.start >= 0 && hasBegun(scheduled, now) });
    }
    const finish = placements.reduce((last, { scheduled }) => Math.max(last, scheduled.finish), 0);
    return { project, schedule, placements, finish };
  });
}

/** What is booked on each resource, shared or local. */
export function bookingsOf(portfolio: Portfolio, placed: readonly PlacedProject[]): Map<Resource, Booking[]> {
  const bookings = new Map<Resource, Booking[]>(portfolio.resources.map((resource) => [resource, []]));
  for (const { project, placements } of placed) {
    for (const resource of project.resources) bookings.set(resource, []);
    const lists = new Map([...portfolio.resources, ...project.resources].map((each) => [each.id, bookings.get(each)]));
    for (const [resource, list] of bookingsOfWork(project, placements))
      for (const { activity, from, to, value } of list)
        lists.get(resource)?.push({ activity, from, to, value, project });
  }
  return bookings;
}

export { useOf } from "./profile.ts";
