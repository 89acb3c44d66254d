// The resources of all the files, joined by name.

import { cached } from "../../../../base/collections.ts";
import { idOf, quote } from "../../../../base/text.ts";
import { type DraftResource, describePlace, fail } from "../../draft.ts";
import { type Notes, UNREAD_COLUMNS } from "../notes.ts";
import { type Assignment, keyOf, type Leaf, type PlanFile, type PlanResource } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import { PooledResource } from "./pooled-resource.ts";

/** What one task asks of one resource. */
export interface Need {
  readonly resource: PooledResource;
  readonly units: number;
  readonly assignments: readonly Assignment[];
}

export class ResourcePool {
  private readonly pooled = new Map<PlanResource, PooledResource>();
  private readonly byId: ReadonlyMap<string, PooledResource>;
  private readonly byName = new Map<string, PooledResource>();

  /** `given` are the shared resources of native files. */
  constructor(
    files: readonly PlanFile[],
    projects: readonly PreparedProject[],
    given: readonly DraftResource[],
    private readonly notes: Notes,
  ) {
    this.byId = new Map(given.map((resource) => [resource.id, new PooledResource(resource.id, resource.at, resource)]));
    for (const each of this.byId.values()) if (each.given?.name) this.byName.set(keyOf(each.given.name), each);
    for (const each of this.byId.values()) this.byName.set(keyOf(each.id), each);
    // Resources files come first, as they decide what is shared.
    for (const file of files.toSorted((a, b) => Math.sign(a.projects.length) - Math.sign(b.projects.length)))
      this.addFile(file);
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
      if (written.doubtful && !resource.isListed) this.notes.add(written.at, UNREAD_COLUMNS, quote(written.name));
      else cached(groups, resource, () => []).push(assignment);
    }
    return groups;
  }

  private addFile({ resources, projects }: PlanFile): void {
    const taken = new Set<PooledResource>();
    for (const written of resources) {
      const name = idOf(written.name);
      let [id, resource] = [name, this.find(name, written)];
      for (let count = 2; taken.has(resource); count++) {
        id = `${name} #${count}`;
        resource = this.find(id, written);
      }
      if (id !== name)
        this.notes.add(
          written.at,
          "resources of one name in one file stay apart, and the later ones are numbered",
          quote(id),
        );
      taken.add(resource);
      this.pooled.set(written, resource);
      resource.descriptions.push(written);
      if (projects.length > 0) continue;
      const other = resource.given?.at ?? resource.listed?.at;
      if (other !== undefined)
        fail(
          written.at,
          `the shared resource ${quote(written.name)} is also at ${describePlace(other, written.at)}; keep it in one file`,
        );
      resource.listed = written;
    }
  }

  private find(id: string, { at, local }: PlanResource): PooledResource {
    const known = this.byId.get(id) ?? this.byName.get(keyOf(id));
    if (known !== undefined && (known.isListed || !local)) return known;
    const resource = new PooledResource(id, at);
    if (!local) this.byName.set(keyOf(id), resource);
    return resource;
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
