// The stages of the search, each with its share of the budget and its patience.

import type { Settings } from "../../../protocol/negotiation.ts";
import type { Allocation } from "../../allocation.ts";
import type { Repairer } from "../repair.ts";
import type { SearchStage, SearchState } from "./annealer.ts";
import { exchangeRound } from "./exchange.ts";
import { levelOne, roughnessOf } from "./levelling.ts";
import { type Candidate, reorder } from "./order-search.ts";
import { EFFORT } from "./parameters.ts";
import { repairRound } from "./repair.ts";
import type { Score, Scorer } from "./scorer.ts";
import type { SoloBidSummary } from "./solo-bids.ts";

/** Under the objective `level`, the share of the time that goes to the finishes. */
const BEFORE_LEVELLING_SHARE = 0.75;
const ORDER_SHARE = 0.2;
/** Where moves cost something, the share of the rounds that try to make few. In a small plan any round makes few. */
const MENDING_SHARE = { small: 0.3, close: 0.85, upset: 0.1 };
const SMALL_DETAIL = 100;

export const isLarge = ({ detail }: SoloBidSummary) => detail > SMALL_DETAIL;

export function stagesOf(
  solo: SoloBidSummary,
  scorer: Scorer,
  { objective, rounds = Infinity }: Settings,
  repairer: Repairer,
  staysClose: boolean,
) {
  const { problem } = solo;
  const count = problem.projects.length;
  const untilShare = objective === "level" ? BEFORE_LEVELLING_SHARE : 1;
  const repairs = repairer.minimalRepairBids.size > 0 && scorer.stability > 0;
  const repairShare = MENDING_SHARE[staysClose ? "close" : isLarge(solo) ? "upset" : "small"];
  const judged = {
    scoreOf: (allocation: Allocation) => scorer.scoreOf(allocation),
    isUnbeatable: (score: Score) => scorer.isUnbeatable(score),
    // Long enough that the lanes lose little in waiting for each other's last round.
    epochCalls: Math.min(600, 30 * count),
  };

  const order: SearchStage<Candidate> = {
    ...judged,
    name: "order search",
    untilShare: ORDER_SHARE * untilShare,
    rounds: count === 1 || repairs ? 0 : Math.floor(ORDER_SHARE * rounds),
    patienceCalls: 2 * count ** 3,
    epochCalls: Math.min(judged.epochCalls, count ** 3 / 4),
    temperature: 0,
    round: (requester, state) => reorder(requester, solo, scorer, state),
  };

  const trade = (roundsSpent: number): SearchStage<SearchState> => ({
    ...judged,
    name: "exchange",
    untilShare,
    rounds: rounds - roundsSpent,
    // Envelopes of a few dozen steps settle within a second; those of a thousand use any time limit.
    patienceCalls: Math.max(400, solo.detail ** 2 / 6),
    temperature: scorer.temperature,
    round: async (requester, { allocation }) => ({
      allocation: await (repairs && requester.random.chance(repairShare)
        ? repairRound(requester, repairer, scorer, allocation)
        : exchangeRound(requester, solo, scorer, allocation)),
    }),
  });

  const localSearch: SearchStage<SearchState> = {
    ...judged,
    name: "local search",
    untilShare,
    rounds,
    patienceCalls: 50,
    epochCalls: 1,
    temperature: 0,
    round: async (requester, { allocation }) => {
      const effort = Math.min(EFFORT.soloMost, EFFORT.soloFirst * 2 ** requester.calls);
      const [project] = problem.projects;
      return {
        allocation: project ? await requester.rework(allocation, project, [{ move: "bid", effort }]) : allocation,
      };
    },
  };

  const levelling: SearchStage<SearchState> = {
    name: "levelling",
    untilShare: 1,
    rounds,
    patienceCalls: 40 * count,
    epochCalls: 10 * count,
    temperature: 0,
    round: async (requester, { allocation }) => ({ allocation: await levelOne(requester, problem, allocation) }),
    scoreOf: (allocation) => ({ violation: 0, rejections: 0, cost: roughnessOf(problem, allocation), guide: 0 }),
    isUnbeatable: ({ cost }) => cost === 0,
  };
  return { order, exchange: count === 1 && !repairs ? () => localSearch : trade, levelling };
}
