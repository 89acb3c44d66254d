import { profileIn } from "../../../model/envelope.ts";
import { NOTHING, peakOf, periodsOf, subtract } from "../../../model/profile.ts";
import type { Allocation } from "../../allocation.ts";
import type { Market, Seller } from "../../parties.ts";
import { EFFORT } from "./effort.ts";
import type { Trader } from "./trader.ts";

const weightOf = ({ capacity }: Seller) => 1 / Math.max(1, peakOf(capacity)) ** 2;

/** The sum over resources and slots of the squared share of peak capacity in use. For the same work, lower is smoother. */
export function roughnessOf({ sellers }: Market, allocation: Allocation): number {
  return sellers.reduce((total, seller) => {
    const use = periodsOf(subtract(seller.capacity, allocation.free[seller.index] ?? NOTHING)).slice(0, -1);
    return total + weightOf(seller) * use.reduce((sum, { from, to, value }) => sum + (to - from) * value * value, 0);
  }, 0);
}

/** One project smooths its use on top of the others', without delaying its finish. */
export async function levelOne(
  trader: Trader,
  { sellers, buyers }: Market,
  allocation: Allocation,
): Promise<Allocation> {
  const buyer = trader.random.pick(buyers);
  if (buyer === undefined) return allocation;
  const offer = allocation.offerTo(buyer);
  const load = buyer.sellers.map(({ id, capacity }) => ({
    resource: id,
    profile: subtract(capacity, profileIn(offer, id)),
  }));
  trader.prices = sellers.map(weightOf);
  return trader.rework(allocation, buyer, [{ move: "level", effort: EFFORT.level, load }]);
}
