// The stages of the search, each with its share of the budget and its stop rule.

import { itemAt } from "../../../../base/defined.ts";
import type { Settings } from "../../../../protocol/messages/negotiation.ts";
import type { Allocation } from "../../../allocation.ts";
import type { MechanismContext } from "../../../auctioneer.ts";
import type { AllocationProblem } from "../../../problem.ts";
import type { Repairer } from "../../repair.ts";
import { justifyRound, varyRound } from "../bands/rebuilding.ts";
import type { BidRequester } from "../bid-requester.ts";
import { exchangeRound } from "../moves/exchange.ts";
import { handOverRound, hasOpenHandOvers } from "../moves/hand-overs.ts";
import { levelOne, roughnessOf } from "../moves/levelling.ts";
import { repairRound } from "../moves/repair.ts";
import { unitRound } from "../moves/units.ts";
import { PARAMETERS } from "../parameters.ts";
import type { SoloBidSummary } from "../solo-bids.ts";
import type { ParallelAnnealer, SearchStage, SearchState } from "./annealer.ts";
import { localSearchRound } from "./local-search.ts";
import { type Candidate, reorder } from "./order-search.ts";
import { compareScores, type Score, type Scorer } from "./scorer.ts";

const { annealing, orderSearch, repair } = PARAMETERS;

const roundOf =
  (
    round: (requester: BidRequester, allocation: Allocation) => Promise<Allocation>,
  ): SearchStage<SearchState>["round"] =>
  async (requester, { allocation }) => ({ allocation: await round(requester, allocation) });

export function stagesOf(
  solo: SoloBidSummary,
  scorer: Scorer,
  context: MechanismContext,
  repairer: Repairer,
  staysClose: boolean,
) {
  const { problem } = solo;
  const { objective, rounds = Infinity } = context.settings;
  const count = problem.projects.length;
  const lastShare = objective === "level" ? PARAMETERS.levelling.startShare : 1;
  const untilShare = lastShare * (problem.fleets ? PARAMETERS.ties.startShare : 1);
  const repairs = repairer.minimalRepairBids.size > 0 && scorer.stability > 0;
  const repairShare = repair.roundShare[staysClose ? "close" : solo.isLarge ? "disrupted" : "small"];
  // The first rounds say little about how good a plan will become, so a long search drops no replica at first.
  const keepsAllReplicas = solo.isLarge && repairer.minimalRepairBids.size === 0;
  const shared = {
    untilShare,
    untilRound: rounds,
    scoreOf: (allocation: Allocation) => scorer.scoreOf(allocation),
    isUnbeatable: (score: Score) => scorer.isUnbeatable(score),
    epochCalls: Math.min(annealing.epochCalls.most, annealing.epochCalls.perProject * count),
  };

  const order: SearchStage<Candidate> = {
    ...shared,
    name: "order search",
    untilShare: orderSearch.budgetShare * untilShare,
    untilRound: count === 1 || repairs ? 0 : Math.floor(orderSearch.budgetShare * rounds),
    patienceCalls: orderSearch.patienceFactor * count ** 3,
    epochCalls: Math.min(shared.epochCalls, orderSearch.epochFactor * count ** 3),
    selections: keepsAllReplicas ? [] : undefined,
    temperature: 0,
    round: (requester, state) => reorder(requester, solo, scorer, state),
  };

  /** After a relaxation that has found nothing, the order search still gets its share. */
  const orderAfter = (annealer: ParallelAnnealer): SearchStage<Candidate> =>
    annealer.rounds === 0
      ? order
      : {
          ...order,
          untilShare: Math.min(untilShare, order.untilShare + annealer.timeShare()),
          untilRound: order.untilRound + annealer.rounds,
        };

  const interleaving: SearchStage<SearchState> = {
    ...shared,
    name: "interleaving",
    untilShare: PARAMETERS.interleaving.budgetShare * untilShare,
    untilRound: Math.floor(PARAMETERS.interleaving.budgetShare * rounds),
    patienceCalls: PARAMETERS.interleaving.patienceFactor * solo.runCount,
    epochCalls: 1,
    temperature: PARAMETERS.interleaving.temperatureFactor * scorer.temperature,
    round: roundOf((requester, allocation) => justifyRound(requester, solo, scorer, allocation)),
  };

  const isLinked = hasOpenHandOvers(problem);
  const anyExchange = (requester: BidRequester, allocation: Allocation) => {
    const { random } = requester;
    if (repairs && random.chance(repairShare)) return repairRound(requester, repairer, scorer, allocation);
    if (isLinked && random.chance(PARAMETERS.handOvers.roundShare)) return handOverRound(requester, solo, allocation);
    return exchangeRound(requester, solo, scorer, allocation);
  };
  const { patience } = PARAMETERS.exchange;
  const exchange: SearchStage<SearchState> = {
    ...shared,
    name: "exchange",
    // With a few dozen runs the search converges within a second. With a thousand it uses any time limit.
    patienceCalls: Math.max(patience.least, solo.runCount ** 2 / patience.divisor),
    selections: keepsAllReplicas ? annealing.selections : undefined,
    temperature: scorer.temperature,
    round: roundOf((requester, allocation) =>
      scorer.scoreOf(allocation).violation > 0 && requester.random.chance(PARAMETERS.exchange.infeasibleRebuildShare)
        ? varyRound(requester, solo, scorer, allocation)
        : anyExchange(requester, allocation),
    ),
  };

  const localSearch: SearchStage<SearchState> = {
    ...shared,
    name: "local search",
    patienceCalls: PARAMETERS.localSearch.patienceCalls,
    epochCalls: 1,
    temperature: 0,
    round: roundOf(localSearchRound(context)),
  };

  const tuning = PARAMETERS.rebuilding;
  const rebuilding: SearchStage<SearchState> = {
    ...shared,
    name: "rebuilding",
    patienceCalls: Math.min(tuning.patience.most, tuning.patience.least + tuning.patience.factor * solo.runCount),
    temperature: scorer.temperature,
    // Under tight constraints the feasible plans lie apart, so this stage may pass through infeasible ones.
    accepts: (next, current, tolerance, calls) => {
      if (next.rejections !== current.rejections) return next.rejections < current.rejections;
      const { heat, penalty } = itemAt(tuning.phases, Math.floor(calls / tuning.phaseCalls) % tuning.phases.length);
      const penalised = ({ violation, cost, guide }: Score) => cost + guide + penalty * scorer.temperature * violation;
      return penalised(next) <= penalised(current) + heat * tolerance;
    },
    round: roundOf((requester, allocation) =>
      solo.rebuilders.length === 0 || requester.random.chance(tuning.exchangeShare)
        ? anyExchange(requester, allocation)
        : varyRound(requester, solo, scorer, allocation),
    ),
  };
  const withUnitRounds = (stage: SearchStage<SearchState>, share: number): SearchStage<SearchState> => {
    const own = roundOf((requester, allocation) => unitRound(requester, solo, objective, allocation));
    if (problem.fleets === undefined) return stage;
    return {
      ...stage,
      round: (requester, state) => (requester.random.chance(share) ? own : stage.round)(requester, state),
    };
  };
  const { roundShare } = PARAMETERS.units;
  const ties: SearchStage<SearchState> = {
    ...withUnitRounds(solo.runCount <= tuning.mostRunCount ? rebuilding : exchange, roundShare.ties),
    name: "ties",
    untilShare: lastShare,
    untilRound: Math.ceil(rounds * (1 + PARAMETERS.ties.roundShare)),
    patienceCalls: PARAMETERS.ties.patienceCallsPerProject * count,
    selections: undefined,
    accepts: (next, current) => compareScores(next, current) <= 0,
    isUnbeatable: (score) => score.violation > 0 || !score.ties?.(),
  };

  return {
    ties,
    keepsAllReplicas,
    orderAfter,
    interleaving,
    exchange: count === 1 && !repairs ? localSearch : withUnitRounds(exchange, roundShare.search),
    rebuilding: withUnitRounds(rebuilding, roundShare.search),
  };
}

export function levellingStage(
  problem: AllocationProblem,
  scorer: Scorer,
  { rounds = Infinity }: Settings,
): SearchStage<SearchState> {
  const { patienceCallsPerProject, epochCallsPerProject } = PARAMETERS.levelling;
  return {
    name: "levelling",
    untilShare: 1,
    // It has as many rounds again as the stages before it.
    untilRound: 2 * rounds,
    patienceCalls: patienceCallsPerProject * problem.projects.length,
    epochCalls: epochCallsPerProject * problem.projects.length,
    temperature: 0,
    round: roundOf((requester, allocation) => levelOne(requester, problem, allocation)),
    scoreOf: (allocation) => ({
      violation: 0,
      rejections: 0,
      cost: roughnessOf(problem, allocation) + scorer.costOfMoves(allocation),
      guide: 0,
    }),
    isUnbeatable: ({ cost }) => cost === 0,
  };
}
