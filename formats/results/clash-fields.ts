// What schedule.json says of the clashes between the submitted plans.
import { clashesOf } from "../../model/capacity/clashes.ts";
import { bookingsOf, placeProjects } from "../../model/capacity/usage.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { SubmittedPlan } from "../export/submitted-plan.ts";

/** Of one resource's clashes, the largest so many are listed, and all are counted. */
const MOST_LISTED = { shared: 100, local: 10 };

/** One entry for each resource that was short, the shared ones first. */
export function clashFieldsOf(portfolio: Portfolio, plans: Iterable<SubmittedPlan>, now = 0) {
  const projects = [...plans].map(({ id, activities }) => ({ id, activities, accepted: true, finish: null }));
  const shared = new Set(portfolio.resources);
  return [...bookingsOf(portfolio, placeProjects(portfolio, { projects }))].flatMap(([resource, bookings]) => {
    const clashes = clashesOf(resource.capacity, bookings, now);
    if (clashes.length === 0) return [];
    const isShared = shared.has(resource);
    const usersIn = (from: number, to: number) => {
      const users = new Set<string>();
      for (const each of bookings) if (each.from < to && each.to > from) users.add(each.project.id);
      return [...users];
    };
    const periods = clashes
      .toSorted((a, b) => b.shortfall - a.shortfall)
      .slice(0, MOST_LISTED[isShared ? "shared" : "local"])
      .sort((a, b) => a.from - b.from)
      .map(({ from, to, needed, capacity }) => ({
        from,
        to,
        needed: needed / resource.scale,
        capacity: capacity / resource.scale,
        projects: isShared ? usersIn(from, to) : undefined,
      }));
    const project = isShared ? undefined : bookings[0]?.project.id;
    return { resource: resource.id, project, count: clashes.length, periods };
  });
}
