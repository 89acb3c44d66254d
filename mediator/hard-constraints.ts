import { InfeasibleError } from "../model/errors.ts";
import { quote } from "../model/text.ts";
import { type Buyer, leadersFirst, type Market } from "./market.ts";

export const MISSES_CONSTRAINT = "it cannot keep its deadline or a pinned start";

/** A project that cannot be rejected has found no feasible bid in what the others left. */
export class Stuck extends InfeasibleError {
  constructor(
    readonly buyer: Buyer,
    reason: string,
  ) {
    super(`no feasible schedule was found for project ${quote(buyer.id)}: ${reason}`);
  }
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
