import { quote } from "../../base/text.ts";
import { MAX_UNITS } from "../limits.ts";
import { allUnitsOf, hasUnits, presenceOf, unitWith } from "../plan/moves.ts";
import type { Resource } from "../plan/resource.ts";
import { type CapacityEvent, EventError } from "../progress/event.ts";
import { combine, fromSlot, type Profile, periodsOf, subtract } from "./profile.ts";

/** A capacity event with its start filled in. */
export type Amendment = CapacityEvent & { readonly from: number };

export function amendmentOf(event: CapacityEvent, resource: Resource, now: number): Amendment {
  const { id, scale } = resource;
  const { to = Infinity, capacity, change } = event;
  // An event may have waited, as for approval, until its period has begun.
  const from = Math.max(now, event.from ?? now);
  const units = (capacity ?? change ?? 0) * scale;
  if (to <= now) throw new EventError(`the period until slot ${to} is past; it is slot ${now}`);
  if (to <= from) throw new EventError(`the period from slot ${from} until slot ${to} is empty`);
  if (Math.abs(units - Math.round(units)) > 1e-9 * Math.abs(units))
    throw new EventError(`${capacity ?? change} of ${quote(id)} cannot be booked, as it has parts: ${scale}`);
  const names = hasUnits(resource) ? allUnitsOf(resource).map(({ name }) => name) : [];
  if (event.unit !== undefined && !names.includes(event.unit)) {
    const known = names.length === 0 ? "its units have no names" : `its units are ${names.map(quote).join(", ")}`;
    throw new EventError(`${quote(id)} has no unit ${quote(event.unit)}; ${known}`);
  }
  return { ...event, from };
}

/** Later amendments work on the result of earlier ones. No capacity falls below nothing. */
export function amendedResource(resource: Resource, amendments: readonly Amendment[]): Resource {
  return amendments.reduce(withAmendment, resource);
}

export const amendedCapacity = (resource: Resource, amendments: readonly Amendment[]): Profile =>
  amendedResource(resource, amendments).capacity;

function withAmendment(resource: Resource, { from, to, capacity: set, change = 0, unit }: Amendment): Resource {
  const { capacity, scale } = resource;
  const amend = (profile: Profile, parts: number, most: number) =>
    combine(profile, to === undefined ? [from, 0, 1] : [from, 0, to - from, 1, 0], (units, inside) => {
      const amended = Math.round(set === undefined ? units + change * parts : set * parts);
      return inside ? Math.max(0, Math.min(most, amended)) : units;
    });
  if (unit === undefined) return { ...resource, capacity: amend(capacity, scale, MAX_UNITS) };

  const named = resource.units ?? allUnitsOf(resource);
  const index = named.findIndex(({ name }) => name === unit);
  const old = named[index];
  if (old === undefined) return resource;
  const presence = amend(presenceOf(old), 1, 1);
  const gained = subtract(presence, presenceOf(old));
  return {
    ...resource,
    units: named.with(index, unitWith(unit, presence)),
    capacity: combine(capacity, gained, (parts, units) => Math.max(0, parts + units * scale)),
  };
}

/** The amendments that turn one capacity into another, from a slot on. */
export function amendmentsBetween(current: Profile, wanted: Profile, now: number, scale: number): Amendment[] {
  const differing = combine(current, wanted, (has, wants) => (has === wants ? 0 : wants + 1));
  return periodsOf(fromSlot(differing, now)).flatMap(({ from, to, value }) =>
    value === 0 ? [] : { kind: "capacity", from, to: to === Infinity ? undefined : to, capacity: (value - 1) / scale },
  );
}
