// Adhau and Mittal's mediator: steps 3.1 to 3.4. It also passes the resource agents' prices on (step 2.3).
import {
  contractCall,
  contractSlots,
  contractTerms,
  openSlot,
  priceSlot,
  selection,
} from "../protocol/mechanisms/contract-net.ts";
import { type Auctioneer, termsOf } from "./auctioneer.ts";
import { bookingsOf, Timeline } from "./slots/timeline.ts";

export const contractNetAuctioneer: Auctioneer = (floor) => {
  const { manager, market } = floor;
  const terms = termsOf(contractTerms, floor.settings);
  const timeline = new Timeline(floor, contractSlots, terms);
  const { stock } = timeline;

  return timeline.run({
    collect: async (due) => {
      const { slot } = stock;
      const nexts = await Promise.all(
        due.map(async (buyer) => {
          const answer = await manager.request(buyer.address, openSlot, stock.offerTo(buyer), true);
          const { next } = timeline.answerOf(buyer, answer);
          timeline.expect(buyer, next);
          return next;
        }),
      );
      const bidders = due.filter((_, index) => nexts[index] === slot);
      const prices = await Promise.all(
        market.sellers
          .filter((seller) => bidders.some(({ sellers }) => sellers.includes(seller)))
          .map(async ({ id, address }) => {
            const { price } = await manager.ask(address, priceSlot, { slot, reservePrice: terms.reservePrice }, true);
            return { resource: id, price };
          }),
      );
      const lists = bidders.map(async (buyer) => {
        const own = prices.filter(({ resource }) => buyer.sellers.some(({ id }) => id === resource));
        const answer = await manager.call(buyer.address, contractCall, { slot, prices: own }, true);
        return timeline.entriesOf(buyer, timeline.answerOf(buyer, answer).lots);
      });
      return (await Promise.all(lists)).flat();
    },

    decide: async (entries) => {
      const winners = stock.select(entries);
      await Promise.all(
        bookingsOf(market.sellers, winners).map(([{ address }, bookings]) =>
          manager.ask(address, selection, { slot: stock.slot, bookings }),
        ),
      );
      return winners;
    },
  });
};
