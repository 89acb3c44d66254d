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
import type { ActivityBid } from "./slots/slot-capacity.ts";

/** A bid, with the availability delays for which the project has already priced it. */
type PricedBid = ActivityBid & { readonly delays: readonly number[] };

export const activityAuctionAuctioneer: Auctioneer = async (context) => {
  const { manager, problem } = context;
  const slotAuction = new SlotAuction(context, auctionSlots, termsOf(auctionTerms, context.settings));
  const { capacityLeft } = slotAuction;
  let revenue = 0;

  /** Asks the losers to raise their bids, and returns the raised ones. The others drop out. */
  const modify = async (losers: readonly PricedBid[], winners: readonly PricedBid[]): Promise<PricedBid[]> => {
    const availabilityDelay = capacityLeft.delayUntilRelease(winners);
    const lowestPrice = Math.min(...winners.map(({ price }) => price));
    // The same delay would give the same price.
    const asked = losers.filter(({ delays }) => !delays.includes(availabilityDelay));
    const answers = await Promise.all(
      [...new Set(asked.map(({ project }) => project))].map(async (project) => {
        const own = asked.filter((each) => each.project === project);
        const call = {
          slot: capacityLeft.slot,
          activities: own.map(({ activity }) => activity),
          lowestPrice,
          availabilityDelay,
        };
        const { raised } = slotAuction.answerOf(project, await manager.call(project.address, modifyCall, call, true));
        return own.flatMap((entry) => {
          const { price = 0 } = raised.find(({ activity }) => activity === entry.activity) ?? {};
          return price > entry.price ? { ...entry, price, delays: [...entry.delays, availabilityDelay] } : [];
        });
      }),
    );
    return answers.flat();
  };

  const result = await slotAuction.run({
    collect: async (due) => {
      const lists = due.map(async (project) => {
        const answer = await manager.call(project.address, auctionCall, capacityLeft.offerTo(project), true);
        const { lots, next } = slotAuction.answerOf(project, answer);
        slotAuction.expect(project, next);
        return slotAuction.entriesOf(project, lots);
      });
      return (await Promise.all(lists)).flat();
    },

    // Round by round, until nobody raises.
    decide: async (entries) => {
      for (let bids: PricedBid[] = entries.map((entry) => ({ ...entry, delays: [1] })); ; ) {
        const winners = capacityLeft.select(bids);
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
        bookingsOf(problem.resources, sold).map(([{ address }, bookings]) =>
          manager.ask(address, transfer, { slot: capacityLeft.slot, bookings }),
        ),
      );
    },
  });
  return { ...result, figures: { revenue } };
};
