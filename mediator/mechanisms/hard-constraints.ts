import { InfeasibleError } from "../../model/errors.ts";
import { quote } from "../../model/text.ts";
import { Refusal } from "../../protocol/interaction.ts";
import type { Allocation, NumberedBid } from "../allocation.ts";
import { type Buyer, leadersFirst, type Market } from "../parties.ts";

export const MISSES_CONSTRAINT = "it cannot keep its deadline or a pinned start";
export const NOT_WORTH_IT = "its value does not cover its cost to itself and to the other projects";

/** A project that cannot be rejected has found no feasible bid in what the others left. */
export class Stuck extends InfeasibleError {
  constructor(
    readonly buyer: Buyer,
    reason: string,
  ) {
    super(`no feasible schedule was found for project ${quote(buyer.id)}: ${reason}`);
  }
}

/** Grants a bid that answers an offer, or rejects the project if it can be and has to be. Else throws `Stuck`. */
export function admit(allocation: Allocation, buyer: Buyer, bid: NumberedBid | Refusal): Allocation {
  if (bid instanceof Refusal || bid.overrun > 0) {
    const reason = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
    if (buyer.required) throw new Stuck(buyer, reason);
    return allocation.reject(buyer, reason);
  }
  const pays = buyer.required || bid.delayCost <= (buyer.value ?? 0);
  return pays ? allocation.grant(buyer, bid) : allocation.reject(buyer, NOT_WORTH_IT);
}

/** Starts again whenever a project is stuck, with that project served first, until an order comes round twice. */
export async function favouringTheStuck<Result>(
  { buyers }: Market,
  attempt: (favoured: readonly Buyer[]) => Promise<Result>,
): Promise<Result> {
  const tried = new Set<string>();
  let favoured: Buyer[] = [];
  for (;;) {
    try {
      return await attempt(favoured);
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      favoured = leadersFirst([error.buyer, ...favoured]);
      const order = favoured.map(({ index }) => index).join();
      if (tried.has(order) || tried.size > 4 * buyers.length) throw error;
      tried.add(order);
    }
  }
}
