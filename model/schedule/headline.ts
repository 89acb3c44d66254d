// What a result must say before anything else. The terminal and the pages say it in the same words.

import { groupBy } from "../../base/collections.ts";
import { resourcesUsedBy } from "../plan/activity.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import { listOf } from "./names.ts";

/** Each project's id, with the shared resources that it uses. */
export type Uses = ReadonlyMap<string, readonly string[]>;

export function usesOf({ projects, resources }: Portfolio): Uses {
  const shared = new Set(resources.map(({ id }) => id));
  return new Map(
    projects.map(({ id, activities }) => [id, [...resourcesUsedBy(activities)].filter((each) => shared.has(each))]),
  );
}

/** The ids of the projects that have no resource in common with any other. Often a name was not recognised. */
export function unsharingIn(uses: Uses): string[] {
  const users = groupBy([...uses.values()].flat(), (resource) => resource);
  const isUnsharing = (id: string) => uses.get(id)?.every((resource) => users.get(resource)?.length === 1);
  return uses.size < 2 ? [] : [...uses.keys()].filter(isUnsharing);
}

export function describeUnsharing(names: readonly string[]): string[] {
  const verb = names.length === 1 ? "shares" : "share";
  return names.length === 0 ? [] : [`${listOf(names)} ${verb} no resource with any other project.`];
}

/** `late` are the activities that finish after their fixed date or deadline, each with its delay in words. */
export function describeMissedDates(project: string, late: readonly { name: string; delay: string }[]): string[] {
  const items = late.map(({ name, delay }) => `${name} (by ${delay})`);
  return late.length === 0 ? [] : [`${project} misses the fixed date or deadline of ${listOf(items)}.`];
}
