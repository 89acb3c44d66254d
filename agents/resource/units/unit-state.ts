// What a resource's agent stores of its units.

import { groupBy } from "../../../base/collections.ts";
import type { Profile } from "../../../model/capacity/profile.ts";
import { useOf } from "../../../model/capacity/profile.ts";
import type { DiarySource } from "../../../model/units/diary.ts";
import { busyPeriodsOf } from "../../../model/units/running.ts";
import { type Arrival, compareArrivals } from "../../../model/units/unit-booking.ts";

export interface UnitState {
  /** The parts of a unit that a project has, in the past too. */
  readonly work: readonly { readonly unit: string; readonly project: string; readonly profile: Profile }[];
  /** Each unit's are in order of time. */
  readonly arrivals: readonly SiteArrival[];
}

export type SiteArrival = Omit<Arrival, "resource"> & { readonly project: string };

export const NO_UNIT_STATE: UnitState = { work: [], arrivals: [] };

/** What the agent would have stored with these schedules. */
export function unitStateIn(projects: readonly DiarySource[], id: string): UnitState {
  const work = projects.flatMap(({ id: project, activities }) => {
    const bookings = activities.flatMap(({ units = [] }) => units.filter(({ resource }) => resource === id));
    return [...groupBy(bookings, ({ unit }) => unit)].map(([unit, own]) => {
      return { unit, project, profile: useOf(own.map(({ from, to, parts }) => ({ from, to, value: parts }))) };
    });
  });
  const arrivals = projects.flatMap(({ id: project, arrivals = [] }) =>
    arrivals.flatMap(({ resource, ...arrival }) => (resource === id ? { ...arrival, project } : [])),
  );
  return { work, arrivals: arrivals.sort(compareArrivals) };
}

/** The resource's agent knows no activities, so each project has one without a name. */
export function diarySourcesOf({ work, arrivals }: UnitState, resource: string): DiarySource[] {
  return [...new Set([...work, ...arrivals].map(({ project }) => project))].map((id) => {
    const units = work.flatMap(({ project, unit, profile }) =>
      project === id
        ? busyPeriodsOf(profile).map(({ from, to, value }) => ({ resource, unit, from, to, parts: value }))
        : [],
    );
    const own = arrivals.flatMap((each) => (each.project === id ? { ...each, resource } : []));
    return { id, arrivals: own, activities: [{ id: "", units }] };
  });
}
