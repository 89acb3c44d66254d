import type { Proposal } from "../protocol/messages/negotiation.ts";
import type { Allocation } from "./allocation.ts";
import type { MarketRecord } from "./commit/record.ts";
import type { AllocationProblem } from "./problem.ts";

/** How the next record differs from the standing one. */
export function proposalOf(
  standing: MarketRecord,
  next: MarketRecord,
  problem: AllocationProblem,
  allocation: Allocation,
): Proposal {
  const { approveOverSlots = Infinity } = next.policy;
  const moves = new Map(problem.projects.map((project) => [project.id, allocation.bidOf(project)?.moved]));
  const projects = next.projects.map(({ id, finish, delayCost, leftOut }) => {
    const before = standing.projects.find((each) => each.id === id)?.finish ?? null;
    const needsApproval = before !== null && finish !== null && finish - before > approveOverSlots;
    return { id, finish, delayCost, leftOut, before, disruption: moves.get(id) ?? 0, needsApproval };
  });
  return { now: next.now, projects };
}
