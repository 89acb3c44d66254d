// A resource's capacity: that of its description, changed by its owner's events.

import {
  type Amendment,
  amendedCapacity,
  amendedResource,
  amendmentOf,
  amendmentsBetween,
} from "../../model/capacity/amendment.ts";
import { type Profile, subtract } from "../../model/capacity/profile.ts";
import { allUnitsOf } from "../../model/plan/moves.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { type CapacityEvent, RepeatedEvent } from "../../model/progress/event.ts";

/** Expired changes are kept too, as the operator can set the clock back. */
const KEPT_EXPIRED = 200;

export interface CapacityState {
  readonly amendments: readonly Amendment[];
  /** After a loss of state: the capacity that it last committed to. It holds until the owner confirms. */
  readonly unconfirmed?: Profile;
}

export interface RecordedCapacity {
  readonly capacity?: Profile;
  readonly parts?: number;
}

/** The resource with the capacity and the time away that are in force. */
export function resourceWith(resource: Resource, { amendments, unconfirmed }: CapacityState): Resource {
  const amended = amendedResource(resource, amendments);
  return { ...amended, capacity: unconfirmed ?? amended.capacity };
}

/** Stale state, with the record's capacity if that counts in the same parts. */
export function withRecorded(
  state: CapacityState,
  { capacity, parts = 1 }: RecordedCapacity,
  resource: Resource,
): CapacityState {
  return { amendments: state.amendments, unconfirmed: parts === resource.scale ? capacity : undefined };
}

/** Throws `EventError` and `RepeatedEvent`. */
export function capacityStateAfter(
  resource: Resource,
  before: CapacityState,
  now: number,
  event: CapacityEvent | { readonly kind: "confirm" } | undefined,
  isRepeat: boolean,
): CapacityState {
  const { unconfirmed } = before;
  const dropped = before.amendments.filter(({ to = Infinity }) => to <= now).slice(0, -KEPT_EXPIRED);
  const amendments = before.amendments.filter((each) => !dropped.includes(each));
  if (event === undefined) return { amendments, unconfirmed };
  const current = amendedCapacity(resource, amendments);
  // The changes that the site has lost stay in force after the confirmation.
  if (event.kind === "confirm")
    return { amendments: [...amendments, ...amendmentsBetween(current, unconfirmed ?? current, now, resource.scale)] };
  const amended = [...amendments, amendmentOf(event, resource, now)];
  const outcomeOf = (list: readonly Amendment[]) => {
    const after = amendedResource(resource, list);
    return JSON.stringify([subtract(after.capacity, current), event.unit && allUnitsOf(after)]);
  };
  if (event.change === undefined ? outcomeOf(amended) === outcomeOf(amendments) : isRepeat) throw new RepeatedEvent();
  return { amendments: amended };
}
