// Adhau and Mittal's mediator: steps 3.1 to 3.4. It also passes the resource agents' prices on (step 2.3).
import {
  contractCall,
  contractSlots,
  contractTerms,
  priceSlot,
  selection,
} from "../../protocol/mechanisms/contract-net.ts";
import { type Auctioneer, termsOf } from "../auctioneer.ts";
import type { BiddingProject } from "../problem.ts";
import { bookingsOf, SlotAuction } from "./slots/slot-auction.ts";

export const contractNetAuctioneer: Auctioneer = (context) => {
  const { manager, problem } = context;
  const terms = termsOf(contractTerms, context.settings);
  const slotAuction = new SlotAuction(context, contractSlots, terms);
  const { capacityLeft } = slotAuction;

  const pricesFor = (projects: readonly BiddingProject[]) =>
    Promise.all(
      problem.resources
        .filter((resource) => projects.some(({ resources }) => resources.includes(resource)))
        .map(async ({ id, address }) => {
          const question = { slot: capacityLeft.slot, reservePrice: terms.reservePrice };
          return { resource: id, ...(await manager.ask(address, priceSlot, question, true)) };
        }),
    );

  const callAll = (projects: readonly BiddingProject[], prices: readonly { resource: string; price: number }[]) =>
    Promise.all(
      projects.map(async (project) => {
        const own = prices.filter(({ resource }) => project.resources.some(({ id }) => id === resource));
        const call = { ...capacityLeft.offerTo(project), prices: own };
        const { lots, next, requested } = slotAuction.answerOf(
          project,
          await manager.call(project.address, contractCall, call, true),
        );
        slotAuction.expect(project, next);
        return { project, requested, entries: slotAuction.entriesOf(project, lots) };
      }),
    );

  return slotAuction.run({
    collect: async (due) => {
      const prices = await pricesFor(due);
      let answers = await callAll(due, prices);
      // Requests stay valid from slot to slot, so prices need a second query only if a project has just changed its
      // own.
      const revised = answers.some(({ requested }) => requested) ? await pricesFor(due) : prices;
      if (revised.some(({ price }, index) => price !== prices[index]?.price)) {
        const bidders = answers.filter(({ entries }) => entries.length > 0).map(({ project }) => project);
        answers = await callAll(bidders, revised);
      }
      return answers.flatMap(({ entries }) => entries);
    },

    decide: async (entries) => {
      const winners = capacityLeft.select(entries);
      await Promise.all(
        bookingsOf(problem.resources, winners).map(([{ address }, bookings]) =>
          manager.ask(address, selection, { slot: capacityLeft.slot, bookings }),
        ),
      );
      return winners;
    },
  });
};
