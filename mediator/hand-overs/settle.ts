// After a giver's new bid, its receivers postpone the work that would now come too early, and so do theirs.

import { repairCall } from "../../protocol/mechanisms/repair.ts";
import { postponeCall } from "../../protocol/messages/hand-overs.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import type { Allocation, NumberedBid } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import { admit, NoFeasibleBidError } from "../mechanisms/hard-constraints.ts";
import { type BiddingProject, inPrecedenceOrder } from "../problem.ts";
import { handOverTermsOf, isBroken } from "./terms.ts";

const REPAIR_EFFORT = 15_000;

interface Options {
  /** A required project keeps a bid that violates a hard constraint, because a search may still make room for it. */
  readonly lenient?: boolean;
  readonly beforeCall?: () => void;
}

/**
 * Returns an allocation in which every bid keeps the hand-overs that it awaits. A giver without a bid counts with its
 * earliest times, so this must run again once it has one. Throws `NoFeasibleBidError`.
 */
export async function settleHandOvers(
  context: MechanismContext,
  start: Allocation,
  { lenient = false, beforeCall }: Options = {},
): Promise<Allocation> {
  const { projects } = context.problem;
  const linkCount = projects.reduce((count, { handOvers }) => count + (handOvers?.awaited.length ?? 0), 0);
  let allocation = start;
  // A postponed finish can in turn hold up a project that follows as a whole.
  const isEarly = (project: BiddingProject) =>
    (allocation.bidOf(project)?.start ?? Infinity) < allocation.notBefore(project) ||
    project.handOvers?.awaited.some((link) => isBroken(link, allocation));

  for (let sweep = 0; linkCount > 0; sweep++) {
    const first = projects.find(isEarly);
    if (first === undefined) break;
    if (sweep > linkCount + projects.length)
      throw new NoFeasibleBidError(first, "it and the projects that it waits for keep delaying each other");
    for (const project of inPrecedenceOrder(projects)) {
      const held = allocation.bidOf(project);
      if (held === undefined || !isEarly(project)) continue;
      beforeCall?.();
      const bid = await postponed(context, allocation, project, held);
      const keeps = lenient && project.required && !(bid instanceof Refusal);
      allocation = keeps ? allocation.grant(project, bid) : admit(allocation, project, bid);
    }
  }
  return allocation;
}

/** The same for one trial of a search, which is given up if it leaves a required project without room. */
export function trySettling(
  context: MechanismContext,
  start: Allocation,
  beforeCall?: () => void,
): Promise<Allocation | undefined> {
  return settleHandOvers(context, start, { lenient: true, beforeCall }).catch((error: unknown) =>
    error instanceof NoFeasibleBidError ? undefined : Promise.reject(error),
  );
}

function postponed({ manager }: MechanismContext, allocation: Allocation, project: BiddingProject, held: NumberedBid) {
  const terms = { free: allocation.offerTo(project), notBefore: allocation.notBefore(project) };
  const handOvers = handOverTermsOf(project, allocation);
  if (handOvers !== undefined)
    return manager.call(project.address, postponeCall, { ...terms, handOvers, basis: held.bid }, true);
  // The agent of a project without hand-overs may be of a release that does not know the call above.
  const repair = { ...terms, moveCost: 0, effort: REPAIR_EFFORT, seed: 0, tellUnmoved: false };
  return manager.call(project.address, repairCall, repair, true);
}
