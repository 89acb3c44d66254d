// A team for the trials that tell which dates can be kept. The negotiation chooses anew.

import { peakCapacityOf } from "../../resolve/skills.ts";
import type { Task, TaskDemand } from "../tasks/task.ts";
import type { Claim, FreeCapacity } from "./free-capacity.ts";
import type { PooledResource } from "./pooled-resource.ts";

const MOST_PLACES = 1000;

/** Its demands, and for each place of its choices the first member who is free, or else the first of all. */
export function staffedDemandsOf(
  { demands, choices }: Task,
  free: FreeCapacity,
  claimsOf: (demand: TaskDemand) => Claim[],
  isThere: (member: PooledResource) => boolean = () => true,
): TaskDemand[] {
  if (choices.length === 0) return demands;
  const units = new Map(demands.map((each) => [each.resource, each.units]));
  for (const { members, units: wanted } of choices.toSorted((a, b) => a.members.length - b.members.length)) {
    for (let left = Math.min(wanted, MOST_PLACES); left > 0; left--) {
      const offers = (members.some(isThere) ? members.filter(isThere) : members).map((resource) => ({
        resource,
        units: (units.get(resource) ?? 0) + Math.min(1, left, peakCapacityOf(resource.draft) || 1),
      }));
      const chosen = offers.find((each) => claimsOf(each).every((claim) => free.lowestIn(claim) >= claim.units));
      for (const each of chosen ? [chosen] : offers.slice(0, 1)) units.set(each.resource, each.units);
    }
  }
  return [...units].map(([resource, units]) => ({ resource, units }));
}
