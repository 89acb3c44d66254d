// Adhau and Mittal's mediator: steps 3.1 to 3.4. It also passes the resource agents' prices on (step 2.3).
import {
  contractCall,
  contractSlots,
  contractTerms,
  priceSlot,
  selection,
} from "../../protocol/mechanisms/contract-net.ts";
import { type Auctioneer, termsOf } from "../auctioneer.ts";
import type { Buyer } from "../parties.ts";
import { bookingsOf, SlotAuction } from "./slots/slot-auction.ts";

export const contractNetAuctioneer: Auctioneer = (floor) => {
  const { manager, market } = floor;
  const terms = termsOf(contractTerms, floor.settings);
  const slotAuction = new SlotAuction(floor, contractSlots, terms);
  const { stock } = slotAuction;

  const pricesFor = (buyers: readonly Buyer[]) =>
    Promise.all(
      market.sellers
        .filter((seller) => buyers.some(({ sellers }) => sellers.includes(seller)))
        .map(async ({ id, address }) => {
          const question = { slot: stock.slot, reservePrice: terms.reservePrice };
          return { resource: id, ...(await manager.ask(address, priceSlot, question, true)) };
        }),
    );

  const callAll = (buyers: readonly Buyer[], prices: readonly { resource: string; price: number }[]) =>
    Promise.all(
      buyers.map(async (buyer) => {
        const own = prices.filter(({ resource }) => buyer.sellers.some(({ id }) => id === resource));
        const call = { ...stock.offerTo(buyer), prices: own };
        const { lots, next, requested } = slotAuction.answerOf(
          buyer,
          await manager.call(buyer.address, contractCall, call, true),
        );
        slotAuction.expect(buyer, next);
        return { buyer, requested, entries: slotAuction.entriesOf(buyer, lots) };
      }),
    );

  return slotAuction.run({
    collect: async (due) => {
      const prices = await pricesFor(due);
      let answers = await callAll(due, prices);
      // Requests stand from slot to slot, so most are in time for the prices.
      const revised = answers.some(({ requested }) => requested) ? await pricesFor(due) : prices;
      if (revised.some(({ price }, index) => price !== prices[index]?.price)) {
        const bidders = answers.filter(({ entries }) => entries.length > 0).map(({ buyer }) => buyer);
        answers = await callAll(bidders, revised);
      }
      return answers.flatMap(({ entries }) => entries);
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
