// Who waits for whom: all that the mediator knows of the links between projects.

import { quote } from "../../base/text.ts";
import { type HandOverName, type HandOverTime, isLater } from "../../model/plan/hand-over-time.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { AwaitedTimes, GivenTimes, HandOverTerms, NeededTimes } from "../../protocol/values.ts";
import type { Allocation } from "../allocation.ts";
import type { BiddingProject } from "../problem.ts";

/** One project awaits one hand-over. The opening of the attempt fills in the times. */
export interface HandOverLink extends HandOverName {
  /** Undefined if the negotiation cannot change the time. */
  readonly giver: BiddingProject | undefined;
  readonly receiver: BiddingProject;
  /** Its fixed time, or else its earliest. Undefined if the giver has withdrawn before it. */
  earliest?: HandOverTime;
  /** After this time a required receiver cannot keep its hard constraints. */
  latest?: HandOverTime;
  /** After this time the receiver is delayed. */
  wanted?: HandOverTime;
  /** After this time some of the receiver's work misses its early dates. */
  harmless?: HandOverTime;
}

export interface ProjectHandOvers {
  readonly awaited: HandOverLink[];
  readonly given: HandOverLink[];
  /** Those of its hand-overs whose times are fixed. */
  readonly fixed: GivenTimes;
  /** Its givers that do not also wait for it, directly or through others. They bid before it. */
  readonly earlierGivers: BiddingProject[];
}

export function giversOf({ handOvers }: BiddingProject): BiddingProject[] {
  return [...new Set(handOvers?.awaited.flatMap(({ giver }) => giver ?? []))];
}

/** The project and all whose hand-overs it awaits, directly or through others. */
export function withGivers(project: BiddingProject): BiddingProject[] {
  const found = new Set([project]);
  for (const each of found) for (const giver of giversOf(each)) found.add(giver);
  return [...found];
}

export function receiversOf({ handOvers }: BiddingProject): BiddingProject[] {
  return [...new Set(handOvers?.given.map(({ receiver }) => receiver))];
}

/** The link's entry in what its giver says. */
export function givenTimeIn(times: GivenTimes | undefined, { giver, id }: HandOverLink): HandOverTime | undefined {
  const time = times?.find((each) => each.id === id)?.time;
  if (time === undefined && giver !== undefined)
    throw new PeerError(giver.address, `gave no time for its hand-over ${quote(id)}`);
  return time;
}

/** The link's entry in what its receiver says. */
export function neededTimeIn(times: NeededTimes | undefined, { project, id }: HandOverLink): HandOverTime | undefined {
  return times?.find((each) => each.id === id && each.project === project)?.time;
}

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
    limits: [...listOf(({ latest }) => latest), ...needs],
    wanted: listOf(({ wanted }) => wanted),
    harmless: listOf(({ harmless }) => harmless),
  };
}
