// Who waits for whom: all that the mediator knows of the links between projects.

import { quote } from "../../base/text.ts";
import type { HandOverTime } from "../../model/plan/hand-over-time.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { GivenTimes, NeededTimes } from "../../protocol/values.ts";
import type { BiddingProject, HandOverLink } from "../problem.ts";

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
