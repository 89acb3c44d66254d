import { InfeasibleError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import type { Allocation, NumberedBid } from "../allocation.ts";
import { giversOf } from "../hand-overs/links.ts";
import { type AllocationProblem, type BiddingProject, inPrecedenceOrder } from "../problem.ts";

export const MISSES_CONSTRAINT = "it cannot keep its deadline, a pinned start or a maximum lag";
export const NOT_WORTH_IT = "its value does not cover its cost to itself and to the other projects";

/** A project that cannot be rejected has no feasible bid in the capacity that the others left. */
export class NoFeasibleBidError extends InfeasibleError {
  constructor(
    readonly project: BiddingProject,
    reason: string,
  ) {
    super(`no feasible schedule was found for project ${quote(project.id)}: ${reason}`);
  }
}

/** Grants the bid if it is feasible and worth its cost. Otherwise rejects the project, or throws if it is required. */
export function admit(allocation: Allocation, project: BiddingProject, bid: NumberedBid | Refusal): Allocation {
  if (bid instanceof Refusal || bid.overrun > 0) {
    const reason = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
    if (project.required) throw new NoFeasibleBidError(project, reason);
    return allocation.reject(project, reason);
  }
  const pays = project.required || bid.delayCost <= (project.value ?? 0);
  return pays ? allocation.grant(project, bid) : allocation.reject(project, NOT_WORTH_IT);
}

/** Whenever a project has no feasible bid, tries again with that project first. Gives up when an order repeats. */
export async function retryWithPriority<Result>(
  { projects }: AllocationProblem,
  attempt: (prioritised: readonly BiddingProject[]) => Promise<Result>,
): Promise<Result> {
  const tried = new Set<string>();
  let prioritised: BiddingProject[] = [];
  for (;;) {
    try {
      return await attempt(prioritised);
    } catch (error) {
      if (!(error instanceof NoFeasibleBidError)) throw error;
      prioritised = inPrecedenceOrder([...giversOf(error.project), error.project, ...prioritised]);
      const order = prioritised.map(({ index }) => index).join();
      if (tried.has(order) || tried.size > 4 * projects.length) throw error;
      tried.add(order);
    }
  }
}
