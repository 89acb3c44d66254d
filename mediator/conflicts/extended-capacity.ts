// Where a resource's capacity ends, as a hire does, a bid may find no room at all, and a search has nothing to improve.
// So the search may borrow capacity beyond that end, and counts each use of it as a violation.
import { add, combine, endOf, NOTHING, type Profile, peakOf, restOf } from "../../model/capacity/profile.ts";
import { Allocation } from "../allocation.ts";
import type { AllocationProblem, SharedResource } from "../problem.ts";

/** Undefined if every resource keeps its full capacity for ever. */
export function withExtendedCapacity(problem: AllocationProblem): AllocationProblem | undefined {
  const resources = problem.resources.map((resource) => {
    const { capacity } = resource;
    const missing = peakOf(capacity) - restOf(capacity);
    const lent = [endOf(capacity), 0, missing];
    return missing > 0 ? { ...resource, capacity: add(capacity, lent), lent } : resource;
  });
  const fleets = problem.fleets?.withLent((id) => resources.find((each) => each.id === id)?.lent);
  return resources.some(({ lent }) => lent) ? { ...problem, resources, fleets } : undefined;
}

export function borrowedIn(allocation: Allocation, resource: SharedResource): Profile {
  if (resource.lent === undefined) return NOTHING;
  const borrowed = combine(resource.lent, allocation.freeOf(resource), (lent, free) => Math.max(0, lent - free));
  return combine(borrowed, allocation.fleets?.borrowedOf(resource.id) ?? NOTHING, Math.max);
}

/** The same bids and rejections in the real capacity. The allocation must borrow nothing. */
export function withoutExtension(problem: AllocationProblem, extended: Allocation): Allocation {
  const empty = problem.projects.reduce(
    (rest, project) => rest.release(project, extended.rejectionOf(project)),
    Allocation.open(problem),
  );
  const fleets = extended.fleets?.withLent(() => undefined);
  return empty.withFleets(fleets, (start) =>
    problem.projects.reduce((allocation, project) => {
      const bid = extended.bidOf(project);
      return bid === undefined ? allocation : allocation.grant(project, bid);
    }, start),
  );
}
