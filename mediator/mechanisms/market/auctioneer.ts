// Araúzo et al.'s auction: rounds of bids and price changes. Each round also turns its bids into feasible contracts.

import { Random } from "../../../base/random.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { add, NOTHING, type Profile, periodsOf } from "../../../model/capacity/profile.ts";
import { adjustPrices, contractCall, marketTerms } from "../../../protocol/mechanisms/market.ts";
import { stabilityOf } from "../../../protocol/mechanisms/repair.ts";
import { PeerError, Refusal } from "../../../protocol/roles/interaction.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import {
  type Auctioneer,
  awardAll,
  type MechanismContext,
  rejectAllBut,
  reporterOf,
  shareSpent,
  termsOf,
} from "../../auctioneer.ts";
import { type BiddingProject, envelopeFor } from "../../problem.ts";
import { NoFeasibleBidError, retryWithPriority } from "../hard-constraints.ts";
import { Repairer } from "../repair.ts";
import { Contracting } from "./contracting.ts";
import { MarketCosts, type Prices } from "./dual.ts";
import { gapOf, priceTables } from "./price-tables.ts";

/**
 * The step as a share of Polyak's. It halves after `patienceRounds` without a better dual value; below `last` the
 * search ends.
 */
const STEP = { first: 1, last: 0.01, patienceRounds: 8 };
const MOST_ROUNDS = 500;
/** If the bids are not exact, the step aims at least this share of the best cost above the dual value. */
const LEAST_AIM = 0.02;

export const marketAuctioneer: Auctioneer = async (context) => {
  const { problem, settings, manager } = context;
  const { firmSlots } = termsOf(marketTerms, settings);
  const stability = stabilityOf(settings);
  const report = reporterOf(context);
  const random = new Random(settings.seed);
  const costs = new MarketCosts(problem, stability);
  const contracting = new Contracting(context, costs, stability, random);
  const adjust = (round: number, demands: readonly Profile[], step: number): Promise<Prices> =>
    Promise.all(
      problem.resources.map(async ({ address, index, held }) => {
        const demand = add(demands[index] ?? NOTHING, held);
        return (await manager.ask(address, adjustPrices, { round, demand, step }, true)).prices;
      }),
    );

  let best: { allocation?: Allocation; cost: number } = { cost: Infinity };
  let firstFailure: unknown;
  const consider = async (contracts: Promise<Allocation | undefined>) => {
    const found = await contracts.catch((error: unknown) => {
      if (!(error instanceof NoFeasibleBidError)) throw error;
      firstFailure ??= error;
    });
    if (!found || costs.totalOf(found) === Infinity) return;
    const allocation = await contracting.tighten(found);
    if (costs.totalOf(allocation) < best.cost) best = { allocation, cost: costs.totalOf(allocation) };
  };

  let prices = await adjust(0, [], 0);
  let bound = { dual: -Infinity, prices };
  let [share, stale, exact] = [STEP.first, 0, true];
  const history: Record<string, number>[] = [];
  for (let round = 1; ; round++) {
    const bundles = await contracting.collect(prices, round === 1);
    const { dual, asked, demands, squaredSlope } = costs.evaluate(prices, bundles);
    exact &&= [...bundles.values()].every((bid) => bid.exact);
    // The projects whose bundles start first get their contracts first. Every second round randomises that order.
    const order = inOrderOfWork(
      problem.projects.filter((project) => project.required || asked.has(project)),
      asked,
      round % 2 === 0 ? random : undefined,
    );
    if (round === 1) {
      const repairer = await new Repairer(context).survey(random);
      if (repairer.minimalRepairBids.size > 0) await consider(repairer.keepAll(stability, random));
      await consider(
        retryWithPriority(problem, (prioritised) => contracting.contract([...prioritised, ...order], undefined)),
      );
    } else await consider(contracting.contract(order, prices));
    rejectAllBut(context, (project) => [best.allocation?.bidOf(project)]);

    if (dual > bound.dual + 1e-9) [bound, stale] = [{ dual, prices }, 0];
    else if (++stale >= STEP.patienceRounds) [share, stale] = [share / 2, 0];
    if (best.cost < Infinity && dual < Infinity)
      history.push({ round, cost: best.cost, dual, gap: gapOf(best.cost, bound.dual) });
    const done = shareSpent(context, round);
    report({ stage: "prices", done, rounds: round, cost: best.allocation && best.cost });
    const closed =
      dual === Infinity || squaredSlope === 0 || (exact && best.cost < Infinity && gapOf(best.cost, bound.dual) === 0);
    if (closed || done >= 1 || share < STEP.last || round >= MOST_ROUNDS) break;
    const aim =
      best.cost < Infinity ? Math.max(best.cost - dual, exact ? 0 : LEAST_AIM * best.cost) : 1 + Math.abs(dual);
    prices = await adjust(round, demands, (share * aim) / squaredSlope);
  }
  if (best.allocation === undefined) throw context.signal.aborted ? context.signal.reason : firstFailure;

  const allocation = await sign(context, best.allocation, bound.prices, problem.now + firmSlots);
  await awardAll(context, allocation);
  const [dualName, gapName] = exact ? ["lower bound", "duality gap"] : ["dual estimate", "estimated gap"];
  return {
    allocation,
    rounds: history.at(-1)?.round ?? 0,
    figures: bound.dual < Infinity ? { [dualName]: bound.dual, [gapName]: gapOf(best.cost, bound.dual) } : {},
    tables: [...priceTables(problem, bound.prices), { name: "rounds", brief: false, rows: history }],
  };
};

function inOrderOfWork(
  projects: readonly BiddingProject[],
  bids: ReadonlyMap<BiddingProject, NumberedBid>,
  random: Random | undefined,
): BiddingProject[] {
  const keyOf = (project: BiddingProject) => {
    const { envelope = [], finish = 0 } = bids.get(project) ?? {};
    const starts = project.resources.map(
      ({ id }) => periodsOf(profileIn(envelope, id)).find(({ value }) => value > 0)?.from ?? finish,
    );
    const start = Math.min(finish, ...starts);
    // The finish breaks ties.
    return start + (finish - start) * (random ? 2 * random.fraction() : 1e-6);
  };
  return projects
    .map((project) => ({ project, key: keyOf(project) }))
    .sort((a, b) => a.key - b.key)
    .map(({ project }) => project);
}

/** Tells each project its prices, and which of its work is now firm. */
async function sign(
  { problem, manager }: MechanismContext,
  unsigned: Allocation,
  prices: Prices,
  firmUntil: number,
): Promise<Allocation> {
  const signed = await Promise.all(
    problem.projects.map(async (project) => {
      const basis = unsigned.bidOf(project)?.bid;
      if (basis === undefined) return { project, bid: undefined };
      const call = { basis, prices: [...envelopeFor(project, prices)], firmUntil };
      const bid = await manager.call(project.address, contractCall, call);
      if (bid instanceof Refusal) throw new PeerError(project.address, `refused its contract: ${bid.message}`);
      return { project, bid };
    }),
  );
  return signed.reduce((allocation, { project, bid }) => (bid ? allocation.grant(project, bid) : allocation), unsigned);
}
