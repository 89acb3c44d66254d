// Who has a shared resource when, as far as the schedule shows it. A site's shows its own project alone.

import { cached } from "../../../base/collections.ts";
import {
  add,
  areaWithin,
  clip,
  combine,
  NOTHING,
  type Profile,
  periodsAbove,
} from "../../../model/capacity/profile.ts";
import { useOf } from "../../../model/capacity/usage.ts";
import type { ReportedProject, ReportedResource, ReportedSchedule } from "../../../monitor/report/data.ts";
import { travelsOf } from "./travel.ts";

/** A project that keeps its own time states its use, as its work can pause or need a resource for a part only. */
export function useBy({ use, activities }: ReportedProject, { id, parts }: ReportedResource): Profile {
  if (use !== undefined) return (Object.hasOwn(use, id) && use[id]) || NOTHING;
  return useOf(
    activities.flatMap(({ start, finish, needs = {} }) =>
      Object.hasOwn(needs, id) ? { from: start, to: finish, value: Math.round((needs[id] ?? 0) * parts) } : [],
    ),
  );
}

export function travelTo(project: ReportedProject, { id, parts }: ReportedResource): Profile {
  const travels = travelsOf(project).filter(({ resource }) => resource === id);
  return useOf(travels.map(({ from, to }) => ({ from, to, value: parts })));
}

export class ResourceHolders {
  private readonly held = new Map<ReportedResource, { project: string; profile: Profile }[]>();
  private readonly use = new Map<ReportedResource, Profile>();

  constructor(private readonly schedule: ReportedSchedule) {}

  /** The ids of the projects that use it in the slots `[from, to)`, or to which it travels. */
  during(id: string, from: number, to: number): string[] {
    const resource = this.schedule.resources.find((each) => each.id === id);
    const held = resource ? this.heldOf(resource) : [];
    return held.flatMap(({ project, profile }) => (areaWithin(profile, from, to) > 0 ? project : []));
  }

  /** The periods within `[from, to)` in which it has so many units, and too few of them are free. */
  busyPeriods(resource: ReportedResource, owner: ReportedProject | undefined, units: number, from: number, to: number) {
    const use = cached(this.use, resource, () =>
      owner
        ? useBy(owner, resource)
        : this.heldOf(resource)
            .map(({ profile }) => profile)
            .reduce(add, NOTHING),
    );
    const need = Math.round(units * resource.parts);
    const isBusy = combine(clip(resource.capacity, from, to), use, (all, used) =>
      Number(all >= need && all - used < need),
    );
    return periodsAbove(isBusy, NOTHING);
  }

  private heldOf(resource: ReportedResource) {
    return cached(this.held, resource, () =>
      this.schedule.projects.map((each) => ({
        project: each.id,
        profile: add(useBy(each, resource), travelTo(each, resource)),
      })),
    );
  }
}
