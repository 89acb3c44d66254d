// A resource's named units, and what it takes to bring one from another project.

import { add, combine, NOTHING, type Profile, peakOf, periodsAbove, profileOf, subtract } from "../capacity/profile.ts";
import type { Slot } from "../time/ticks.ts";

export interface Unit {
  readonly name: string;
  /** When it can neither work nor travel. `to` is the first slot after that; without it the unit never comes back. */
  readonly away?: readonly { readonly from: Slot; readonly to?: Slot }[];
}

/** One value for all projects, or a list by the project that a unit goes to. */
export type ByProject<Value> = Value | readonly { readonly project: string; readonly value: Value }[];

/** What it takes to bring one unit to a project. */
export interface MoveTerms {
  /** In slots. */
  readonly time: number;
  readonly cost: number;
}

/** Undefined for a resource that has neither a move time nor a move cost. A project that is not listed has 0. */
export function moveTermsOf(
  { moveTime, moveCost }: { readonly moveTime?: ByProject<number>; readonly moveCost?: ByProject<number> },
  project: string,
): MoveTerms | undefined {
  if (moveTime === undefined && moveCost === undefined) return undefined;
  const ownOf = (values: ByProject<number> = 0) =>
    typeof values === "number" ? values : (values.find((each) => each.project === project)?.value ?? 0);
  return { time: ownOf(moveTime), cost: ownOf(moveCost) };
}

/** 1 in the slots in which the unit is there, and 0 in its time away. */
export function presenceOf({ away = [] }: Unit): Profile {
  return profileOf(
    1,
    away.map(({ from, to = Infinity }) => ({ from, to, value: 0 })),
  );
}

export function presentCountOf(units: readonly Unit[]): Profile {
  return units.map(presenceOf).reduce(add, NOTHING);
}

/** What this file needs of a `Resource`. */
type WithUnits = {
  readonly id: string;
  readonly name?: string;
  readonly capacity: Profile;
  readonly scale: number;
  readonly units?: readonly Unit[];
  readonly moveTime?: ByProject<number>;
  readonly moveCost?: ByProject<number>;
};

export const hasMoves = ({ moveTime, moveCost }: WithUnits): boolean => (moveTime ?? moveCost) !== undefined;

/** Whether its bookings say which unit they get. */
export const hasUnits = (resource: WithUnits): boolean => resource.units !== undefined || hasMoves(resource);

/** The units that the capacity takes, in each slot. */
export function unitCountOf({ capacity, scale }: WithUnits): Profile {
  return combine(capacity, [scale], (parts, each) => Math.ceil(parts / each));
}

/** Its named units, and numbered ones for the capacity beyond those. A numbered one is away while there is no such capacity. */
export function allUnitsOf(resource: WithUnits): Unit[] {
  const { id, name = id, units: named = [] } = resource;
  const [units, others] = [[...named], subtract(unitCountOf(resource), presentCountOf(named))];
  for (let [layer, number] = [1, named.length + 1]; layer <= peakOf(others); number++) {
    if (named.some((unit) => unit.name === `${name} ${number}`)) continue;
    units.push(
      unitWith(
        `${name} ${number}`,
        combine(others, [layer++], (count, least) => Number(count >= least)),
      ),
    );
  }
  return units;
}

/** The inverse of `presenceOf`. */
export function unitWith(name: string, presence: Profile): Unit {
  const away = periodsAbove([1], presence).map(({ from, to }) => (to === Infinity ? { from } : { from, to }));
  return away.length === 0 ? { name } : { name, away };
}
