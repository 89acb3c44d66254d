// The units of one resource that has to move, and what each project has booked of them.

import { itemAt } from "../../base/defined.ts";
import type { Random } from "../../base/random.ts";
import {
  add,
  areaOf,
  areaWithin,
  combine,
  isNeverNegative,
  NOTHING,
  type Period,
  type Profile,
  periodsAbove,
  subtract,
} from "../capacity/profile.ts";
import { type ByProject, moveTermsOf } from "../plan/moves.ts";
import { layersOf } from "./running.ts";
import { type GroupTerms, UnitGroup } from "./unit-group.ts";

export interface FleetTerms {
  /** The parts of one unit. A unit is at one site, so a project that uses a part of it holds all of it. */
  readonly parts: number;
  readonly moveTime: ByProject<number>;
  readonly moveCost: ByProject<number>;
  readonly groups: readonly GroupTerms[];
}

export interface Moves {
  readonly count: number;
  readonly cost: number;
}

/** Of two ways to serve the same bookings, whether the cheaper one wins or the one with fewer moves. The other breaks ties. */
export type MoveAim = "cost" | "count";

const WEIGHT = { first: 1e6, second: 100 };

/** A whole number above 0 for a move to each project. */
export function moveWeights({ moveCost }: Pick<FleetTerms, "moveCost">, aim: MoveAim): (project: string) => number {
  if (typeof moveCost === "number") return () => 1;
  const most = moveCost.reduce((cost, { value }) => Math.max(cost, value), 0) || 1;
  const shares = new Map(moveCost.map(({ project, value }) => [project, value / most]));
  return (project) => {
    const share = shares.get(project) ?? 0;
    return Math.round(aim === "cost" ? WEIGHT.first * share + 1 : WEIGHT.first + WEIGHT.second * share);
  };
}

/** Immutable. It takes and offers parts of units. */
export class Fleet {
  private knownMoves: { readonly aim: MoveAim; readonly to: ReadonlyMap<string, number> } | undefined;

  constructor(
    readonly terms: FleetTerms,
    readonly groups: readonly UnitGroup[] = terms.groups.map(UnitGroup.of),
  ) {}

  /** What can be at work for the project, with what it has. With `sparing`, no other project needs a further move for that. */
  offerTo(project: string, sparing?: MoveAim): Profile {
    const offers = sparing
      ? this.groups.map((group) =>
          group.offerBesideStays(project, this.timeTo(project), moveWeights(this.terms, sparing)),
        )
      : this.offersTo(project);
    const units = offers.reduce(add, NOTHING);
    return combine(units, [this.terms.parts], (count, parts) => count * parts);
  }

  /** Replaces the project's use. Undefined if that does not fit its offer. With `random`, it may get other units. */
  with(project: string, use: Profile, random?: Random): Fleet | undefined {
    const need = this.unitsFor(use);
    const old = this.groups.map(({ needs }) => needs.get(project) ?? NOTHING).reduce(add, NOTHING);
    if (random === undefined && String(old) === String(need)) return this;
    const offers = this.offersTo(project);
    if (!isNeverNegative(subtract(offers.reduce(add, NOTHING), need))) return undefined;
    return this.withNeeds(project, offers.length === 1 ? [need] : this.shareOut(project, need, offers, random));
  }

  /** One need for each group, within what that offers. */
  withNeeds(project: string, needs: readonly Profile[]): Fleet {
    const time = this.timeTo(project);
    return new Fleet(
      this.terms,
      this.groups.map((group, index) => group.with(project, itemAt(needs, index), time)),
    );
  }

  /** Whether the standing plan has given the project units for this use. */
  isStanding(project: string, use: Profile): boolean {
    const standing = this.groups.map((group) => group.siteOf(project)?.standing ?? NOTHING).reduce(add, NOTHING);
    return isNeverNegative(subtract(standing, this.unitsFor(use)));
  }

  /** The moves that are still to begin, if the units go the best way: all, or those to one project. */
  moves(aim: MoveAim, only?: string): Moves {
    let [count, cost] = [0, 0];
    for (const [project, moves] of this.movesByProject(aim)) {
      if (project !== (only ?? project)) continue;
      count += moves;
      cost += moves * (moveTermsOf(this.terms, project)?.cost ?? 0);
    }
    return { count, cost };
  }

  /** By the project that they go to. */
  private movesByProject(aim: MoveAim): ReadonlyMap<string, number> {
    if (this.knownMoves?.aim === aim) return this.knownMoves.to;
    const [to, weightOf] = [new Map<string, number>(), moveWeights(this.terms, aim)];
    for (const { project, from } of this.groups.flatMap((group) => group.visits(weightOf)))
      if (from > 0) to.set(project, (to.get(project) ?? 0) + 1);
    this.knownMoves = { aim, to };
    return to;
  }

  private offersTo(project: string): Profile[] {
    const time = this.timeTo(project);
    return this.groups.map((group) => group.offerTo(project, time));
  }

  private timeTo(project: string): number {
    return moveTermsOf(this.terms, project)?.time ?? 0;
  }

  private unitsFor(use: Profile): Profile {
    return combine(use, [this.terms.parts], (used, parts) => Math.ceil(used / parts));
  }

  /**
   * The need stays with the units of the standing plan as far as it can. Each other run of it goes to the group that can serve it
   * longest, then with the least travel, and then with the least time to spare.
   */
  private shareOut(project: string, need: Profile, offers: readonly Profile[], random?: Random): Profile[] {
    const time = this.timeTo(project);
    let rest = need;
    const shares = this.groups.map((group, index) => {
      const standing = (random === undefined && group.siteOf(project)?.standing) || NOTHING;
      const share = combine(combine(standing, itemAt(offers, index), Math.min), rest, Math.min);
      rest = subtract(rest, share);
      return share;
    });
    const optionsFor = ({ from, to }: Omit<Period, "value">) =>
      this.groups.flatMap((group, index) => {
        const own = itemAt(shares, index);
        const room = periodsAbove(itemAt(offers, index), own).find((each) => each.from <= from && from < each.to);
        if (room === undefined) return [];
        const until = Math.min(to, room.to);
        const share = add(own, [from, 0, until - from, 1, 0]);
        const held = areaOf(group.holdingFor(project, share, time)) - areaOf(group.holdingFor(project, own, time));
        const isKnown = areaWithin(own, 0, from) + (group.siteOf(project)?.here ?? 0) > 0;
        const rank = random ? [random.fraction()] : [held, Number(!isKnown), Math.min(room.to, Number.MAX_VALUE)];
        return { index, until, share, rank: [-until, ...rank] };
      });
    for (const run of layersOf(rest).sort((a, b) => a.from - b.from || b.to - a.to)) {
      for (let { from } = run; from < run.to; ) {
        const options = optionsFor({ from, to: run.to }).sort((a, b) => compareRanks(a.rank, b.rank));
        const { index, until, share } = itemAt(options, 0);
        [shares[index], from] = [share, until];
      }
    }
    return shares;
  }
}

/** By the first number in which they differ, lowest first. */
export function compareRanks(a: readonly number[], b: readonly number[]): number {
  for (const [index, value] of a.entries()) if (value !== b[index]) return value - itemAt(b, index);
  return 0;
}
