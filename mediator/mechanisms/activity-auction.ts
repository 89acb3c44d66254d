// DMAS/ABN's exchange agent: sections 5.1.1, 5.1.4 and 5.1.6.
import {
  auctionCall,
  auctionSlots,
  auctionTerms,
  modifyCall,
  transfer,
} from "../../protocol/mechanisms/activity-auction.ts";
import { type Auctioneer, termsOf } from "../auctioneer.ts";
import { bookingsOf, SlotAuction } from "./slots/slot-auction.ts";
import type { Entry } from "./slots/stock.ts";

/** With the availability delays for which its price has been worked out. */
type Contender = Entry & { readonly delays: readonly number[] };

export const activityAuctionAuctioneer: Auctioneer = async (floor) => {
  const { manager, market } = floor;
  const slotAuction = new SlotAuction(floor, auctionSlots, termsOf(auctionTerms, floor.settings));
  const { stock } = slotAuction;
  let revenue = 0;

  /** Gives the losers that raise their bids. The others are deleted. */
  const modify = async (losers: readonly Contender[], winners: readonly Contender[]): Promise<Contender[]> => {
    const availabilityDelay = stock.delayUntilRelease(winners);
    const lowestPrice = Math.min(...winners.map(({ price }) => price));
    // The same delay would give the same price.
    const asked = losers.filter(({ delays }) => !delays.includes(availabilityDelay));
    const answers = await Promise.all(
      [...new Set(asked.map(({ buyer }) => buyer))].map(async (buyer) => {
        const own = asked.filter((each) => each.buyer === buyer);
        const call = {
          slot: stock.slot,
          activities: own.map(({ activity }) => activity),
          lowestPrice,
          availabilityDelay,
        };
        const { raised } = slotAuction.answerOf(buyer, await manager.call(buyer.address, modifyCall, call, true));
        return own.flatMap((entry) => {
          const { price = 0 } = raised.find(({ activity }) => activity === entry.activity) ?? {};
          return price > entry.price ? { ...entry, price, delays: [...entry.delays, availabilityDelay] } : [];
        });
      }),
    );
    return answers.flat();
  };

  const verdict = await slotAuction.run({
    collect: async (due) => {
      const lists = due.map(async (buyer) => {
        const answer = await manager.call(buyer.address, auctionCall, stock.offerTo(buyer), true);
        const { lots, next } = slotAuction.answerOf(buyer, answer);
        slotAuction.expect(buyer, next);
        return slotAuction.entriesOf(buyer, lots);
      });
      return (await Promise.all(lists)).flat();
    },

    // Round by round, until nobody raises.
    decide: async (entries) => {
      for (let bids: Contender[] = entries.map((entry) => ({ ...entry, delays: [1] })); ; ) {
        const winners = stock.select(bids);
        const raised = await modify(
          bids.filter((bid) => !winners.includes(bid)),
          winners,
        );
        if (raised.length === 0) return winners;
        bids = [...winners, ...raised];
      }
    },

    settle: async (sold) => {
      for (const { price } of sold) revenue += price;
      await Promise.all(
        bookingsOf(market.sellers, sold).map(([{ address }, bookings]) =>
          manager.ask(address, transfer, { slot: stock.slot, bookings }),
        ),
      );
    },
  });
  return { ...verdict, figures: { revenue } };
};
