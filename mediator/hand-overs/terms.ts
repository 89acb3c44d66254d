// The times of the hand-overs in an allocation, and the terms that follow from them for the next call.

import { type HandOverTime, isLater } from "../../model/plan/hand-over-time.ts";
import type { AwaitedTimes, HandOverTerms } from "../../protocol/values.ts";
import type { Allocation } from "../allocation.ts";
import type { BiddingProject, HandOverLink } from "../problem.ts";
import { givenTimeIn, neededTimeIn } from "./links.ts";

/** The time in the giver's bid. Until it has one, the earliest possible time stands in. */
function timeOf(link: HandOverLink, allocation: Allocation | undefined): HandOverTime | undefined {
  const bid = link.giver && allocation?.bidOf(link.giver);
  return bid === undefined ? link.earliest : givenTimeIn(bid.handOvers?.given, link);
}

function needOf(link: HandOverLink, allocation: Allocation): HandOverTime | undefined {
  return neededTimeIn(allocation.bidOf(link.receiver)?.handOvers?.needed, link);
}

/** Whether the receiver's bid needs the hand-over before it comes. */
export function isBroken(link: HandOverLink, allocation: Allocation): boolean {
  const [time, need] = [timeOf(link, allocation), needOf(link, allocation)];
  return time !== undefined && need !== undefined && isLater(time, need);
}

export function awaitedTimesOf({ handOvers }: BiddingProject, allocation?: Allocation): AwaitedTimes | undefined {
  return handOvers?.awaited.map((link) => ({ project: link.project, id: link.id, time: timeOf(link, allocation) }));
}

/**
 * The terms of a call; undefined for a project without hand-overs. With `keepReceivers` the project must not disturb the
 * bids that its receivers hold. Without it, `settleHandOvers` postpones their work afterwards.
 */
export function handOverTermsOf(
  project: BiddingProject,
  allocation?: Allocation,
  keepReceivers = false,
): HandOverTerms | undefined {
  const awaited = awaitedTimesOf(project, allocation);
  if (awaited === undefined) return undefined;
  const listOf = (timeFor: (link: HandOverLink) => HandOverTime | undefined) =>
    (project.handOvers?.given ?? []).flatMap((link) => {
      const time = timeFor(link);
      return time === undefined ? [] : { id: link.id, time };
    });
  const needs = allocation && keepReceivers ? listOf((link) => needOf(link, allocation)) : [];
  return {
    awaited,
    limits: [...listOf(({ latest }) => latest), ...needs, ...(project.handOvers?.promised ?? [])],
    wanted: listOf(({ wanted }) => wanted),
    harmless: listOf(({ harmless }) => harmless),
  };
}
