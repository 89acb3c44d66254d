// DMAS/ABN's project agent: sections 5.1.2, 5.1.3, 5.1.5 and 5.2.
import { itemAt } from "../../../base/defined.ts";
import { areaWithin } from "../../../model/capacity/profile.ts";
import { delayCostOf } from "../../../model/plan/terms.ts";
import {
  type AuctionTerms,
  auctionCall,
  auctionSlots,
  modifyCall,
} from "../../../protocol/mechanisms/activity-auction.ts";
import { relayHandOvers } from "../../../protocol/messages/hand-overs.ts";
import type { Fit } from "../../../scheduling/generate/dispatch.ts";
import { latenessOf, type Plan } from "../../../scheduling/network/plan.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";
import { SlotBidding } from "./slot-bidding.ts";

/** What counts of one virtual schedule. */
interface Outlook {
  /** Units of local resources times slots, from the release to the finish. */
  readonly idle: number;
  readonly tardinessCost: number;
}

/** Equation 4: what it costs the project not to get the slot. A delay that happens to help is worth nothing. */
export function utilityOf(granted: Outlook, denied: Outlook, sharedUnits: number, terms: AuctionTerms): number {
  const idleCost = terms.variant === "A" ? terms.localPrice * (denied.idle - granted.idle) : 0;
  const sharedCost = terms.variant === "C" ? 0 : terms.reservePrice * sharedUnits;
  return Math.max(0, idleCost + denied.tardinessCost - granted.tardinessCost) + sharedCost;
}

function outlookOf(planner: Planner, plan: Plan): Outlook {
  const { project, network } = planner;
  const finish = planner.finishOf(plan);
  let idle = network.localCapacities.reduce(
    (sum, capacity) => sum + areaWithin(capacity, planner.firstSlot, finish),
    0,
  );
  for (const mode of plan.modes) idle -= itemAt(planner.localWork, mode);
  const weight = project.tardinessCost ?? project.weight;
  // The paper charges for every slot by which the finish moves, even before the due date.
  const tardinessCost = project.delayCost === "linear" ? weight * finish : delayCostOf({ ...project, weight }, finish);
  return { idle, tardinessCost: tardinessCost + weight * latenessOf(network, plan) };
}

interface OpenBid {
  readonly granted: Outlook;
  price: number;
}

export const activityAuctionBidder: Bidder = (contractor, planner) => {
  const attempt = contractor.keep<{
    bidding: SlotBidding;
    terms: AuctionTerms;
    bids: Map<number, OpenBid>;
    paid: number;
  }>();

  const priceOf = (fit: Fit, granted: Outlook, delay: number) => {
    const { bidding, terms } = attempt.get();
    const sharedUnits = bidding.lotOf(fit).demands.reduce((sum, { units }) => sum + units, 0);
    return utilityOf(granted, outlookOf(planner, bidding.dispatcher.forecast(fit, delay)), sharedUnits, terms);
  };

  contractor.onCall(auctionSlots.join, (call) => {
    const { bidding } = attempt.begin(() => ({
      terms: call.terms,
      bids: new Map(),
      paid: 0,
      bidding: new SlotBidding(planner, call),
    }));
    return { proposal: { release: bidding.dispatcher.origin, next: bidding.dispatcher.next } };
  });

  contractor.onCall(auctionCall, ({ slot, free }) => {
    const { bidding, bids } = attempt.get();
    bidding.offer(slot, free);
    const lots = bidding.candidatesIn(slot).map((fit) => {
      const granted = outlookOf(planner, bidding.dispatcher.forecast(fit, 0));
      const price = priceOf(fit, granted, 1);
      bids.set(fit.node, { granted, price });
      return { ...bidding.lotOf(fit), price };
    });
    return { proposal: { lots, next: bidding.dispatcher.next } };
  });

  contractor.onCall(modifyCall, ({ slot, activities, lowestPrice, availabilityDelay }) => {
    const { bidding, bids } = attempt.get();
    const raised = bidding.candidatesIn(slot, activities).flatMap((fit) => {
      const bid = bids.get(fit.node);
      const price = bid === undefined ? 0 : priceOf(fit, bid.granted, availabilityDelay);
      if (bid === undefined || price <= Math.max(bid.price, lowestPrice)) return [];
      bid.price = price;
      return { activity: bidding.tokenOf(fit), price };
    });
    return { proposal: { raised } };
  });

  contractor.onRequest(auctionSlots.award, ({ slot, activities }) => {
    const state = attempt.get();
    const { started, unused } = state.bidding.take(slot, activities);
    for (const { node } of started) state.paid += state.bids.get(node)?.price ?? 0;
    return { unused, next: state.bidding.dispatcher.next };
  });

  contractor.onRequest(relayHandOvers, (news) => attempt.get().bidding.relay(news));

  contractor.onCall(auctionSlots.close, () => {
    const { bidding, paid } = attempt.get();
    return bidding.close({ paid });
  });
};
