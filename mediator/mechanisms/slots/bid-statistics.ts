import type { Table } from "../../../protocol/messages/negotiation.ts";

/** Longer horizons are summed over runs of slots. */
const MOST_ROWS = 100;

/** How many bids there were in each slot, and what the winners offered. */
export class BidStatistics {
  private readonly auctions: { slot: number; bids: number; won: number; paid: number }[] = [];

  add(slot: number, bids: number, winners: readonly { readonly price: number }[]): void {
    this.auctions.push({ slot, bids, won: winners.length, paid: winners.reduce((sum, { price }) => sum + price, 0) });
  }

  table(): Table {
    const first = this.auctions[0]?.slot ?? 0;
    const width = Math.ceil(((this.auctions.at(-1)?.slot ?? first) - first + 1) / MOST_ROWS);
    const periods = new Map<number, { bids: number; won: number; paid: number }>();
    for (const { slot, bids, won, paid } of this.auctions) {
      const from = slot - ((slot - first) % width);
      const sums = periods.get(from) ?? { bids: 0, won: 0, paid: 0 };
      periods.set(from, { bids: sums.bids + bids, won: sums.won + won, paid: sums.paid + paid });
    }
    const rows = [...periods].map(([from, { bids, won, paid }]) => ({
      from,
      to: from + width,
      bids,
      won,
      "winning price": won && paid / won,
    }));
    return { name: "bids", brief: false, rows };
  }
}
