// Moves that remove a project's whole envelope, or give it a new one.

import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import type { Allocation } from "../../allocation.ts";
import type { BiddingProject } from "../../problem.ts";
import { MISSES_CONSTRAINT, NOT_WORTH_IT } from "../hard-constraints.ts";
import type { BidRequester, Pricing } from "./bid-requester.ts";
import type { Group } from "./moves/group.ts";
import { PARAMETERS } from "./parameters.ts";
import type { Scorer } from "./search/scorer.ts";
import type { SoloBidSummary } from "./solo-bids.ts";

const BID: Step[] = [{ move: "bid", effort: PARAMETERS.effort.bid }];

/** Picks a project that can be rejected. If it is accepted it is declined; otherwise it bids for the free capacity. */
export async function changeAdmission(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  allocation: Allocation,
  pricing: Pricing,
): Promise<Allocation> {
  const project = requester.random.pick(solo.problem.projects.filter(({ required }) => !required));
  if (project === undefined) return allocation;
  const held = allocation.bidOf(project);
  if (held?.overrun) return allocation.reject(project, MISSES_CONSTRAINT);
  if (held !== undefined) return scorer.mayDecline(project) ? allocation.reject(project, NOT_WORTH_IT) : allocation;
  if (allocation.lacksLeaderOf(project)) return allocation;
  const bid = await requester.requestBid(allocation, project, solo.soloBidOf(project)?.bid, BID, pricing);
  if (bid instanceof Refusal) return allocation;
  return (await requester.settle(allocation.grant(project, bid))) ?? allocation;
}

/**
 * The entrant gives up its whole envelope, the others yield with random slips, and it bids again. This rarely helps in
 * a large plan. It gets small plans out of local optima, and helps projects that violate a hard constraint.
 */
export async function makeRoomFor(
  entrant: BiddingProject,
  group: Group,
  requester: BidRequester,
  usualSlip: number,
): Promise<Allocation> {
  const { random } = requester;
  const before = group.allocation;
  const others = group.members.filter((project) => project !== entrant);
  const { from, to } = group.spanOf();
  const reach = Math.max(usualSlip, (to - from) * random.fraction());
  group.allocation = before.withdraw(entrant);
  await group.inTurn(others.toReversed(), () => [
    { move: "yield", effort: PARAMETERS.effort.yield, slip: random.chance(0.5) ? 0 : 1 + random.below(reach) },
  ]);
  const bid = await requester.requestBid(group.allocation, entrant, before.bidOf(entrant)?.bid, BID, group.pricing);
  if (bid instanceof Refusal || bid.finish > group.allocation.notAfter(entrant)) return before;
  const settled = await requester.settle(group.allocation.grant(entrant, bid));
  if (settled === undefined) return before;
  group.allocation = settled;
  await group.inTurn([...others, entrant], () => BID);
  return group.allocation;
}
