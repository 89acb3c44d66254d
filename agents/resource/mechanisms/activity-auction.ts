import { transfer } from "../../../protocol/mechanisms/activity-auction.ts";
import type { Supplier } from "../resource-agent.ts";
import { TentativeLedger } from "./tentative-ledger.ts";

/** DMAS/ABN's resource agent transfers capacity from its pool to the winners of each slot. */
export const activityAuctionSupplier: Supplier = (attempts, current) => {
  const attempt = attempts.keep<TentativeLedger>();
  attempts.onRequest(transfer, ({ slot, bookings }) => {
    const ledger = attempt.begin(() => new TentativeLedger(current().capacity));
    for (const booking of bookings) ledger.book(slot, booking);
    return {};
  });
};
