// The stages of the search, each with its share of the budget and its stop rule.

import { defined } from "../../../model/defined.ts";
import type { Settings } from "../../../protocol/negotiation.ts";
import type { Allocation } from "../../allocation.ts";
import type { Repairer } from "../repair.ts";
import type { SearchStage, SearchState } from "./annealer.ts";
import { NO_PRICING } from "./bid-requester.ts";
import { exchangeRound } from "./exchange.ts";
import { handOverRound, hasOpenHandOvers } from "./hand-overs.ts";
import { levelOne, roughnessOf } from "./levelling.ts";
import { type Candidate, reorder } from "./order-search.ts";
import { PARAMETERS } from "./parameters.ts";
import { repairRound } from "./repair.ts";
import type { Score, Scorer } from "./scorer.ts";
import type { SoloBidSummary } from "./solo-bids.ts";

const { annealing, orderSearch, repair } = PARAMETERS;

export const isLarge = ({ detail }: SoloBidSummary) => detail > repair.smallDetail;

export function stagesOf(
  solo: SoloBidSummary,
  scorer: Scorer,
  { objective, rounds = Infinity }: Settings,
  repairer: Repairer,
  staysClose: boolean,
) {
  const { problem } = solo;
  const count = problem.projects.length;
  const untilShare = objective === "level" ? PARAMETERS.levelling.startShare : 1;
  const repairs = repairer.minimalRepairBids.size > 0 && scorer.stability > 0;
  const repairShare = repair.roundShare[staysClose ? "close" : isLarge(solo) ? "disrupted" : "small"];
  const shared = {
    scoreOf: (allocation: Allocation) => scorer.scoreOf(allocation),
    isUnbeatable: (score: Score) => scorer.isUnbeatable(score),
    epochCalls: Math.min(annealing.epochCalls.most, annealing.epochCalls.perProject * count),
  };

  const order: SearchStage<Candidate> = {
    ...shared,
    name: "order search",
    untilShare: orderSearch.budgetShare * untilShare,
    rounds: count === 1 || repairs ? 0 : Math.floor(orderSearch.budgetShare * rounds),
    patienceCalls: orderSearch.patienceFactor * count ** 3,
    epochCalls: Math.min(shared.epochCalls, orderSearch.epochFactor * count ** 3),
    temperature: 0,
    round: (requester, state) => reorder(requester, solo, scorer, state),
  };

  const isLinked = hasOpenHandOvers(problem);
  const { patience } = PARAMETERS.exchange;
  const exchange = (roundsSpent: number): SearchStage<SearchState> => ({
    ...shared,
    name: "exchange",
    untilShare,
    rounds: rounds - roundsSpent,
    // With a detail of a few dozen the search converges within a second. With a thousand it uses any time limit.
    patienceCalls: Math.max(patience.least, solo.detail ** 2 / patience.detailDivisor),
    temperature: scorer.temperature,
    round: async (requester, { allocation }) => ({
      allocation: await (repairs && requester.random.chance(repairShare)
        ? repairRound(requester, repairer, scorer, allocation)
        : isLinked && requester.random.chance(PARAMETERS.handOvers.roundShare)
          ? handOverRound(requester, solo, allocation)
          : exchangeRound(requester, solo, scorer, allocation)),
    }),
  });

  const localSearch: SearchStage<SearchState> = {
    ...shared,
    name: "local search",
    untilShare,
    rounds,
    patienceCalls: PARAMETERS.localSearch.patienceCalls,
    epochCalls: 1,
    temperature: 0,
    round: async (requester, { allocation }) => {
      const effort = Math.min(PARAMETERS.effort.soloMost, PARAMETERS.effort.soloFirst * 2 ** requester.calls);
      const project = defined(problem.projects[0], "the only project");
      return { allocation: await requester.rework(allocation, project, [{ move: "bid", effort }], NO_PRICING) };
    },
  };

  const levelling: SearchStage<SearchState> = {
    name: "levelling",
    untilShare: 1,
    rounds,
    patienceCalls: PARAMETERS.levelling.patienceCallsPerProject * count,
    epochCalls: PARAMETERS.levelling.epochCallsPerProject * count,
    temperature: 0,
    round: async (requester, { allocation }) => ({ allocation: await levelOne(requester, problem, allocation) }),
    scoreOf: (allocation) => ({ violation: 0, rejections: 0, cost: roughnessOf(problem, allocation), guide: 0 }),
    isUnbeatable: ({ cost }) => cost === 0,
  };
  return { order, exchange: count === 1 && !repairs ? () => localSearch : exchange, levelling };
}
