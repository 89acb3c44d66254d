// What a schedule says of the units of shared resources.

import type { Slot } from "../time/ticks.ts";

/** An activity has this many `parts` of a unit in the slots `[from, to)`. With 0, it takes turns with other work there. */
export interface UnitBooking {
  readonly resource: string;
  readonly unit: string;
  readonly from: Slot;
  readonly to: Slot;
  readonly parts: number;
  /** The parts of a whole unit in the market that booked it, if more than 1. */
  readonly of?: number;
}

/** A unit travels to a project in the slots `[from, to)`, and stays until it travels to another. */
export interface Arrival {
  readonly resource: string;
  readonly unit: string;
  readonly from: Slot;
  readonly to: Slot;
  readonly cost: number;
  /** It is the unit's first job, which takes no move. */
  readonly first?: boolean;
}

export function unitNamesOf({ units = [] }: { readonly units?: readonly UnitBooking[] }, resource: string): string[] {
  return [...new Set(units.flatMap((each) => (each.resource === resource ? each.unit : [])))];
}

/** In the order in which a unit makes them. */
export function compareArrivals(a: Omit<Arrival, "resource">, b: Omit<Arrival, "resource">): number {
  return a.from - b.from || Number(!a.first) - Number(!b.first) || a.to - b.to;
}
