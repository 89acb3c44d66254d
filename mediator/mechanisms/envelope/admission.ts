// Rounds that change who holds an envelope at all.
import { Refusal } from "../../../protocol/interaction.ts";
import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../allocation.ts";
import type { Buyer } from "../../parties.ts";
import { MISSES_CONSTRAINT, NOT_WORTH_IT } from "../hard-constraints.ts";
import { EFFORT } from "./effort.ts";
import type { Group } from "./group.ts";
import type { Judge } from "./objective.ts";
import type { Situation } from "./situation.ts";
import type { Trader } from "./trader.ts";

const BID: Step[] = [{ move: "bid", effort: EFFORT.bid }];

/** Declines an accepted project, or gives a rejected one a place in what is free. */
export async function changeAdmission(
  trader: Trader,
  situation: Situation,
  judge: Judge,
  allocation: Allocation,
): Promise<Allocation> {
  const buyer = trader.random.pick(situation.market.buyers.filter(({ required }) => !required));
  if (buyer === undefined) return allocation;
  const held = allocation.bidOf(buyer);
  if (held?.overrun) return allocation.reject(buyer, MISSES_CONSTRAINT);
  if (held !== undefined) return judge.mayDecline(buyer) ? allocation.reject(buyer, NOT_WORTH_IT) : allocation;
  if (buyer.leaders.some((leader) => allocation.bidOf(leader) === undefined)) return allocation;
  const bid = await trader.enter(allocation, buyer, situation.soloBidOf(buyer)?.bid, BID);
  return bid instanceof Refusal ? allocation : allocation.grant(buyer, bid);
}

/**
 * The guest gives up its whole envelope, the others yield with slips of their own, and it bids afresh. This rarely pays
 * in a large plan, but it frees small ones that are locked, and projects that miss a hard constraint.
 */
export async function makeRoomFor(guest: Buyer, group: Group, trader: Trader, usualSlip: number): Promise<Allocation> {
  const { random } = trader;
  const before = group.allocation;
  const others = group.members.filter((buyer) => buyer !== guest);
  const { from, to } = group.spanOf();
  const reach = Math.max(usualSlip, (to - from) * random.fraction());
  group.allocation = before.withdraw(guest);
  await group.inTurn(others.toReversed(), () => [
    { move: "yield", effort: EFFORT.yield, slip: random.chance(0.5) ? 0 : 1 + random.below(reach) },
  ]);
  const bid = await trader.enter(group.allocation, guest, before.bidOf(guest)?.bid, BID);
  if (bid instanceof Refusal || bid.finish > group.allocation.notAfter(guest)) return before;
  group.allocation = group.allocation.grant(guest, bid);
  await group.inTurn([...others, guest], () => BID);
  return group.allocation;
}
