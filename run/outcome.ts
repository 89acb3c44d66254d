import { obstacleTo } from "../agents/project/bidder.ts";
import type { EventResult } from "../agents/runtime/event-submission.ts";
import { InfeasibleError, InputError, SystemError } from "../base/errors.ts";
import { printable, quote } from "../base/text.ts";
import { resourcesUsedBy } from "../model/plan/activity.ts";
import { hasMoves } from "../model/plan/moves.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Outcome, Settings } from "../protocol/messages/negotiation.ts";
import { MECHANISMS, obstacleInMoves } from "./mechanisms.ts";
import { UnsuitedError } from "./unsuited-error.ts";

/** The user stopped the run before it had a plan. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";

  constructor() {
    super("interrupted before there was a plan");
  }
}

/** A revision waits for the operator's approval. Exit status 4. */
export class ApprovalNeeded extends Error {
  override readonly name = "ApprovalNeeded";
}

/** Throws `UnsuitedError` before any agent starts. Only a caller that has all the plans can check this. */
export function requireSuited({ projects, resources }: Portfolio, settings: Settings): void {
  for (const project of projects) {
    const obstacle = obstacleTo(MECHANISMS.get(settings.mechanism), project);
    if (obstacle !== undefined) throw new UnsuitedError(settings.mechanism, project.id, obstacle);
    const moving = resources.find((each) => hasMoves(each) && resourcesUsedBy(project.activities).has(each.id));
    const what = moving && obstacleInMoves(settings, moving.id);
    if (what !== undefined) throw new UnsuitedError(settings.mechanism, project.id, { what });
  }
}

export type Committed = Extract<Outcome, { status: "committed" }>;

/** Throws for an outcome that is not committed. The error's class gives the exit status. */
export function requireCommitted(outcome: Outcome, settings: Settings | undefined): Committed {
  if (outcome.status === "cancelled") throw new Interrupted();
  if (outcome.status === "unsuited")
    throw new UnsuitedError(settings?.mechanism ?? "the mechanism", outcome.project, { what: outcome.obstacle });
  if (outcome.status === "held") {
    const ids = outcome.projects.flatMap(({ id, needsApproval }) => (needsApproval ? quote(id) : []));
    throw new ApprovalNeeded(
      `this delays ${ids.join(", ")} by more than the policy allows without approval; nothing changes`,
    );
  }
  if (outcome.status === "previewed") throw new SystemError("the negotiation was only a preview");
  if (outcome.status === "infeasible") throw new InfeasibleError(printable(outcome.reason));
  if (outcome.status === "failed") throw new SystemError(printable(outcome.reason));
  return outcome;
}

/** The message for an event that is in force. Throws for any other; the error's class gives the exit status. */
export function describeResult(result: EventResult, place = "the event"): string {
  if (result.status === "applied")
    return `${result.revision ? `Revision ${result.revision}` : "A revision with it"} is committed.`;
  if (result.status === "repeated") return "This is so already. Nothing changes.";
  if (result.status === "invalid")
    throw new InputError(place, undefined, `${printable(result.reason)}; nothing changes`);
  if (result.status === "infeasible") throw new InfeasibleError(`${printable(result.reason)}; nothing changes`);
  throw new SystemError(printable(result.reason));
}
