// The rounds of envelope exchange that move hand-overs. In the other rounds a giver keeps within its receivers' bids.
import { defined } from "../../../../base/defined.ts";
import { MAX_SLOT } from "../../../../model/limits.ts";
import type { Step } from "../../../../protocol/mechanisms/envelope.ts";
import { Refusal } from "../../../../protocol/roles/interaction.ts";
import type { Allocation } from "../../../allocation.ts";
import { giversOf, receiversOf } from "../../../hand-overs/links.ts";
import { type AllocationProblem, type BiddingProject, inPrecedenceOrder } from "../../../problem.ts";
import { type BidRequester, NO_PRICING, type Pricing } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import { compareScores, type Scorer } from "../search/scorer.ts";
import type { SoloBidSummary } from "../solo-bids.ts";

const { handOvers, effort, exchange } = PARAMETERS;
const BID: Step[] = [{ move: "bid", effort: effort.bid }];

export function hasOpenHandOvers({ projects }: AllocationProblem): boolean {
  return projects.some((project) => project.handOvers?.given.length);
}

/** What a slot's delay of its hand-overs costs the projects downstream, in slots of the giver's own delay. */
export function pressureOn(giver: BiddingProject, solo: SoloBidSummary): number {
  const downstream = new Set(receiversOf(giver));
  for (const project of downstream) for (const next of receiversOf(project)) downstream.add(next);
  const urgency = [...downstream].reduce((sum, project) => sum + solo.urgencyOf(project), 0);
  return Math.min(handOvers.mostPressure, urgency / Math.max(solo.urgencyOf(giver), 1e-9));
}

/** A giver, one of its receivers and a few other projects plan again, so that a hand-over can move either way. */
export async function handOverRound(
  requester: BidRequester,
  solo: SoloBidSummary,
  start: Allocation,
): Promise<Allocation> {
  const { random } = requester;
  const { projects } = solo.problem;
  const giver = defined(random.pick(projects.filter((project) => project.handOvers?.given.length)), "a giver");
  const receiver = defined(random.pick(receiversOf(giver)), "a receiver");
  const near = [...giversOf(giver), ...receiversOf(giver), ...giversOf(receiver), ...receiversOf(receiver)];
  const others = Array.from({ length: random.below(handOvers.mostOthers + 1) }, () =>
    defined(random.pick(random.chance(0.5) ? near : projects), "a project"),
  );
  const members = random.shuffled([...new Set([giver, receiver, ...others])]).filter((project) => start.bidOf(project));
  const order = inPrecedenceOrder(members).filter((project) => members.includes(project));
  const pricing = requester.previousPricing(0);

  let allocation: Allocation | undefined = start;
  if (random.chance(handOvers.afreshShare)) allocation = await bidAfresh(requester, start, order, pricing);
  else {
    for (const project of order.toReversed()) {
      const slip = random.chance(exchange.slipShare) ? 0 : 1 + random.below(exchange.slipSlots * solo.timeScale);
      allocation = await requester.rework(
        allocation,
        project,
        [{ move: "yield", effort: effort.yield, slip }],
        pricing,
      );
    }
    for (const project of order) allocation = await requester.rework(allocation, project, BID, pricing);
  }
  if (allocation === undefined) return start;
  // Projects that wait for each other gain from the earlier hand-overs only in a second turn.
  for (const project of new Set([...order, ...order.flatMap(receiversOf)]))
    if (giversOf(project).length > 0) allocation = await requester.rework(allocation, project, BID, pricing);
  return allocation;
}

/** The projects give up their envelopes and bid in turn. Their other receivers postpone work where they must. */
async function bidAfresh(
  requester: BidRequester,
  start: Allocation,
  order: readonly BiddingProject[],
  pricing: Pricing,
) {
  let allocation: Allocation | undefined = order.reduce((rest, project) => rest.withdraw(project), start);
  for (const project of order) {
    if (allocation.lacksLeaderOf(project)) return undefined;
    const bid = await requester.requestBid(allocation, project, start.bidOf(project)?.bid, BID, pricing);
    if (bid instanceof Refusal) return undefined;
    allocation = await requester.settle(allocation.grant(project, bid));
    if (allocation === undefined) return undefined;
  }
  return allocation;
}

/** Moves work early until no hand-over gets earlier. One turn is not enough for a chain of hand-overs. */
export async function advanceAlongHandOvers(
  requester: BidRequester,
  { projects }: AllocationProblem,
  scorer: Scorer,
  start: Allocation,
): Promise<Allocation> {
  let allocation = start;
  const timesOf = (project: BiddingProject) => JSON.stringify(allocation.bidOf(project)?.handOvers?.given);
  const pending = new Set(inPrecedenceOrder(projects).filter((project) => giversOf(project).length > 0));
  for (const project of pending) {
    pending.delete(project);
    const before = timesOf(project);
    const next = await requester.rework(allocation, project, [{ move: "advance", until: MAX_SLOT }], NO_PRICING);
    if (compareScores(scorer.scoreOf(next), scorer.scoreOf(allocation)) <= 0) allocation = next;
    if (timesOf(project) !== before) for (const receiver of receiversOf(project)) pending.add(receiver);
  }
  return allocation;
}
