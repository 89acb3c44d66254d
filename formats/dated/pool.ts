import type { Demand } from "../../model/activity.ts";
import { idOf, quote } from "../../model/text.ts";
import { type DraftResource, describePlace, fail } from "../draft.ts";
import { roundUnits } from "./capacity.ts";
import { type Notes, UNREAD_COLUMNS } from "./notes.ts";
import type { Leaf } from "./outline.ts";
import { keyOf, type PlanFile, type PlanProject, type PlanResource } from "./plan.ts";
import { type Entry, resourceOf } from "./pool-entry.ts";
import type { SlotConverter } from "./slot-converter.ts";

export class ResourcePool {
  private readonly entries = new Map<PlanResource, Entry>();
  private readonly resolved = new Map<Entry, DraftResource>();

  constructor(
    files: readonly PlanFile[],
    given: readonly DraftResource[],
    private readonly ruler: SlotConverter,
    private readonly notes: Notes,
  ) {
    const entryOf = (id: string, given?: DraftResource): Entry => ({
      id,
      given,
      used: new Set(),
      projects: new Set(),
      peak: 0,
      longest: 0,
    });
    const exact = new Map(given.map((resource) => [resource.id, entryOf(resource.id, resource)]));
    const byName = new Map(
      [...exact.values()].flatMap((entry) => (entry.given?.name ? [[keyOf(entry.given.name), entry]] : [])),
    );
    for (const entry of exact.values()) byName.set(keyOf(entry.id), entry);
    for (const { resources, projects } of files.toSorted(
      (a, b) => Math.sign(a.projects.length) - Math.sign(b.projects.length),
    )) {
      const taken = new Set<Entry>();
      for (const resource of resources) {
        const name = idOf(resource.name);
        let entry: Entry | undefined;
        for (let count = 1; entry === undefined || taken.has(entry); count++) {
          const id = count === 1 ? name : `${name} #${count}`;
          entry = exact.get(id) ?? byName.get(keyOf(id)) ?? entryOf(id);
          if (resource.local && !entry.given && !entry.listed) entry = entryOf(id);
          else if (!byName.has(keyOf(id))) byName.set(keyOf(id), entry);
          if (count > 1 && !taken.has(entry))
            notes.add(
              resource.at,
              "resources of one name in one file stay apart, and the later ones are numbered",
              quote(id),
            );
        }
        taken.add(entry);
        this.entries.set(resource, entry);
        if (projects.length === 0) this.list(entry, resource);
      }
    }
  }

  /** Every task is entered before any resource is asked for. */
  enter(project: PlanProject, leaf: Leaf, slots: number): void {
    for (const { resource } of leaf.assignments) this.entries.get(resource)?.used.add(resource);
    for (const [entry, units] of this.unitsOf(leaf)) {
      entry.projects.add(project);
      if (slots > 0) [entry.peak, entry.longest] = [Math.max(entry.peak, units), Math.max(entry.longest, slots)];
    }
  }

  demandsOf(leaf: Leaf): (Demand & { readonly of: DraftResource })[] {
    return [...this.unitsOf(leaf)]
      .map(([entry, units]) => ({ resource: entry.id, units, of: this.resolve(entry) }))
      .sort((a, b) => compareNames(a.resource, b.resource));
  }

  shared(): DraftResource[] {
    return this.select((entry) => !entry.given && (entry.listed !== undefined || entry.projects.size > 1));
  }

  localTo(project: PlanProject): DraftResource[] {
    return this.select(
      ({ given, listed, projects }) => !given && !listed && projects.size === 1 && projects.has(project),
    ).sort((a, b) => compareNames(a.id, b.id));
  }

  private select(test: (entry: Entry) => boolean): DraftResource[] {
    return [...new Set(this.entries.values())].filter(test).map((entry) => this.resolve(entry));
  }

  private list(entry: Entry, resource: PlanResource): void {
    const other = entry.given?.at ?? entry.listed?.at;
    if (other !== undefined)
      fail(
        resource.at,
        `the shared resource ${quote(resource.name)} is also at ${describePlace(other, resource.at)}; keep it in one file`,
      );
    entry.listed = resource;
  }

  private unitsOf(leaf: Leaf): Map<Entry, number> {
    const sums = new Map<Entry, number>();
    for (const { resource, units } of leaf.assignments) {
      const entry = this.entries.get(resource);
      if (entry === undefined || units === 0) continue;
      if (resource.doubtful && !entry.given && !entry.listed)
        this.notes.add(resource.at, UNREAD_COLUMNS, quote(resource.name));
      else sums.set(entry, (sums.get(entry) ?? 0) + units);
    }
    for (const [entry, units] of sums) {
      const parts = entry.given?.parts;
      const rounded = parts ? Math.ceil(units * parts - 1e-6) / parts : Math.max(1e-4, roundUnits(units));
      if (Math.abs(rounded - units) > 1e-9)
        this.notes.task(
          leaf,
          `units of ${quote(entry.id)} are rounded ${parts ? `up to its parts: ${parts}` : "to four decimals"}`,
        );
      sums.set(entry, rounded);
    }
    return sums;
  }

  private resolve(entry: Entry): DraftResource {
    const resource = this.resolved.get(entry) ?? resourceOf(entry, this.ruler, this.notes);
    this.resolved.set(entry, resource);
    return resource;
  }
}

/** Neither the order of a file's columns nor their letter case may change a schedule. */
function compareNames(first: string, second: string): number {
  return keyOf(first) < keyOf(second) ? -1 : 1;
}
