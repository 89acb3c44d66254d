// Adhau and Mittal's resource agent: steps 2.1 to 2.4.

import {
  awardResource,
  type CapacityRequest,
  priceSlot,
  requestCapacity,
  selection,
} from "../../../protocol/mechanisms/contract-net.ts";
import type { Booking } from "../../../protocol/mechanisms/slots.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import type { Supplier } from "../resource-agent.ts";
import { TentativeLedger } from "./tentative-ledger.ts";

interface AttemptState {
  readonly ledger: TentativeLedger;
  /** By the address of the project. */
  readonly requests: Map<string, { serial: number; requests: readonly CapacityRequest[] }>;
  /** By slot, project and activity. */
  readonly selected: Map<string, Booking>;
}

const keyOf = (slot: number, project: string, activity: number) => `${slot} ${activity} ${project}`;

export const contractNetSupplier: Supplier = (attempts, current) => {
  const attempt = attempts.keep<AttemptState>();
  const state = () =>
    attempt.begin(() => ({
      ledger: new TentativeLedger(current().capacity),
      requests: new Map(),
      selected: new Map(),
    }));

  attempts.onRequest(requestCapacity, (list, { sender }) => {
    const { requests } = state();
    if (list.serial > (requests.get(sender)?.serial ?? 0)) requests.set(sender, list);
    return {};
  });

  // Equations 6 and 7.
  attempts.onRequest(priceSlot, ({ slot, reservePrice }) => {
    const due = [...state().requests.values()].flatMap(({ requests }) => requests.filter(({ from }) => from <= slot));
    return { price: reservePrice * due.reduce((demand, { units }) => demand + units, 0) };
  });

  attempts.onRequest(selection, ({ slot, bookings }) => {
    for (const booking of bookings) state().selected.set(keyOf(slot, booking.project, booking.activity), booking);
    return {};
  });

  attempts.onRequest(awardResource, ({ slot, activities }, { sender }) => {
    const { ledger, selected } = state();
    for (const activity of activities) {
      const booking = selected.get(keyOf(slot, sender, activity));
      if (booking === undefined) throw new Refusal("the mediator has not selected this bid");
      ledger.book(slot, booking);
    }
    return {};
  });
};
