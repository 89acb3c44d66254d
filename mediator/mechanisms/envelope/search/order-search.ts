// Builds plans by letting the projects bid one after another, and searches for the best order.

import { defined, itemAt } from "../../../../base/defined.ts";
import type { Step } from "../../../../protocol/mechanisms/envelope.ts";
import { Refusal } from "../../../../protocol/roles/interaction.ts";
import { Allocation, PREDECESSOR_REJECTED } from "../../../allocation.ts";
import { withGivers } from "../../../hand-overs/links.ts";
import { type BiddingProject, inPrecedenceOrder } from "../../../problem.ts";
import { MISSES_CONSTRAINT, NOT_WORTH_IT, NoFeasibleBidError, retryWithPriority } from "../../hard-constraints.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import type { SoloBidSummary } from "../solo-bids.ts";
import { openingEffortFor } from "./pace.ts";
import { isAcceptable, type Scorer } from "./scorer.ts";

const { packLateShare, nearMoveShare, nearMovePlaces, declineShare, cutOffTemperatures } = PARAMETERS.orderSearch;

interface Queue {
  /** All projects, each after its predecessors. */
  readonly order: readonly BiddingProject[];
  /** The projects that the search chose to reject. */
  readonly declined: ReadonlySet<BiddingProject>;
}

export interface Candidate {
  readonly allocation: Allocation;
  readonly queue: Queue;
}

/**
 * Projects bid in rising order of priced work over urgency. One that violates a hard constraint moves to the front.
 * A `retry` takes a random order, and more effort.
 */
export async function firstPlan(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  retry: number,
): Promise<Candidate> {
  const { problem } = solo;
  // A receiver takes its givers along to its place in the order, so they count together.
  const ratios = problem.projects.map(withGivers).map((all) => {
    const urgency = all.reduce((sum, each) => sum + solo.urgencyOf(each), 0);
    return all.reduce((sum, each) => sum + solo.sizeOf(each), 0) / Math.max(urgency, 1e-9);
  });
  const effort = Math.min(PARAMETERS.effort.deepBid, (1 + retry) * openingEffortFor(problem.projects.length));
  const byRatio =
    retry > 0
      ? requester.random.shuffled(problem.projects)
      : problem.projects.toSorted((a, b) => itemAt(ratios, a.index) - itemAt(ratios, b.index));
  // A project that costs more than its value when alone can only cost more among others.
  const declined = new Set(
    problem.projects.filter(
      (project) =>
        scorer.mayDecline(project) &&
        project.successors.length === 0 &&
        !project.handOvers?.given.length &&
        scorer.losesAlone(project),
    ),
  );
  const build = async (prioritised: readonly BiddingProject[], strict: boolean) => {
    const order = inPrecedenceOrder([...prioritised, ...byRatio]);
    const open = Allocation.open(problem);
    const turn = { requester, solo, previous: open, declined, effort, strict };
    return { allocation: await serve(turn, open, order), queue: { order, declined } };
  };
  let lastPrioritised: readonly BiddingProject[] = [];
  try {
    return await retryWithPriority(problem, (prioritised) => {
      lastPrioritised = prioritised;
      return build(prioritised, true);
    });
  } catch (error) {
    if (!(error instanceof NoFeasibleBidError)) throw error;
    // No order keeps every constraint. Interleaving the projects still may, so the search starts from an infeasible
    // plan.
    return build(lastPrioritised, false);
  }
}

/** Swaps two projects, moves one, or changes whether one is declined, and lets all bid again from there on. */
export async function reorder(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  current: Candidate,
): Promise<Candidate> {
  const { random } = requester;
  const old = current.queue;
  const count = old.order.length;
  const first = random.below(count);
  const project = old.order[first];
  if (project === undefined) return current;
  const reach = random.chance(nearMoveShare) ? nearMovePlaces : count;
  const low = Math.max(0, first - reach);
  let second = low + random.below(Math.min(count - 1, first + reach) - low);
  if (second >= first) second = Math.min(count - 1, second + 1);

  const declined = new Set(old.declined);
  if (scorer.mayDecline(project) && (declined.has(project) || random.chance(declineShare))) {
    if (!declined.delete(project)) declined.add(project);
    second = random.chance(0.5) ? first : random.below(count);
  }
  const other = defined(old.order[second], "the project to swap with");
  const order = inPrecedenceOrder(
    random.chance(0.5)
      ? old.order.with(first, other).with(second, project)
      : old.order.toSpliced(first, 1).toSpliced(second, 0, project),
  );
  const differs = (each: BiddingProject, index: number) =>
    each !== old.order[index] || declined.has(each) !== old.declined.has(each);
  const [from, to] = [order.findIndex(differs), order.findLastIndex(differs) + 1];
  if (from < 0) return current;

  const turn = {
    requester,
    solo,
    previous: current.allocation,
    declined,
    effort: PARAMETERS.effort.reorder,
    strict: false,
  };
  const [moved, rest] = [order.slice(from, to), order.slice(to)];
  const cutOff = cutOffTemperatures * scorer.temperature;
  const mayEndEarly = canCutShort(current);
  let before = withdrawAll(current.allocation, rest);
  try {
    let after = await serve(turn, withdrawAll(before, moved), moved);
    for (const next of rest) {
      const held = current.allocation.bidOf(next);
      if (mayEndEarly && held !== undefined) {
        // The later projects rarely gain what the earlier ones lost, so such a trial ends without asking for their bids.
        if (!isAcceptable(scorer.scoreOf(after), scorer.scoreOf(before), cutOff)) return current;
        before = before.tryGrant(next, held) ?? before;
      }
      after = await serve(turn, after, [next]);
    }
    return { allocation: after, queue: { order, declined } };
  } catch (error) {
    if (error instanceof NoFeasibleBidError) return current;
    throw error;
  }
}

/**
 * Whether no project can be rejected and none violates a constraint. Otherwise a trial is never cut short, because a
 * move that costs the moved projects may be what helps the later ones.
 */
const canCutShort = ({ allocation, queue }: Candidate) =>
  queue.order.every((project) => project.required && !allocation.bidOf(project)?.overrun);

const withdrawAll = (allocation: Allocation, projects: readonly BiddingProject[]) =>
  projects.reduce((rest, project) => rest.withdraw(project), allocation);

interface Turn {
  readonly requester: BidRequester;
  readonly solo: SoloBidSummary;
  /** Each project starts from its bid in this allocation. */
  readonly previous: Allocation;
  readonly declined: ReadonlySet<BiddingProject>;
  readonly effort: number;
  /** Whether to throw if a required project violates a hard constraint. */
  readonly strict: boolean;
}

/** The waiting projects, which hold no bid in `start`, bid one after another. */
async function serve(turn: Turn, start: Allocation, waiting: readonly BiddingProject[]): Promise<Allocation> {
  const { requester, solo, previous, declined, effort, strict } = turn;
  let allocation = start;
  const pricing = requester.priceRound(solo.prices);
  for (const project of waiting) {
    if (allocation.lacksLeaderOf(project)) {
      allocation = allocation.reject(project, PREDECESSOR_REJECTED);
    } else if (declined.has(project)) allocation = allocation.reject(project, NOT_WORTH_IT);
    else {
      const packsLate = (solo.isLarge && !project.handOvers) || requester.random.chance(packLateShare);
      const packLate: Step[] = packsLate ? [{ move: "yield", effort: effort / 2, slip: 0 }] : [];
      const basis = (previous.bidOf(project) ?? solo.soloBidOf(project))?.bid;
      const bid = await requester.requestBid(
        allocation,
        project,
        basis,
        [{ move: "bid", effort }, ...packLate],
        pricing,
      );
      const fault = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
      if (!(bid instanceof Refusal) && (bid.overrun === 0 || (project.required && !strict)))
        allocation = allocation.grant(project, bid);
      else if (project.required) throw new NoFeasibleBidError(project, fault);
      else allocation = allocation.reject(project, fault);
      if (project.handOvers) allocation = await requester.settleOrThrow(allocation, strict);
    }
  }
  return allocation;
}
