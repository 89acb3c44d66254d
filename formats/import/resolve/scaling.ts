// Fractions, such as half a person, become whole units.

import { quote } from "../../../base/text.ts";
import { profileOf } from "../../../model/capacity/profile.ts";
import { FINEST_SCALE, MAX_UNITS } from "../../../model/limits.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { type DraftResource, describePlace, fail, type Place } from "../draft.ts";

export interface Amount {
  readonly at: Place;
  readonly units: number;
}

/** The resource in its `parts`, or else in the coarsest unit in which its capacities and all `demands` on it are whole. */
export function scaleResource(draft: DraftResource, demands: readonly Amount[], defaultParts = 1): Resource {
  const { at, id, name, capacity, exceptions = [], parts, price = 0, skills = [] } = draft;
  const capacities = [capacity, ...exceptions.map(({ value }) => value)].map((units) => ({ at, units }));
  const amounts = capacities.concat(demands);
  let scale = parts ?? (amounts.every(({ units }) => units * defaultParts <= MAX_UNITS) ? defaultParts : 1);
  for (const { at, units } of amounts) {
    if (parts !== undefined && !isWhole(units * parts))
      fail(
        at,
        `${units} of ${quote(id)} cannot be booked, as it has parts: ${parts} at ${describePlace(draft.at, at)}`,
      );
    const step = scale;
    while (!isWhole(units * scale)) {
      scale += step;
      if (scale > FINEST_SCALE) fail(at, `${units} of ${quote(id)} is too fine a fraction; round it to four decimals`);
    }
  }
  for (const { at, units } of amounts) {
    if (units * scale > MAX_UNITS) fail(at, `${units} of ${quote(id)} is above the limit of ${MAX_UNITS / scale}`);
  }
  return {
    id,
    name,
    ...(draft.aliases && { aliases: draft.aliases }),
    capacity: profileOf(capacity, exceptions).map((number, index, profile) =>
      index % 2 === 1 || index === profile.length - 1 ? Math.round(number * scale) : number,
    ),
    scale,
    price: price / scale,
    skills,
    allowed: draft.allowed,
    calendar: draft.calendar,
  };
}

/** The tolerance stays below the finest fraction, or a large amount would seem whole at a scale at which it is not. */
function isWhole(number: number): boolean {
  return Math.abs(number - Math.round(number)) <= Math.min(1e-12 * number, 0.01 / FINEST_SCALE);
}
