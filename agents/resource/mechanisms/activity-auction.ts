import { transfer } from "../../../protocol/mechanisms/activity-auction.ts";
import type { Supplier } from "../resource-agent.ts";
import { Pool } from "./tentative-ledger.ts";

/** DMAS/ABN's resource agent transfers capacity from its pool to the winners of each slot. */
export const activityAuctionSupplier: Supplier = (attempts, current) => {
  const attempt = attempts.keep<Pool>();
  attempts.onRequest(transfer, ({ slot, bookings }) => {
    const pool = attempt.begin(() => new Pool(current().capacity));
    for (const booking of bookings) pool.book(slot, booking);
    return {};
  });
};
