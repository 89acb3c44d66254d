import type { Budgets } from "../network/network.ts";
import type { Machine } from "./machine.ts";

/** Writes the table that `scheduling/kernel/assembly/search/modes.ts` reads. */
export function writeBudgets(machine: Machine, { limits, spends }: Budgets): void {
  const shares = [limits, limits, ...spends].flatMap((amounts) =>
    amounts.map((amount, budget) => amount / Math.max(limits[budget]!, 1e-9)),
  );
  const address = machine.allocate(8 * shares.length);
  new Float64Array(machine.words.buffer, address, shares.length).set(shares);
  machine.routines.bindBudgets(address, limits.length);
}
