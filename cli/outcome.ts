import { InfeasibleError, SystemError } from "../model/errors.ts";
import { printable } from "../model/text.ts";
import type { Outcome } from "../protocol/negotiation.ts";

/** The user stopped the run before it had a plan. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";

  constructor() {
    super("interrupted before there was a plan");
  }
}

/** Any other outcome becomes the error that gives its exit status. */
export function requireCommitted(outcome: Outcome): Extract<Outcome, { status: "committed" }> {
  if (outcome.status === "cancelled") throw new Interrupted();
  if (outcome.status === "infeasible") throw new InfeasibleError(printable(outcome.reason));
  if (outcome.status === "failed") throw new SystemError(printable(outcome.reason));
  return outcome;
}
