// Plans that are built by letting the projects bid in turn, and the search for the best order of turns.

import { Refusal } from "../../../protocol/interaction.ts";
import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import { Allocation, LEADER_REJECTED } from "../../allocation.ts";
import { type Buyer, leadersFirst } from "../../parties.ts";
import { favouringTheStuck, MISSES_CONSTRAINT, NOT_WORTH_IT, Stuck } from "../hard-constraints.ts";
import { EFFORT } from "./effort.ts";
import { isAcceptable, type Judge } from "./objective.ts";
import type { Situation } from "./situation.ts";
import type { Trader } from "./trader.ts";

/** Packing late leaves the next project room for its first activities; packing early leaves it fewer holes. */
const PACK_LATE_SHARE = 0.5;
const NEAR_MOVE_SHARE = 0.7;
const DECLINE_SHARE = 0.4;
/** In starting temperatures of the exchange. */
const HOPELESS = 2;

interface Queue {
  /** All buyers, each behind its leaders. */
  readonly order: readonly Buyer[];
  /** Those that are rejected by choice. */
  readonly declined: ReadonlySet<Buyer>;
}

export interface Candidate {
  readonly allocation: Allocation;
  readonly queue: Queue;
}

/** The least priced work for each unit of urgency goes first. A project that misses a hard constraint moves up. */
export async function firstPlan(trader: Trader, situation: Situation, judge: Judge): Promise<Candidate> {
  const { market } = situation;
  const burdenOf = (buyer: Buyer) => situation.sizeOf(buyer) / Math.max(situation.urgencyOf(buyer), 1e-9);
  const byBurden = market.buyers.toSorted((a, b) => burdenOf(a) - burdenOf(b));
  // The cost of a project that is not worth its while alone can only grow among others.
  const declined = new Set(
    market.buyers.filter((buyer) => judge.mayDecline(buyer) && buyer.followers.length === 0 && judge.losesAlone(buyer)),
  );
  const build = async (favoured: readonly Buyer[], strict: boolean) => {
    const order = leadersFirst([...favoured, ...byBurden]);
    const open = Allocation.open(market);
    const turn = { trader, situation, previous: open, declined, effort: EFFORT.opening, strict };
    return { allocation: await serve(turn, open, order), queue: { order, declined } };
  };
  let lastFavoured: readonly Buyer[] = [];
  try {
    return await favouringTheStuck(market, (favoured) => {
      lastFavoured = favoured;
      return build(favoured, true);
    });
  } catch (error) {
    if (!(error instanceof Stuck)) throw error;
    // No order of turns keeps every constraint. Interleaving still may, so the search starts from a plan that misses some.
    return build(lastFavoured, false);
  }
}

/** Swaps two projects, moves one, or changes whether one is declined, and lets all bid again from there on. */
export async function reorder(
  trader: Trader,
  situation: Situation,
  judge: Judge,
  current: Candidate,
): Promise<Candidate> {
  const { random } = trader;
  const old = current.queue;
  const count = old.order.length;
  const first = random.below(count);
  const buyer = old.order[first];
  if (buyer === undefined) return current;
  const reach = random.chance(NEAR_MOVE_SHARE) ? 2 : count;
  const low = Math.max(0, first - reach);
  let second = low + random.below(Math.min(count - 1, first + reach) - low);
  if (second >= first) second = Math.min(count - 1, second + 1);

  const declined = new Set(old.declined);
  if (judge.mayDecline(buyer) && (declined.has(buyer) || random.chance(DECLINE_SHARE))) {
    if (!declined.delete(buyer)) declined.add(buyer);
    second = random.chance(0.5) ? first : random.below(count);
  }
  const other = old.order[second] ?? buyer;
  const order = leadersFirst(
    random.chance(0.5)
      ? old.order.with(first, other).with(second, buyer)
      : old.order.toSpliced(first, 1).toSpliced(second, 0, buyer),
  );
  const differs = (each: Buyer, index: number) =>
    each !== old.order[index] || declined.has(each) !== old.declined.has(each);
  const [from, to] = [order.findIndex(differs), order.findLastIndex(differs) + 1];
  if (from < 0) return current;

  const turn = { trader, situation, previous: current.allocation, declined, effort: EFFORT.rough, strict: false };
  const [moved, rest] = [order.slice(from, to), order.slice(to)];
  const before = withdrawAll(current.allocation, rest);
  try {
    const after = await serve(turn, withdrawAll(before, moved), moved);
    // Those behind rarely win back what the moved projects lose, so such a trial is not worth their bids.
    const hopeless = !isAcceptable(judge.scoreOf(after), judge.scoreOf(before), HOPELESS * judge.temperature);
    if (hopeless && isPlain(current)) return current;
    return { allocation: await serve(turn, after, rest), queue: { order, declined } };
  } catch (error) {
    if (error instanceof Stuck) return current;
    throw error;
  }
}

/** A rejection or a repair is made for the sake of those behind, so only they can tell whether it pays. */
const isPlain = ({ allocation, queue }: Candidate) =>
  queue.order.every((buyer) => buyer.required && !allocation.bidOf(buyer)?.overrun);

const withdrawAll = (allocation: Allocation, buyers: readonly Buyer[]) =>
  buyers.reduce((rest, buyer) => rest.withdraw(buyer), allocation);

interface Turn {
  readonly trader: Trader;
  readonly situation: Situation;
  /** Its bids are the bases of the new ones. */
  readonly previous: Allocation;
  readonly declined: ReadonlySet<Buyer>;
  readonly effort: number;
  /** Whether a required project that misses a constraint is stuck. */
  readonly strict: boolean;
}

/** The waiting projects, which hold no bid in `start`, bid one after another. */
async function serve(turn: Turn, start: Allocation, waiting: readonly Buyer[]): Promise<Allocation> {
  const { trader, situation, previous, declined, effort, strict } = turn;
  let allocation = start;
  trader.prices = situation.prices;
  for (const buyer of waiting) {
    if (buyer.leaders.some((leader) => allocation.bidOf(leader) === undefined)) {
      allocation = allocation.reject(buyer, LEADER_REJECTED);
    } else if (declined.has(buyer)) allocation = allocation.reject(buyer, NOT_WORTH_IT);
    else {
      const packLate: Step[] = trader.random.chance(PACK_LATE_SHARE)
        ? [{ move: "yield", effort: effort / 2, slip: 0 }]
        : [];
      const basis = (previous.bidOf(buyer) ?? situation.soloBidOf(buyer))?.bid;
      const bid = await trader.enter(allocation, buyer, basis, [{ move: "bid", effort }, ...packLate]);
      const fault = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
      if (!(bid instanceof Refusal) && (bid.overrun === 0 || (buyer.required && !strict)))
        allocation = allocation.grant(buyer, bid);
      else if (buyer.required) throw new Stuck(buyer, fault);
      else allocation = allocation.reject(buyer, fault);
    }
  }
  return allocation;
}
