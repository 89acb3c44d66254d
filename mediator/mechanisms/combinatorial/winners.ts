import { profileIn } from "../../../model/envelope.ts";
import { add, areaOf, combine, NOTHING, type Profile } from "../../../model/profile.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import type { Buyer } from "../../parties.ts";

export interface Entry {
  readonly buyer: Buyer;
  readonly bid: NumberedBid & { readonly valuation: number };
}

/** Equation 14: the valuation over the root of the bid's share of the free capacity. A slot with none adds nothing. */
export function meritOf({ buyer, bid }: Entry, allocation: Allocation): number {
  const share = allocation
    .offerTo(buyer)
    .map(({ resource, profile }) =>
      combine(profileIn(bid.envelope, resource), profile, (use, free) => (free > 0 ? use / free : 0)),
    )
    .reduce((sum, shares) => sum + areaOf(shares), 0);
  return share === 0 ? Number.MAX_VALUE : bid.valuation / Math.sqrt(share);
}

/** Section 4.3: the bids by merit, each winning if it fits beside those before it. The first always does. */
export function determineWinners(
  entries: readonly Entry[],
  allocation: Allocation,
): { winners: Entry[]; granted: Allocation } {
  const ranked = entries
    .map((entry) => ({ entry, merit: meritOf(entry, allocation) }))
    .sort((a, b) => b.merit - a.merit);
  const winners: Entry[] = [];
  let granted = allocation;
  for (const { entry } of ranked) {
    const next =
      winners.length === 0 ? granted.grant(entry.buyer, entry.bid) : granted.tryGrant(entry.buyer, entry.bid);
    if (next === undefined) continue;
    winners.push(entry);
    granted = next;
  }
  return { winners, granted };
}

/** The numerator of equation 10, for each seller. */
export function totalDemand(entries: readonly Entry[], sellerIds: readonly string[]): Profile[] {
  return sellerIds.map((id) => entries.map(({ bid }) => profileIn(bid.envelope, id)).reduce(add, NOTHING));
}
