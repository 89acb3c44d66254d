import { MAX_SLOT } from "../../../model/limits.ts";
import { Random } from "../../../model/random.ts";
import { Refusal } from "../../../protocol/interaction.ts";
import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import { stabilityOf } from "../../../protocol/mechanisms/repair.ts";
import { Allocation } from "../../allocation.ts";
import { type Auctioneer, awardAll } from "../../auctioneer.ts";
import type { Buyer, Market } from "../../parties.ts";
import { MISSES_CONSTRAINT, Stuck } from "../hard-constraints.ts";
import { Repairer } from "../repair.ts";
import { EFFORT } from "./effort.ts";
import { Lanes } from "./lanes.ts";
import { bestMendedPlan, staysClose } from "./mending.ts";
import { compareScores, Judge } from "./objective.ts";
import { paceFor } from "./pace.ts";
import { firstPlan } from "./queue.ts";
import { Situation } from "./situation.ts";
import { isLarge, stagesOf } from "./stages.ts";
import { Halted, Trader } from "./trader.ts";

/** The closing passes, award and commitment take about this many calls in a row for each project, and besides. */
const CLOSING_CALLS = { aProject: 2, besides: 4 };

/** Envelope exchange: a first plan, a search over the order of turns, then rounds of exchange. */
export const envelopeAuctioneer: Auctioneer = async (floor) => {
  const { market, settings, signal } = floor;
  const random = new Random(settings.seed);
  const { weight, lanes: laneCount, wayMs } = paceFor(floor.roundTripMs);
  const situation = await surveySoloBids(new Trader(floor, random, { tentative: false, timeScale: 1, weight }), market);
  const judge = new Judge(situation, settings.objective, stabilityOf(settings));
  // The opening and closing calls are not tentative, so that the message log shows them by default.
  const newTrader = (tentative: boolean) =>
    new Trader(floor, random.fork(), { tentative, timeScale: situation.timeScale, weight });

  const opener = newTrader(false);
  opener.isHalted = () => signal.aborted;
  const repairer = await new Repairer(floor).survey(random);
  const mended = repairer.wishes.size > 0 ? await bestMendedPlan(repairer, market, judge, random.fork()) : undefined;
  const first = await firstPlan(opener, situation, judge).catch((error: unknown) => {
    if (error instanceof Stuck && mended !== undefined) return undefined;
    throw error instanceof Halted ? signal.reason : error;
  });
  const isClose = judge.stability > 0 && isLarge(situation) && staysClose(market, mended, first?.allocation);
  const traders = Array.from({ length: market.buyers.length === 1 ? 1 : laneCount }, () => newTrader(true));
  const closingMs = wayMs * (CLOSING_CALLS.aProject * market.buyers.length + CLOSING_CALLS.besides);
  const basesOf = (buyer: Buyer) => [situation.soloBidOf(buyer), repairer.wishes.get(buyer), mended?.bidOf(buyer)];
  const lanes = new Lanes(floor, basesOf, traders, closingMs);
  const stages = stagesOf(situation, judge, settings, repairer, isClose);

  const starts = mended === undefined ? [] : [mended];
  if (first !== undefined && !isClose) {
    lanes.report("first plan", judge.scoreOf(first.allocation));
    starts.push((await lanes.run(stages.order, first)).allocation);
  }
  const start = starts.reduce((a, b) => (compareScores(judge.scoreOf(b), judge.scoreOf(a)) < 0 ? b : a));
  const best = await lanes.run(stages.exchange(lanes.rounds), { allocation: start });
  let allocation = isClose ? best.allocation : await settle(newTrader(false), market, judge, best.allocation);
  const stuck = market.buyers.find((buyer) => allocation.bidOf(buyer)?.overrun);
  if (stuck !== undefined) throw new Stuck(stuck, MISSES_CONSTRAINT);
  if (settings.objective === "level") ({ allocation } = await lanes.run(stages.levelling, { allocation }));

  await awardAll(floor, allocation);
  return { allocation, rounds: lanes.rounds };
};

/** All projects at once bid for the whole capacity, as if each were alone. */
async function surveySoloBids(trader: Trader, market: Market): Promise<Situation> {
  const open = Allocation.open(market);
  const bids = await Promise.all(
    market.buyers.map((buyer) => trader.enter(open, buyer, undefined, [{ move: "bid", effort: EFFORT.opening }])),
  );
  return new Situation(
    market,
    bids.map((bid) => (bid instanceof Refusal ? undefined : bid)),
  );
}

/** The search leaves work packed late and finishes that have slipped at no cost. Here all of it moves forward again. */
async function settle(trader: Trader, { buyers }: Market, judge: Judge, best: Allocation): Promise<Allocation> {
  const advance: Step = { move: "advance", until: MAX_SLOT };
  const byFinish = buyers.toSorted((a, b) => (best.bidOf(a)?.finish ?? 0) - (best.bidOf(b)?.finish ?? 0));
  let allocation = best;
  for (const steps of [[{ move: "bid", effort: EFFORT.rough } as const, advance], [advance]]) {
    for (const buyer of byFinish) {
      const next = await trader.rework(allocation, buyer, steps);
      if (compareScores(judge.scoreOf(next), judge.scoreOf(allocation)) <= 0) allocation = next;
    }
  }
  return allocation;
}
