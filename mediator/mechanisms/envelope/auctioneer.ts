import { MAX_SLOT } from "../../../model/limits.ts";
import { Random } from "../../../model/random.ts";
import { Refusal } from "../../../protocol/interaction.ts";
import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import { stabilityOf } from "../../../protocol/mechanisms/repair.ts";
import { Allocation } from "../../allocation.ts";
import { type Auctioneer, awardAll } from "../../auctioneer.ts";
import type { AllocationProblem, BiddingProject } from "../../problem.ts";
import { MISSES_CONSTRAINT, NoFeasibleBidError } from "../hard-constraints.ts";
import { Repairer } from "../repair.ts";
import { ParallelAnnealer } from "./annealer.ts";
import { BidRequester, NO_PRICING, SearchStopped } from "./bid-requester.ts";
import { advanceAlongHandOvers, pressureOn } from "./hand-overs.ts";
import { firstPlan } from "./order-search.ts";
import { paceFor } from "./pace.ts";
import { PARAMETERS } from "./parameters.ts";
import { bestRepairedPlan, staysClose } from "./repair.ts";
import { compareScores, Scorer } from "./scorer.ts";
import { SoloBidSummary } from "./solo-bids.ts";
import { isLarge, stagesOf } from "./stages.ts";

/** Envelope exchange: a first plan, a search over the order in which projects bid, then exchange rounds. */
export const envelopeAuctioneer: Auctioneer = async (context) => {
  const { problem, settings, signal } = context;
  const random = new Random(settings.seed);
  const { effortFactor, replicas, latencyMs } = paceFor(context.roundTripMs);
  const solo = await surveySoloBids(
    new BidRequester(context, random, { tentative: false, timeScale: 1, effortFactor }),
    problem,
  );
  const scorer = new Scorer(solo, settings.objective, stabilityOf(settings));
  // The opening and closing calls are not tentative, so that the message log shows them by default.
  const newRequester = (tentative: boolean) =>
    new BidRequester(context, random.fork(), {
      tentative,
      timeScale: solo.timeScale,
      effortFactor,
      pressureOn: (giver) => pressureOn(giver, solo),
    });

  const opener = newRequester(false).until(() => signal.aborted);
  const repairer = await new Repairer(context).survey(random);
  const repaired =
    repairer.minimalRepairBids.size > 0 ? await bestRepairedPlan(repairer, problem, scorer, random.fork()) : undefined;
  const first = await firstPlan(opener, solo, scorer).catch((error: unknown) => {
    if (error instanceof NoFeasibleBidError && repaired !== undefined) return undefined;
    throw error instanceof SearchStopped ? signal.reason : error;
  });
  const isClose = scorer.stability > 0 && isLarge(solo) && staysClose(problem, repaired, first?.allocation);
  const requesters = Array.from({ length: problem.projects.length === 1 ? 1 : replicas }, () => newRequester(true));
  const { closingCalls } = PARAMETERS.latency;
  const closingMs = latencyMs * (closingCalls.perProject * problem.projects.length + closingCalls.fixed);
  const basesOf = (project: BiddingProject) => [
    solo.soloBidOf(project),
    repairer.minimalRepairBids.get(project),
    repaired?.bidOf(project),
  ];
  const annealer = new ParallelAnnealer(context, basesOf, requesters, closingMs);
  const stages = stagesOf(solo, scorer, settings, repairer, isClose);

  const starts = repaired === undefined ? [] : [repaired];
  if (first !== undefined && !isClose) {
    annealer.report("first plan", scorer.scoreOf(first.allocation));
    starts.push((await annealer.run(stages.order, first)).allocation);
  }
  const start = starts.reduce((a, b) => (compareScores(scorer.scoreOf(b), scorer.scoreOf(a)) < 0 ? b : a));
  const best = await annealer.run(stages.exchange(annealer.rounds), { allocation: start });
  let allocation = isClose ? best.allocation : await compact(newRequester(false), problem, scorer, best.allocation);
  const infeasible = problem.projects.find((project) => allocation.bidOf(project)?.overrun);
  if (infeasible !== undefined) throw new NoFeasibleBidError(infeasible, MISSES_CONSTRAINT);
  if (settings.objective === "level") ({ allocation } = await annealer.run(stages.levelling, { allocation }));

  await awardAll(context, allocation);
  return { allocation, rounds: annealer.rounds };
};

/** Every project bids for the whole capacity, as if it were alone. */
async function surveySoloBids(requester: BidRequester, problem: AllocationProblem): Promise<SoloBidSummary> {
  const open = Allocation.open(problem);
  const bids = await Promise.all(
    problem.projects.map((project) =>
      requester.requestBid(open, project, undefined, [{ move: "bid", effort: PARAMETERS.effort.opening }], NO_PRICING),
    ),
  );
  return new SoloBidSummary(
    problem,
    bids.map((bid) => (bid instanceof Refusal ? undefined : bid)),
  );
}

/**
 * The search leaves work packed late, and lets finishes slip where that costs nothing. This moves all work early again.
 */
async function compact(
  requester: BidRequester,
  problem: AllocationProblem,
  scorer: Scorer,
  best: Allocation,
): Promise<Allocation> {
  const advance: Step = { move: "advance", until: MAX_SLOT };
  const byFinish = problem.projects.toSorted((a, b) => (best.bidOf(a)?.finish ?? 0) - (best.bidOf(b)?.finish ?? 0));
  let allocation = best;
  for (const steps of [[{ move: "bid", effort: PARAMETERS.effort.rough } as const, advance], [advance]]) {
    for (const project of byFinish) {
      const next = await requester.rework(allocation, project, steps, NO_PRICING);
      if (compareScores(scorer.scoreOf(next), scorer.scoreOf(allocation)) <= 0) allocation = next;
    }
  }
  return advanceAlongHandOvers(requester, problem, scorer, allocation);
}
