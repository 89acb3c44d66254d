// The resources of all the files, and who uses them.

import { cached } from "../../../../base/collections.ts";
import { quote } from "../../../../base/text.ts";
import type { JoinedResources } from "../../identity/join-resources.ts";
import type { Notes } from "../notes.ts";
import { type Assignment, keyOf, type Leaf, type PlanResource } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import type { PooledResource } from "./pooled-resource.ts";

/** What one task asks of one resource. */
export interface Need {
  readonly resource: PooledResource;
  readonly units: number;
  readonly assignments: readonly Assignment[];
}

export class ResourcePool {
  private readonly pooled: ReadonlyMap<PlanResource, PooledResource>;

  constructor(
    joined: JoinedResources,
    projects: readonly PreparedProject[],
    private readonly notes: Notes,
  ) {
    this.pooled = joined.of;
    for (const { at, id } of joined.twins.keys())
      notes.add(
        at,
        "resources of one name stay apart where a file or their ids tell them apart, and the later ones are numbered",
        quote(id),
      );
    for (const project of projects)
      for (const leaf of project.leaves)
        for (const [resource, assignments] of this.assignmentsOf(leaf)) resource.addUser(project, assignments);
  }

  get resources(): PooledResource[] {
    return [...new Set(this.pooled.values())].filter(({ listed, users }) => listed !== undefined || users.size > 0);
  }

  /** In order of their names, so that neither the order of a file's columns nor their letter case changes a schedule. */
  needsOf(leaf: Leaf): Need[] {
    return [...this.assignmentsOf(leaf)]
      .map(([resource, assignments]) => {
        const exact = peakUnitsOf(assignments);
        const units = resource.round(exact);
        const { parts } = resource.given ?? {};
        if (Math.abs(units - exact) > 1e-9) {
          const text = `units of ${quote(resource.id)} are rounded`;
          if (parts) this.notes.task(leaf, `${text} up to its parts: ${parts}`);
          else this.notes.routine.add(leaf.at, "units with many decimals are rounded", quote(resource.id));
        }
        return { resource, units, assignments };
      })
      .sort((a, b) => compareNames(a.resource.id, b.resource.id));
  }

  /** Finished work books nothing. */
  private assignmentsOf(leaf: Leaf): Map<PooledResource, Assignment[]> {
    const groups = new Map<PooledResource, Assignment[]>();
    for (const assignment of leaf.progress?.share === 1 ? [] : leaf.assignments) {
      const { resource: written, units, minutes } = assignment;
      const resource = this.pooled.get(written);
      if (resource === undefined || units === 0 || minutes === 0) continue;
      cached(groups, resource, () => []).push(assignment);
    }
    return groups;
  }
}

/** The most that a task needs at one time, where it has several assignments of one resource. */
function peakUnitsOf(assignments: readonly Assignment[]): number {
  const hasPeriods = assignments.every(({ period }) => period !== undefined);
  const ranges = assignments.map(({ units, period, delayMinutes: from = 0, minutes = Infinity }) => ({
    units,
    ...(hasPeriods && period ? period : { from, to: from + minutes }),
  }));
  const unitsAt = (time: number) =>
    ranges.reduce((sum, { from, to, units }) => (from === time || (from < time && time < to) ? sum + units : sum), 0);
  return ranges.reduce((most, { from }) => Math.max(most, unitsAt(from)), 0);
}

export function compareNames(first: string, second: string): number {
  return keyOf(first) < keyOf(second) ? -1 : 1;
}
