// Envelope exchange on a committed plan: starting plans and rounds that move few activities.

import { defined } from "../../../../base/defined.ts";
import type { Random } from "../../../../base/random.ts";
import { Allocation } from "../../../allocation.ts";
import type { AllocationProblem, BiddingProject } from "../../../problem.ts";
import type { Repairer } from "../../repair.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import { compareScores, type Scorer } from "../search/scorer.ts";

const { repair } = PARAMETERS;

export async function bestRepairedPlan(
  repairer: Repairer,
  problem: AllocationProblem,
  scorer: Scorer,
  random: Random,
): Promise<Allocation | undefined> {
  const order = repairer.inOrder();
  const open = Allocation.open(problem);
  const firstDisturbed = order.findIndex((project) => repairer.minimalRepairBids.get(project)?.moved !== 0);
  const beyondRipple = order.slice(Math.ceil(repair.rippleShare * order.length));
  const plans = await Promise.all([
    repairer.keepAll(scorer.stability, random.fork()),
    repairer.rebuild(open, order, beyondRipple.toReversed(), scorer.stability, random.fork()),
    // Keeping old places leaves gaps that delay all later projects. In this plan, those that must move pack tightly.
    repairer.rebuild(open, order, order.slice(0, Math.max(0, firstDisturbed)).reverse(), 0, random.fork()),
  ]);
  return plans.flatMap((plan) => plan ?? []).sort((a, b) => compareScores(scorer.scoreOf(a), scorer.scoreOf(b)))[0];
}

/**
 * Whether the repaired plan is feasible for all, and moves so much less than a fresh one that the search should stay
 * near it.
 */
export function staysClose(
  { projects }: AllocationProblem,
  repaired: Allocation | undefined,
  fresh: Allocation | undefined,
): boolean {
  if (repaired === undefined || projects.some((project) => !project.placed || repaired.bidOf(project)?.overrun !== 0))
    return false;
  const movesIn = (plan: Allocation) => projects.reduce((sum, project) => sum + (plan.bidOf(project)?.moved ?? 0), 0);
  return fresh === undefined || movesIn(repaired) <= repair.closeShare * movesIn(fresh);
}

/** A few projects give up their envelopes and bid again. Some first reserve the places of their minimal repair bids. */
export async function repairRound(
  requester: BidRequester,
  repairer: Repairer,
  scorer: Scorer,
  allocation: Allocation,
): Promise<Allocation> {
  const { random } = requester;
  const order = repairer.inOrder();
  const isDisturbed = (project: BiddingProject) => allocation.bidOf(project)?.moved !== 0;
  const first = random.pick(order.filter(isDisturbed)) ?? random.pick(order);
  if (first === undefined) return allocation;
  // The other members are its neighbours in order of finish, before or after the repair.
  const finishOf = (project: BiddingProject) => allocation.bidOf(project)?.finish ?? 0;
  const line = random.chance(0.5) ? order : order.toSorted((a, b) => finishOf(a) - finishOf(b));
  const size = 1 + random.below(repair.largestGroup);
  const from = Math.max(0, line.indexOf(first) - random.below(size));
  const neighbours = line.slice(from, from + size);
  // The projects delayed most beyond their minimal repair bids gain most from the capacity that is freed.
  const delayOf = (project: BiddingProject) =>
    finishOf(project) - (repairer.minimalRepairBids.get(project)?.finish ?? 0);
  const delayed =
    random.pick(order.toSorted((a, b) => delayOf(b) - delayOf(a)).slice(0, repair.delayedCandidates)) ?? first;
  const withDelayed = [
    ...new Set(random.chance(repair.delayedLastShare) ? [...neighbours, delayed] : [delayed, ...neighbours]),
  ];
  const members = random.chance(0.5) ? withDelayed : random.chance(0.5) ? neighbours : random.shuffled(neighbours);
  const prioritised = random.chance(repair.reserveShare) ? members.filter(() => random.chance(0.5)) : [];
  const moveCost = scorer.stability * defined(random.pick(repair.moveCostFactors), "a move cost factor");
  return (
    (await repairer.rebuild(allocation, members, prioritised, moveCost, random, () => requester.countCall())) ??
    allocation
  );
}
