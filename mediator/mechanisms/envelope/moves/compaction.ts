import { MAX_SLOT } from "../../../../model/limits.ts";
import type { Step } from "../../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../../allocation.ts";
import type { AllocationProblem, BiddingProject } from "../../../problem.ts";
import { type BidRequester, NO_PRICING } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import { compareScores, type Scorer } from "../search/scorer.ts";
import { advanceAlongHandOvers } from "./hand-overs.ts";
import { limitsOnMoves } from "./units.ts";

/**
 * The search leaves work packed late, and lets finishes slip where that costs nothing. This moves all work early again.
 * The projects first bid once more, until it `isLate`.
 */
export async function compact(
  requester: BidRequester,
  problem: AllocationProblem,
  scorer: Scorer,
  best: Allocation,
  isLate: () => boolean,
): Promise<Allocation> {
  const advance: Step = { move: "advance", until: MAX_SLOT };
  const byFinish = problem.projects.toSorted((a, b) => (best.bidOf(a)?.finish ?? 0) - (best.bidOf(b)?.finish ?? 0));
  let allocation = best;
  const reworkUnlessWorse = async (project: BiddingProject, steps: Step[]) => {
    for (const limit of [undefined, ...limitsOnMoves(allocation, project, scorer.objective)]) {
      const next = await requester.rework(allocation, project, steps, NO_PRICING, limit);
      if (compareScores(scorer.scoreOf(next), scorer.scoreOf(allocation)) > 0) continue;
      allocation = next;
      return;
    }
  };
  for (const project of byFinish) {
    if (isLate()) break;
    await reworkUnlessWorse(project, [{ move: "bid", effort: PARAMETERS.effort.compaction }, advance]);
  }
  for (const project of byFinish) await reworkUnlessWorse(project, [advance]);
  return advanceAlongHandOvers(requester, problem, scorer, allocation);
}
