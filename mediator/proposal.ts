import type { Agenda, Proposal } from "../protocol/messages/negotiation.ts";
import type { Allocation } from "./allocation.ts";
import type { MarketRecord } from "./commit/record.ts";
import type { AllocationProblem } from "./problem.ts";

/**
 * How the next record differs from the standing one. A project needs approval if it finishes too long after its
 * standing finish, or after a later one that the operator has approved.
 */
export function proposalOf(
  standing: MarketRecord,
  next: MarketRecord,
  problem: AllocationProblem,
  allocation: Allocation,
  approved: Agenda["approved"] = [],
): Proposal {
  const { approveOverSlots = Infinity } = next.policy;
  const moves = new Map(problem.projects.map((project) => [project.id, allocation.bidOf(project)?.moved]));
  const projects = next.projects.map(({ id, finish, delayCost, leftOut }) => {
    const before = standing.projects.find((each) => each.id === id)?.finish ?? null;
    const allowed = approved === "all" ? Infinity : (approved.find((each) => each.id === id)?.finish ?? 0);
    const needsApproval = before !== null && finish !== null && finish - Math.max(before, allowed) > approveOverSlots;
    return { id, finish, delayCost, leftOut, before, disruption: moves.get(id) ?? 0, needsApproval };
  });
  return { now: next.now, projects };
}
