// Araúzo et al.'s auction: rounds of bids and price changes, with contracts made from the bids on the way.
import { profileIn } from "../../../model/envelope.ts";
import { add, NOTHING, type Profile, periodsOf } from "../../../model/profile.ts";
import { Random } from "../../../model/random.ts";
import { PeerError, Refusal } from "../../../protocol/interaction.ts";
import { adjustPrices, contractCall, marketTerms } from "../../../protocol/mechanisms/market.ts";
import { stabilityOf } from "../../../protocol/mechanisms/repair.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import {
  type Auctioneer,
  awardAll,
  type Floor,
  rejectAllBut,
  reporterOf,
  shareSpent,
  termsOf,
} from "../../auctioneer.ts";
import { type Buyer, envelopeFor } from "../../parties.ts";
import { favouringTheStuck, Stuck } from "../hard-constraints.ts";
import { Repairer } from "../repair.ts";
import { Contracting } from "./contracting.ts";
import { Accounts, type Prices } from "./dual.ts";
import { gapOf, priceTables } from "./findings.ts";

/** The step is this share of Polyak's. It halves after so many rounds without a better dual value, down to the last. */
const STEP = { first: 1, last: 0.01, patienceRounds: 8 };
const MOST_ROUNDS = 500;
/** While no contracts fit, or the bids are not exact, the step aims this far above the dual value. */
const LEAST_AIM = 0.02;

export const marketAuctioneer: Auctioneer = async (floor) => {
  const { market, settings, manager } = floor;
  const { firmSlots } = termsOf(marketTerms, settings);
  const stability = stabilityOf(settings);
  const report = reporterOf(floor);
  const random = new Random(settings.seed);
  const accounts = new Accounts(market, stability);
  const contracting = new Contracting(floor, accounts, stability, random);
  const adjust = (round: number, demands: readonly Profile[], step: number): Promise<Prices> =>
    Promise.all(
      market.sellers.map(async ({ address, index, held }) => {
        const demand = add(demands[index] ?? NOTHING, held);
        return (await manager.ask(address, adjustPrices, { round, demand, step }, true)).prices;
      }),
    );

  let best: { allocation?: Allocation; cost: number } = { cost: Infinity };
  let stuck: unknown;
  const consider = async (contracts: Promise<Allocation | undefined>) => {
    const found = await contracts.catch((error: unknown) => {
      if (!(error instanceof Stuck)) throw error;
      stuck ??= error;
    });
    if (!found || accounts.totalOf(found) === Infinity) return;
    const allocation = await contracting.tighten(found);
    if (accounts.totalOf(allocation) < best.cost) best = { allocation, cost: accounts.totalOf(allocation) };
  };

  let prices = await adjust(0, [], 0);
  let bound = { dual: -Infinity, prices };
  let [share, stale, exact] = [STEP.first, 0, true];
  const history: Record<string, number>[] = [];
  for (let round = 1; ; round++) {
    const bundles = await contracting.collect(prices, round === 1);
    const { dual, asked, demands, squaredSlope } = accounts.evaluate(prices, bundles);
    exact &&= [...bundles.values()].every((bid) => bid.exact);
    // The earliest programmed go first. Every other round shakes that order.
    const order = inOrderOfWork(
      market.buyers.filter((buyer) => buyer.required || asked.has(buyer)),
      asked,
      round % 2 === 0 ? random : undefined,
    );
    if (round === 1) {
      const repairer = await new Repairer(floor).survey(random);
      if (repairer.wishes.size > 0) await consider(repairer.keepAll(stability, random));
      await consider(favouringTheStuck(market, (favoured) => contracting.contract([...favoured, ...order], undefined)));
    } else await consider(contracting.contract(order, prices));
    rejectAllBut(floor, (buyer) => [best.allocation?.bidOf(buyer)]);

    if (dual > bound.dual + 1e-9) [bound, stale] = [{ dual, prices }, 0];
    else if (++stale >= STEP.patienceRounds) [share, stale] = [share / 2, 0];
    if (best.cost < Infinity && dual < Infinity)
      history.push({ round, cost: best.cost, dual, gap: gapOf(best.cost, bound.dual) });
    const done = shareSpent(floor, round);
    report({ stage: "prices", done, rounds: round, cost: best.allocation && best.cost });
    const closed =
      dual === Infinity || squaredSlope === 0 || (exact && best.cost < Infinity && gapOf(best.cost, bound.dual) === 0);
    if (closed || done >= 1 || share < STEP.last || round >= MOST_ROUNDS) break;
    const aim =
      best.cost < Infinity ? Math.max(best.cost - dual, exact ? 0 : LEAST_AIM * best.cost) : 1 + Math.abs(dual);
    prices = await adjust(round, demands, (share * aim) / squaredSlope);
  }
  if (best.allocation === undefined) throw floor.signal.aborted ? floor.signal.reason : stuck;

  const allocation = await sign(floor, best.allocation, bound.prices, market.now + firmSlots);
  await awardAll(floor, allocation);
  const [dualName, gapName] = exact ? ["lower bound", "duality gap"] : ["dual estimate", "estimated gap"];
  return {
    allocation,
    rounds: history.at(-1)?.round ?? 0,
    figures: bound.dual < Infinity ? { [dualName]: bound.dual, [gapName]: gapOf(best.cost, bound.dual) } : {},
    tables: [...priceTables(market, bound.prices), { name: "rounds", brief: false, rows: history }],
  };
};

function inOrderOfWork(
  buyers: readonly Buyer[],
  bids: ReadonlyMap<Buyer, NumberedBid>,
  random: Random | undefined,
): Buyer[] {
  const keyOf = (buyer: Buyer) => {
    const { envelope = [], finish = 0 } = bids.get(buyer) ?? {};
    const starts = buyer.sellers.map(
      ({ id }) => periodsOf(profileIn(envelope, id)).find(({ value }) => value > 0)?.from ?? finish,
    );
    const start = Math.min(finish, ...starts);
    // The finish breaks ties.
    return start + (finish - start) * (random ? 2 * random.fraction() : 1e-6);
  };
  return buyers
    .map((buyer) => ({ buyer, key: keyOf(buyer) }))
    .sort((a, b) => a.key - b.key)
    .map(({ buyer }) => buyer);
}

/** Each project learns what it pays, and which of its work is now firm. */
async function sign(
  { market, manager }: Floor,
  unsigned: Allocation,
  prices: Prices,
  firmUntil: number,
): Promise<Allocation> {
  const signed = await Promise.all(
    market.buyers.map(async (buyer) => {
      const basis = unsigned.bidOf(buyer)?.bid;
      const call = { basis: basis ?? 0, prices: [...envelopeFor(buyer, prices)], firmUntil };
      const bid = basis === undefined ? undefined : await manager.call(buyer.address, contractCall, call);
      if (bid instanceof Refusal) throw new PeerError(buyer.address, `refused its contract: ${bid.message}`);
      return { buyer, bid };
    }),
  );
  return signed.reduce((allocation, { buyer, bid }) => (bid ? allocation.grant(buyer, bid) : allocation), unsigned);
}
