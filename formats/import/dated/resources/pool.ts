// The resources of all the files, and who uses them.

import { cached } from "../../../../base/collections.ts";
import { quote } from "../../../../base/text.ts";
import type { JoinedResources } from "../../identity/join-resources.ts";
import type { Notes } from "../notes.ts";
import { type Assignment, keyOf, type Leaf, type PlanResource } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import { type Choice, Choices, withPeople } from "./choices.ts";
import type { PooledResource } from "./pooled-resource.ts";

/** What one task asks of one resource. */
export interface Need {
  readonly resource: PooledResource;
  readonly units: number;
  readonly assignments: readonly Assignment[];
}

export class ResourcePool {
  private readonly pooled: ReadonlyMap<PlanResource, PooledResource>;
  private readonly given: readonly PooledResource[];
  private readonly choices: Choices;

  constructor(
    joined: JoinedResources,
    projects: readonly PreparedProject[],
    private readonly notes: Notes,
  ) {
    this.pooled = joined.of;
    this.given = joined.given;
    this.choices = new Choices(joined);
    for (const { at, id } of joined.twins.keys())
      notes.add(
        at,
        "resources of one name stay apart where a file or their ids tell them apart, and the later ones are numbered",
        quote(id),
      );
    for (const project of projects)
      for (const leaf of project.leaves) {
        for (const [resource, assignments] of this.assignmentsOf(leaf)) resource.addUser(project, assignments);
        for (const assignment of openAssignmentsOf(leaf)) this.choices.addUser(project, assignment);
      }
  }

  get resources(): PooledResource[] {
    return [...new Set([...this.pooled.values(), ...this.given])].filter(
      ({ listed, users }) => listed !== undefined || users.size > 0,
    );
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

  /** A level of effort has none: it takes the first who are able. */
  choicesOf(leaf: Leaf): Choice[] {
    const choices = leaf.levelOfEffort ? [] : openAssignmentsOf(leaf).flatMap((each) => this.choices.of(each) ?? []);
    return withPeople(choices, leaf.people);
  }

  /** All that it needs or may be given. */
  resourcesOf(leaf: Leaf): PooledResource[] {
    return [...this.assignmentsOf(leaf).keys(), ...this.choicesOf(leaf).flatMap(({ members }) => members)];
  }

  private assignmentsOf(leaf: Leaf): Map<PooledResource, Assignment[]> {
    const groups = new Map<PooledResource, Assignment[]>();
    for (const assignment of openAssignmentsOf(leaf)) {
      const [choice, resource] = [this.choices.of(assignment), this.pooled.get(assignment.resource)];
      if (choice === undefined && resource !== undefined) cached(groups, resource, () => []).push(assignment);
      const first = leaf.levelOfEffort ? (choice?.members.slice(0, Math.ceil(assignment.units)) ?? []) : [];
      for (const member of first) {
        const written = member.descriptions[0] ?? { at: member.at, name: member.id };
        cached(groups, member, () => []).push({ resource: written, units: assignment.units / first.length });
      }
    }
    return groups;
  }
}

/** Finished work books nothing. */
function openAssignmentsOf({ progress, assignments }: Leaf): Assignment[] {
  return progress?.share === 1 ? [] : assignments.filter(({ units, minutes }) => units !== 0 && minutes !== 0);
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
