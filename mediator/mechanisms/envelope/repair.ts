// Envelope exchange on a committed plan: first plans and rounds that move few activities.
import type { Random } from "../../../model/random.ts";
import { Allocation } from "../../allocation.ts";
import type { AllocationProblem, BiddingProject } from "../../problem.ts";
import type { Repairer } from "../repair.ts";
import type { BidRequester } from "./bid-requester.ts";
import { compareScores, type Scorer } from "./scorer.ts";

/** The share of the projects, first finishers first, that a disturbance may ripple through. The others keep their place. */
const RIPPLE = 0.4;
const CLOSE_SHARE = 0.6;
const LARGEST_GROUP = 4;
const LOSERS = 3;
/** A project does not see what its moves cost the others, so rounds vary what it is told that they cost. */
const CAUTIONS = [0.3, 1, 1, 3];

export async function bestRepairedPlan(
  repairer: Repairer,
  problem: AllocationProblem,
  scorer: Scorer,
  random: Random,
): Promise<Allocation | undefined> {
  const order = repairer.inOrder();
  const open = Allocation.open(problem);
  const firstUpset = order.findIndex((project) => repairer.minimalRepairBids.get(project)?.moved !== 0);
  const beyondRipple = order.slice(Math.ceil(RIPPLE * order.length));
  const plans = await Promise.all([
    repairer.keepAll(scorer.stability, random.fork()),
    repairer.rebuild(open, order, beyondRipple.toReversed(), scorer.stability, random.fork()),
    // Projects that cling to old places leave holes, which delay all behind them. Here those that must move pack tightly.
    repairer.rebuild(open, order, order.slice(0, Math.max(0, firstUpset)).reverse(), 0, random.fork()),
  ]);
  return plans.flatMap((plan) => plan ?? []).sort((a, b) => compareScores(scorer.scoreOf(a), scorer.scoreOf(b)))[0];
}

/** Whether the mended plan serves all, and moves so much less than a fresh one that the search should stay near it. */
export function staysClose(
  { projects }: AllocationProblem,
  repaired: Allocation | undefined,
  fresh: Allocation | undefined,
): boolean {
  if (repaired === undefined || projects.some((project) => !project.placed || repaired.bidOf(project)?.overrun !== 0))
    return false;
  const movesIn = (plan: Allocation) => projects.reduce((sum, project) => sum + (plan.bidOf(project)?.moved ?? 0), 0);
  return fresh === undefined || movesIn(repaired) <= CLOSE_SHARE * movesIn(fresh);
}

/** A few projects give up their envelopes and are placed again, some of them by their wishes. */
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
  // The others are neighbours of its old place, or of its new one.
  const finishOf = (project: BiddingProject) => allocation.bidOf(project)?.finish ?? 0;
  const line = random.chance(0.5) ? order : order.toSorted((a, b) => finishOf(a) - finishOf(b));
  const size = 1 + random.below(LARGEST_GROUP);
  const from = Math.max(0, line.indexOf(first) - random.below(size));
  const neighbours = line.slice(from, from + size);
  // Whoever has been pushed furthest from its wish can use most of what the others give up.
  const lossOf = (project: BiddingProject) =>
    finishOf(project) - (repairer.minimalRepairBids.get(project)?.finish ?? 0);
  const loser = random.pick(order.toSorted((a, b) => lossOf(b) - lossOf(a)).slice(0, LOSERS)) ?? first;
  const withLoser = [...new Set(random.chance(0.7) ? [...neighbours, loser] : [loser, ...neighbours])];
  const members = random.chance(0.5) ? withLoser : random.chance(0.5) ? neighbours : random.shuffled(neighbours);
  const prioritised = random.chance(0.7) ? members.filter(() => random.chance(0.5)) : [];
  const moveCost = scorer.stability * (random.pick(CAUTIONS) ?? 1);
  return (
    (await repairer.rebuild(allocation, members, prioritised, moveCost, random, () => requester.count())) ?? allocation
  );
}
