// A resource's named units, and what it takes to bring one from another project.

import { add, NOTHING, type Profile, profileOf } from "../capacity/profile.ts";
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

/** The name of a unit that has none, such as "Tower crane 2". It is added to the names that are `taken`. */
export function numberedName({ id, name = id }: { id: string; name?: string }, number: number, taken: Set<string>) {
  let free = number;
  while (taken.has(`${name} ${free}`)) free++;
  taken.add(`${name} ${free}`);
  return `${name} ${free}`;
}
