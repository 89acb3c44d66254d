import { counted, quote, slotRange } from "../../base/text.ts";
import { MAX_SLOT } from "../limits.ts";
import type { Overload } from "./overload.ts";
import { type Profile, peakOf } from "./profile.ts";

export function describePeriod({ from, to }: Pick<Overload, "from" | "to">): string {
  return to === MAX_SLOT ? `from slot ${from} on` : `in ${slotRange(from, to)}`;
}

/** The shortfall is given as time, because the units on the bus need not be the user's. */
export function describeOverload(users: string, resource: string, capacity: Profile, overload: Overload): string {
  const slots = counted(Number((overload.shortfall / Math.max(1, peakOf(capacity))).toFixed(2)), "slot");
  const shortage = `${quote(resource)} is short by ${slots} of its full capacity`;
  return `${describePeriod(overload)}, ${shortage} for the work of ${users}`;
}
