// A critical-path calculation across projects, in which each project computes its own part.

import { quote } from "../../base/text.ts";
import { isLater } from "../../model/plan/hand-over-time.ts";
import { type HandOverOutlook, handOverOutlook } from "../../protocol/messages/hand-overs.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import { NoFeasibleBidError } from "../mechanisms/hard-constraints.ts";
import { type BiddingProject, inPrecedenceOrder } from "../problem.ts";
import { givenTimeIn, giversOf, neededTimeIn } from "./links.ts";
import { handOverTermsOf } from "./terms.ts";

/** Fills in the times of every link. */
export async function surveyHandOvers(manager: Manager, projects: readonly BiddingProject[]): Promise<void> {
  const linked = inPrecedenceOrder(projects).filter(({ handOvers }) => handOvers);
  const links = linked.flatMap(({ handOvers }) => handOvers?.awaited ?? []);
  if (links.length === 0) return;
  const asked = new Map<BiddingProject, { terms: string; outlook: HandOverOutlook }>();

  /** Asks in turn until no project's terms change. Without a cycle, each sweep settles one more link of every chain. */
  const repeat = async (
    order: readonly BiddingProject[],
    take: (project: BiddingProject, outlook: HandOverOutlook) => void,
  ) => {
    let changed = order;
    for (let sweep = 0; changed.length > 0; sweep++) {
      if (sweep > links.length + 1) throw cycleAmong(changed);
      const renewed: BiddingProject[] = [];
      for (const project of order) {
        const handOvers = handOverTermsOf(project);
        const terms = JSON.stringify(handOvers);
        let last = asked.get(project);
        if (handOvers !== undefined && last?.terms !== terms) {
          last = { terms, outlook: await manager.ask(project.address, handOverOutlook, { handOvers }) };
          asked.set(project, last);
          renewed.push(project);
        } else if (sweep > 0) continue;
        if (last !== undefined) take(project, last.outlook);
      }
      changed = sweep === 0 ? order : renewed;
    }
  };

  await repeat(linked, ({ handOvers }, { earliest }) => {
    for (const link of handOvers?.given ?? []) link.earliest = givenTimeIn(earliest, link);
  });
  // No limit has been passed on yet, so a need that cannot be met is the receiver's own.
  for (const link of links.filter(({ receiver }) => receiver.required)) {
    const latest = neededTimeIn(asked.get(link.receiver)?.outlook.latest, link);
    if (link.earliest === undefined || latest === undefined || !isLater(link.earliest, latest)) continue;
    const source = `the hand-over ${quote(link.id)} of project ${quote(link.project)}`;
    throw new NoFeasibleBidError(
      link.receiver,
      `${source} comes too late for its deadline, a pinned start or a maximum lag`,
    );
  }
  await repeat(linked.toReversed(), ({ handOvers, required }, { latest, wanted, harmless }) => {
    for (const link of handOvers?.awaited ?? []) {
      link.latest = required ? neededTimeIn(latest, link) : undefined;
      link.wanted = neededTimeIn(wanted, link);
      link.harmless = neededTimeIn(harmless, link);
    }
  });
}

/** No site sees a cycle that runs through several. It is one project's error, so that a standing market goes on without it. */
export function cycleAmong(projects: readonly BiddingProject[]): PeerError {
  const mutual = projects.filter(
    (project) => giversOf(project).length > (project.handOvers?.earlierGivers.length ?? 0),
  );
  const involved = mutual.length > 0 ? mutual : projects;
  const names = involved.map(({ id }) => quote(id)).join(", ");
  return new PeerError(involved[0]?.address ?? "", `has hand-overs that form a cycle among the activities of ${names}`);
}
