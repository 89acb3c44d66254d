import { quote } from "../../base/text.ts";
import { MAX_UNITS } from "../limits.ts";
import type { Resource } from "../plan/resource.ts";
import { type CapacityEvent, EventError } from "../progress/event.ts";
import { combine, fromSlot, type Profile, periodsOf } from "./profile.ts";

/** A capacity event with its start filled in. */
export type Amendment = CapacityEvent & { readonly from: number };

export function amendmentOf(event: CapacityEvent, { id, scale }: Resource, now: number): Amendment {
  const { from = now, to = Infinity, capacity, change } = event;
  const units = (capacity ?? change ?? 0) * scale;
  if (from < now) throw new EventError(`slot ${from} is past; it is slot ${now}`);
  if (to <= from) throw new EventError(`the period from slot ${from} until slot ${to} is empty`);
  if (Math.abs(units - Math.round(units)) > 1e-9 * Math.abs(units))
    throw new EventError(`${capacity ?? change} of ${quote(id)} cannot be booked, as it has parts: ${scale}`);
  return { ...event, from };
}

/** Later amendments work on the result of earlier ones. No capacity falls below nothing. */
export function amendedCapacity({ capacity, scale }: Resource, amendments: readonly Amendment[]): Profile {
  return amendments.reduce(
    (profile, { from, to, capacity: set, change = 0 }) =>
      combine(profile, to === undefined ? [from, 0, 1] : [from, 0, to - from, 1, 0], (units, inside) => {
        const amended = Math.round(set === undefined ? units + change * scale : set * scale);
        return inside ? Math.max(0, Math.min(MAX_UNITS, amended)) : units;
      }),
    capacity,
  );
}

/** The amendments that turn one capacity into another, from a slot on. */
export function amendmentsBetween(current: Profile, wanted: Profile, now: number, scale: number): Amendment[] {
  const differing = combine(current, wanted, (has, wants) => (has === wants ? 0 : wants + 1));
  return periodsOf(fromSlot(differing, now)).flatMap(({ from, to, value }) =>
    value === 0 ? [] : { kind: "capacity", from, to: to === Infinity ? undefined : to, capacity: (value - 1) / scale },
  );
}
