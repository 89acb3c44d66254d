import { combine, type Profile, subtract } from "../../../model/capacity/profile.ts";
import { adjustPrices } from "../../../protocol/mechanisms/market.ts";
import type { Supplier } from "../resource-agent.ts";

/** Equation 4: a slot's price rises with excess demand and falls with spare capacity, but never below the cost rate. */
export function adjusted(prices: Profile, demand: Profile, capacity: Profile, step: number, rate: number): Profile {
  return combine(prices, subtract(demand, capacity), (price, excess) => Math.max(rate, price + step * excess));
}

/** Araúzo et al.'s resource manager agent holds the prices of its slots. */
export const marketSupplier: Supplier = (attempts, current) => {
  const attempt = attempts.keep<{ round: number; prices: Profile }>();
  attempts.onRequest(adjustPrices, ({ round, demand, step }) => {
    const { capacity, price } = current();
    const state = attempt.begin(() => ({ round: 0, prices: [price] }));
    if (round > state.round)
      [state.round, state.prices] = [round, adjusted(state.prices, demand, capacity, step, price)];
    return { prices: state.prices };
  });
};
