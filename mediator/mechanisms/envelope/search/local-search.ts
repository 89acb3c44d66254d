// The search for a portfolio of one project: ever longer bids.
import { defined } from "../../../../base/defined.ts";
import { MOST_EFFORT } from "../../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../../allocation.ts";
import type { MechanismContext } from "../../../auctioneer.ts";
import { type BidRequester, NO_PRICING } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";

const { soloFirst, soloMost, soloPerMs } = PARAMETERS.effort;

/** A bid cannot be stopped, so each is cut to the time that is left, at the speed of the one before. */
export function localSearchRound({ problem, settings, clock, openedAt }: MechanismContext) {
  const { rounds, timeLimitMs } = settings;
  const most = Math.max(soloMost, rounds === undefined ? Math.round(soloPerMs * (timeLimitMs ?? 0)) : 0);
  const endsAt = openedAt + (timeLimitMs ?? Infinity) + PARAMETERS.localSearch.graceMs;
  let effortPerMs = Infinity;
  return async (requester: BidRequester, allocation: Allocation): Promise<Allocation> => {
    const startedAt = clock.now();
    const affordable = Math.max(soloFirst, Math.floor(effortPerMs * Math.max(1, endsAt - startedAt)));
    const effort = Math.min(MOST_EFFORT, most, affordable, soloFirst * 2 ** requester.calls);
    const project = defined(problem.projects[0], "the only project");
    const next = await requester.rework(allocation, project, [{ move: "bid", effort }], NO_PRICING);
    effortPerMs = effort / (clock.now() - startedAt);
    return next;
  };
}
