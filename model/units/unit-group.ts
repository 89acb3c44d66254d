// Units that have the same time away can stand in for each other, so they are booked by number.
//
// A unit that needs `m` slots to reach a project is held for the `m` slots before each use. So a project holds the running
// maximum of its need, and is offered the running minimum of what is free. Both run over the group's own time line, which has
// only the slots from now on in which its units are there. One more slot, the first, stands for the past: in it each
// project holds the units that are with it now, and a unit that has never worked is free.

import { add, NOTHING, type Period, type Profile, subtract, useOf } from "../capacity/profile.ts";
import { busyPeriodsOf, runningMax, runningMin, squeezed, stretched } from "./running.ts";
import { type Visit, visitsOf } from "./visits.ts";

export interface GroupTerms {
  readonly count: number;
  /** 1 in the slots from now on in which its units can work or travel. */
  readonly presence: Profile;
  /** `here` of its units are with the project now, and the standing plan gives it `standing` of them. */
  readonly sites: readonly { readonly project: string; readonly here: number; readonly standing: Profile }[];
}

/** Immutable. All profiles count whole units. */
export class UnitGroup {
  private constructor(
    readonly terms: GroupTerms,
    private readonly present: readonly Period[],
    readonly needs: ReadonlyMap<string, Profile>,
    /** These two are on its own time line. */
    private readonly held: ReadonlyMap<string, Profile>,
    private readonly free: Profile,
  ) {}

  static of(terms: GroupTerms): UnitGroup {
    const held = new Map(terms.sites.map(({ project, here }) => [project, [1, here, 0]]));
    const free = [...held.values()].reduce(subtract, [terms.count]);
    return new UnitGroup(terms, busyPeriodsOf(terms.presence), new Map(), held, free);
  }

  /** The units that can be at work for the project, with those that it has. */
  offerTo(project: string, moveTime: number): Profile {
    return stretched(runningMin(add(this.free, this.held.get(project) ?? NOTHING), moveTime), this.present);
  }

  /** The same without the units that other projects keep between two uses. */
  offerBesideStays(project: string, moveTime: number, weightOf: (project: string) => number): Profile {
    const others = this.visits(weightOf).flatMap((visit) => (visit.project === project ? [] : { ...visit, value: 1 }));
    return stretched(runningMin(subtract([this.terms.count], useOf(others)), moveTime), this.present);
  }

  /** What the project would hold for this need, on the group's own time line. */
  holdingFor(project: string, need: Profile, moveTime: number): Profile {
    return runningMax(squeezed(need, this.present, this.siteOf(project)?.here ?? 0), moveTime);
  }

  /** Replaces the project's need with one that is within its offer. */
  with(project: string, need: Profile, moveTime: number): UnitGroup {
    const held = this.holdingFor(project, need, moveTime);
    const free = add(this.free, subtract(this.held.get(project) ?? NOTHING, held));
    const needs = new Map(this.needs).set(project, need);
    return new UnitGroup(this.terms, this.present, needs, new Map(this.held).set(project, held), free);
  }

  siteOf(project: string): GroupTerms["sites"][number] | undefined {
    return this.terms.sites.find((site) => site.project === project);
  }

  /** On its own time line. */
  visits(weightOf: (project: string) => number): Visit[] {
    return visitsOf(this.terms.count, this.held, weightOf);
  }

  /** The slots of a period on its own time line. */
  slotsOf({ from, to }: Omit<Period, "value">): Period[] {
    return busyPeriodsOf(stretched([from, 0, to - from, 1, 0], this.present));
  }
}
