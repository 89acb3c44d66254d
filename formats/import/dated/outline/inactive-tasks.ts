import { LINK_ENDS, typeOfLink } from "../../../../model/plan/link.ts";
import { MAX_LINKS } from "../../../limits.ts";
import { fail } from "../../draft.ts";
import { orderOrFail } from "../../resolve/references.ts";
import { describeTask, type Notes, TASK_CYCLE } from "../notes.ts";
import type { Leaf, LeafLink } from "../plan.ts";

/** The active tasks. A link from an inactive one gives way to links from its predecessors, with the same lag. */
export function withoutInactiveTasks(leaves: readonly Leaf[], notes: Notes): readonly Leaf[] {
  const inactive = new Map(leaves.filter((leaf) => leaf.inactive).map((leaf) => [leaf.id, leaf]));
  if (inactive.size === 0) return leaves;
  const passedOn = new Map<string, LeafLink[]>();
  let count = 0;
  const activeLinksOf = ({ at, links }: Leaf) => {
    const all = links.flatMap(
      (link): LeafLink[] =>
        passedOn.get(link.predecessor)?.map((into) => ({
          ...link,
          predecessor: into.predecessor,
          type: typeOfLink({ fromEnd: LINK_ENDS[into.type].fromEnd, toEnd: LINK_ENDS[link.type].toEnd }),
          maxLag: undefined,
          implied: true,
        })) ?? [link],
    );
    count += all.length;
    if (count > MAX_LINKS) fail(at, `the project has more than ${MAX_LINKS} links between tasks`);
    return [...new Map(all.map((link) => [JSON.stringify(link), link])).values()];
  };
  const predecessorsOf = ({ links }: Leaf) => links.flatMap(({ predecessor }) => inactive.get(predecessor) ?? []);
  for (const leaf of orderOrFail([...inactive.values()], TASK_CYCLE, predecessorsOf, describeTask)) {
    notes.routine.task(leaf, "an inactive task is left out, and its successors follow its predecessors");
    passedOn.set(leaf.id, activeLinksOf(leaf));
  }
  return leaves.filter((leaf) => !leaf.inactive).map((leaf) => ({ ...leaf, links: activeLinksOf(leaf) }));
}
