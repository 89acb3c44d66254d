// A portfolio before any negotiation: what each project and resource would do if nothing had to wait for a resource.

import { peakOf, periodsAbove } from "../capacity/profile.ts";
import { bookingsOf, placeProjects, useOf } from "../capacity/usage.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import { unhinderedSchedules } from "../time/linked-dates.ts";

export function overviewOf(portfolio: Portfolio) {
  const early = unhinderedSchedules(portfolio.projects);
  const schedules = portfolio.projects.map(({ id, activities }) => {
    const entries = activities.flatMap((activity) => early.get(id)?.get(activity.id) ?? []);
    return { id, accepted: true, finish: null, activities: entries };
  });
  const placed = placeProjects(portfolio, { projects: schedules });
  const owners = new Map(
    portfolio.projects.flatMap(({ id, resources }) => resources.map((resource) => [resource, id])),
  );
  const resources = [...bookingsOf(portfolio, placed)].map(([resource, bookings]) => {
    const use = useOf(bookings);
    return {
      id: resource.id,
      /** Undefined for a shared one. */
      owner: owners.get(resource),
      projects: [...new Set(bookings.map(({ project }) => project.id))],
      capacity: peakOf(resource.capacity) / resource.scale,
      varies: resource.capacity.length > 1,
      peak: peakOf(use) / resource.scale,
      overloads: periodsAbove(use, resource.capacity),
    };
  });
  return { projects: placed, resources };
}
