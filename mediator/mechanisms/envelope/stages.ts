// The stages of the search, each with its share of the budget and its patience.

import type { Settings } from "../../../protocol/negotiation.ts";
import type { Allocation } from "../../allocation.ts";
import type { Repairer } from "../repair.ts";
import { EFFORT } from "./effort.ts";
import { exchange } from "./exchange.ts";
import type { Holder, Stage } from "./lanes.ts";
import { levelOne, roughnessOf } from "./levelling.ts";
import { mend } from "./mending.ts";
import type { Judge, Score } from "./objective.ts";
import { type Candidate, reorder } from "./queue.ts";
import type { Situation } from "./situation.ts";

/** Under the objective `level`, the share of the time that goes to the finishes. */
const BEFORE_LEVELLING_SHARE = 0.75;
const ORDER_SHARE = 0.2;
/** Where moves cost something, the share of the rounds that try to make few. In a small plan any round makes few. */
const MENDING_SHARE = { small: 0.3, close: 0.85, upset: 0.1 };
const SMALL_DETAIL = 100;

export const isLarge = ({ detail }: Situation) => detail > SMALL_DETAIL;

export function stagesOf(
  situation: Situation,
  judge: Judge,
  { objective, rounds = Infinity }: Settings,
  repairer: Repairer,
  staysClose: boolean,
) {
  const { market } = situation;
  const count = market.buyers.length;
  const untilShare = objective === "level" ? BEFORE_LEVELLING_SHARE : 1;
  const mends = repairer.wishes.size > 0 && judge.stability > 0;
  const mendingShare = MENDING_SHARE[staysClose ? "close" : isLarge(situation) ? "upset" : "small"];
  const judged = {
    scoreOf: (allocation: Allocation) => judge.scoreOf(allocation),
    isUnbeatable: (score: Score) => judge.isUnbeatable(score),
    // Long enough that the lanes lose little in waiting for each other's last round.
    epochCalls: Math.min(600, 30 * count),
  };

  const order: Stage<Candidate> = {
    ...judged,
    name: "order search",
    untilShare: ORDER_SHARE * untilShare,
    rounds: count === 1 || mends ? 0 : Math.floor(ORDER_SHARE * rounds),
    patienceCalls: 2 * count ** 3,
    epochCalls: Math.min(judged.epochCalls, count ** 3 / 4),
    temperature: 0,
    round: (trader, state) => reorder(trader, situation, judge, state),
  };

  const trade = (roundsSpent: number): Stage<Holder> => ({
    ...judged,
    name: "exchange",
    untilShare,
    rounds: rounds - roundsSpent,
    // Envelopes of a few dozen steps settle within a second; those of a thousand use any time limit.
    patienceCalls: Math.max(400, situation.detail ** 2 / 6),
    temperature: judge.temperature,
    round: async (trader, { allocation }) => ({
      allocation: await (mends && trader.random.chance(mendingShare)
        ? mend(trader, repairer, judge, allocation)
        : exchange(trader, situation, judge, allocation)),
    }),
  });

  const solo: Stage<Holder> = {
    ...judged,
    ...{ name: "local search", untilShare, rounds, patienceCalls: 50, epochCalls: 1, temperature: 0 },
    round: async (trader, { allocation }) => {
      const effort = Math.min(EFFORT.soloMost, EFFORT.soloFirst * 2 ** trader.calls);
      const [buyer] = market.buyers;
      return { allocation: buyer ? await trader.rework(allocation, buyer, [{ move: "bid", effort }]) : allocation };
    },
  };

  const levelling: Stage<Holder> = {
    ...{ name: "levelling", untilShare: 1, rounds, patienceCalls: 40 * count, epochCalls: 10 * count, temperature: 0 },
    round: async (trader, { allocation }) => ({ allocation: await levelOne(trader, market, allocation) }),
    scoreOf: (allocation) => ({ overrun: 0, rejections: 0, cost: roughnessOf(market, allocation), guide: 0 }),
    isUnbeatable: ({ cost }) => cost === 0,
  };
  return { order, exchange: count === 1 && !mends ? () => solo : trade, levelling };
}
