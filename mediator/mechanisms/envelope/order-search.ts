// Plans that are built by letting the projects bid in turn, and the search for the best order of turns.

import { Refusal } from "../../../protocol/interaction.ts";
import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import { Allocation, PREDECESSOR_REJECTED } from "../../allocation.ts";
import { type BiddingProject, inPrecedenceOrder } from "../../problem.ts";
import { MISSES_CONSTRAINT, NOT_WORTH_IT, NoFeasibleBidError, retryWithPriority } from "../hard-constraints.ts";
import type { BidRequester } from "./bid-requester.ts";
import { EFFORT } from "./parameters.ts";
import { isAcceptable, type Scorer } from "./scorer.ts";
import type { SoloBidSummary } from "./solo-bids.ts";

/** Packing late leaves the next project room for its first activities; packing early leaves it fewer holes. */
const PACK_LATE_SHARE = 0.5;
const NEAR_MOVE_SHARE = 0.7;
const DECLINE_SHARE = 0.4;
/** In starting temperatures of the exchange. */
const HOPELESS = 2;

interface Queue {
  /** All buyers, each behind its leaders. */
  readonly order: readonly BiddingProject[];
  /** Those that are rejected by choice. */
  readonly declined: ReadonlySet<BiddingProject>;
}

export interface Candidate {
  readonly allocation: Allocation;
  readonly queue: Queue;
}

/** The least priced work for each unit of urgency goes first. A project that misses a hard constraint moves up. */
export async function firstPlan(requester: BidRequester, solo: SoloBidSummary, scorer: Scorer): Promise<Candidate> {
  const { problem } = solo;
  const burdenOf = (project: BiddingProject) => solo.sizeOf(project) / Math.max(solo.urgencyOf(project), 1e-9);
  const byBurden = problem.projects.toSorted((a, b) => burdenOf(a) - burdenOf(b));
  // The cost of a project that is not worth its while alone can only grow among others.
  const declined = new Set(
    problem.projects.filter(
      (project) => scorer.mayDecline(project) && project.successors.length === 0 && scorer.losesAlone(project),
    ),
  );
  const build = async (prioritised: readonly BiddingProject[], strict: boolean) => {
    const order = inPrecedenceOrder([...prioritised, ...byBurden]);
    const open = Allocation.open(problem);
    const turn = { requester, solo, previous: open, declined, effort: EFFORT.opening, strict };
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
    // No order of turns keeps every constraint. Interleaving still may, so the search starts from a plan that misses some.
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
  const reach = random.chance(NEAR_MOVE_SHARE) ? 2 : count;
  const low = Math.max(0, first - reach);
  let second = low + random.below(Math.min(count - 1, first + reach) - low);
  if (second >= first) second = Math.min(count - 1, second + 1);

  const declined = new Set(old.declined);
  if (scorer.mayDecline(project) && (declined.has(project) || random.chance(DECLINE_SHARE))) {
    if (!declined.delete(project)) declined.add(project);
    second = random.chance(0.5) ? first : random.below(count);
  }
  const other = old.order[second] ?? project;
  const order = inPrecedenceOrder(
    random.chance(0.5)
      ? old.order.with(first, other).with(second, project)
      : old.order.toSpliced(first, 1).toSpliced(second, 0, project),
  );
  const differs = (each: BiddingProject, index: number) =>
    each !== old.order[index] || declined.has(each) !== old.declined.has(each);
  const [from, to] = [order.findIndex(differs), order.findLastIndex(differs) + 1];
  if (from < 0) return current;

  const turn = { requester, solo, previous: current.allocation, declined, effort: EFFORT.rough, strict: false };
  const [moved, rest] = [order.slice(from, to), order.slice(to)];
  const before = withdrawAll(current.allocation, rest);
  try {
    const after = await serve(turn, withdrawAll(before, moved), moved);
    // Those behind rarely win back what the moved projects lose, so such a trial is not worth their bids.
    const hopeless = !isAcceptable(scorer.scoreOf(after), scorer.scoreOf(before), HOPELESS * scorer.temperature);
    if (hopeless && isPlain(current)) return current;
    return { allocation: await serve(turn, after, rest), queue: { order, declined } };
  } catch (error) {
    if (error instanceof NoFeasibleBidError) return current;
    throw error;
  }
}

/** A rejection or a repair is made for the sake of those behind, so only they can tell whether it pays. */
const isPlain = ({ allocation, queue }: Candidate) =>
  queue.order.every((project) => project.required && !allocation.bidOf(project)?.overrun);

const withdrawAll = (allocation: Allocation, projects: readonly BiddingProject[]) =>
  projects.reduce((rest, project) => rest.withdraw(project), allocation);

interface Turn {
  readonly requester: BidRequester;
  readonly solo: SoloBidSummary;
  /** Its bids are the bases of the new ones. */
  readonly previous: Allocation;
  readonly declined: ReadonlySet<BiddingProject>;
  readonly effort: number;
  /** Whether a required project that misses a constraint is stuck. */
  readonly strict: boolean;
}

/** The waiting projects, which hold no bid in `start`, bid one after another. */
async function serve(turn: Turn, start: Allocation, waiting: readonly BiddingProject[]): Promise<Allocation> {
  const { requester, solo, previous, declined, effort, strict } = turn;
  let allocation = start;
  requester.prices = solo.prices;
  for (const project of waiting) {
    if (project.predecessors.some((predecessor) => allocation.bidOf(predecessor) === undefined)) {
      allocation = allocation.reject(project, PREDECESSOR_REJECTED);
    } else if (declined.has(project)) allocation = allocation.reject(project, NOT_WORTH_IT);
    else {
      const packLate: Step[] = requester.random.chance(PACK_LATE_SHARE)
        ? [{ move: "yield", effort: effort / 2, slip: 0 }]
        : [];
      const basis = (previous.bidOf(project) ?? solo.soloBidOf(project))?.bid;
      const bid = await requester.enter(allocation, project, basis, [{ move: "bid", effort }, ...packLate]);
      const fault = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
      if (!(bid instanceof Refusal) && (bid.overrun === 0 || (project.required && !strict)))
        allocation = allocation.grant(project, bid);
      else if (project.required) throw new NoFeasibleBidError(project, fault);
      else allocation = allocation.reject(project, fault);
    }
  }
  return allocation;
}
