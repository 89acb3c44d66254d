// The units of all resources that move. Projects bid their plain use: the travel is taken out of the offers here.

import type { Random } from "../../base/random.ts";
import { type Envelope, profileIn } from "../../model/capacity/envelope.ts";
import { add, combine, isNeverNegative, NOTHING, type Profile, subtract } from "../../model/capacity/profile.ts";
import type { Fleet, MoveAim, Moves } from "../../model/units/fleet.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";

interface Entry {
  readonly fleet: Fleet;
  /** By project: its fixed work, which is booked on top of any bid. */
  readonly fixed: ReadonlyMap<string, Profile>;
  /** By project: all that it has, fixed work included. */
  readonly uses: ReadonlyMap<string, Profile>;
  /** See `withExtendedCapacity`. What is `borrowed` of it, by project, has no unit. */
  readonly lent: Profile;
  readonly borrowed: ReadonlyMap<string, Profile>;
}

export const aimOf = (objective: Objective): MoveAim => (objective === "cost" ? "cost" : "count");

/** Immutable. A portfolio without moves has none. */
export class Fleets {
  private constructor(private readonly entries: ReadonlyMap<string, Entry>) {}

  static of(fleets: readonly (readonly [string, Fleet])[]): Fleets {
    const empty = { fixed: new Map(), uses: new Map(), lent: NOTHING, borrowed: new Map() };
    return new Fleets(new Map(fleets.map(([resource, fleet]) => [resource, { fleet, ...empty }])));
  }

  fleetOf(resource: string): Fleet | undefined {
    return this.entries.get(resource)?.fleet;
  }

  /** As much of the offer as units can be there for. See `Fleet.offerTo` for `sparing`. */
  narrow(project: string, offer: Envelope, sparing?: MoveAim): Envelope {
    return offer.map((share) => {
      const entry = this.entries.get(share.resource);
      if (entry === undefined) return share;
      const open = add(
        subtract(entry.fleet.offerTo(project, sparing), entry.fixed.get(project) ?? NOTHING),
        entry.lent,
      );
      return { resource: share.resource, profile: combine(share.profile, open, Math.min) };
    });
  }

  /** Replaces what the project has beside its fixed work. Undefined if that does not fit. With `random`, it may get other units. */
  with(project: string, envelope: Envelope, random?: Random): Fleets | undefined {
    const entries = new Map(this.entries);
    for (const [resource, entry] of this.entries) {
      const use = add(profileIn(envelope, resource), entry.fixed.get(project) ?? NOTHING);
      if (random === undefined && String(use) === String(entry.uses.get(project) ?? NOTHING)) continue;
      const served = entry.lent === NOTHING ? use : combine(use, entry.fleet.offerTo(project), Math.min);
      const [fleet, lacking] = [entry.fleet.with(project, served, random), subtract(use, served)];
      if (fleet === undefined || !isNeverNegative(subtract(entry.lent, lacking))) return undefined;
      const borrowed = entry.lent === NOTHING ? entry.borrowed : new Map(entry.borrowed).set(project, lacking);
      entries.set(resource, { ...entry, fleet, uses: new Map(entry.uses).set(project, use), borrowed });
    }
    return new Fleets(entries);
  }

  /** All that the projects have becomes their fixed work. */
  asFixed(): Fleets {
    return this.changed((entry) => ({ ...entry, fixed: entry.uses }));
  }

  withLent(lentOf: (resource: string) => Profile | undefined): Fleets {
    return this.changed((entry, resource) => ({ ...entry, lent: lentOf(resource) ?? NOTHING }));
  }

  borrowedOf(resource: string): Profile {
    return [...(this.entries.get(resource)?.borrowed.values() ?? [])].reduce(add, NOTHING);
  }

  isStanding(project: string, envelope: Envelope): boolean {
    return envelope.every(({ resource, profile }) => this.fleetOf(resource)?.isStanding(project, profile) ?? true);
  }

  /** To all projects, or to one. */
  moves(aim: MoveAim, project?: string): Moves {
    return [...this.entries.values()]
      .map(({ fleet }) => fleet.moves(aim, project))
      .reduce((sum, { count, cost }) => ({ count: sum.count + count, cost: sum.cost + cost }));
  }

  private changed(change: (entry: Entry, resource: string) => Entry): Fleets {
    return new Fleets(new Map([...this.entries].map(([resource, entry]) => [resource, change(entry, resource)])));
  }
}
