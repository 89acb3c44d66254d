import { InfeasibleError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import { PREDECESSOR_REJECTED } from "../allocation.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { leadersIn, linkHandOvers } from "../hand-overs/admission.ts";
import {
  type AllocationProblem,
  type BiddingProject,
  inPrecedenceOrder,
  type SettledProject,
  type SharedResource,
} from "../problem.ts";

/** The projects rejected earlier, and their successors that have a value. A withdrawn project blocks no successor. */
export function rejectedAmong(introductions: ReadonlyMap<string, Introduction>): Set<string> {
  const rejected = new Set<string>();
  for (const [id, { settled }] of introductions) if (settled?.finish === null && !settled.withdrawn) rejected.add(id);
  for (const predecessor of rejected) {
    for (const [id, each] of introductions)
      if (each.settled === undefined && each.value !== undefined && leadersIn(each).includes(predecessor))
        rejected.add(id);
  }
  return rejected;
}

export function followsRejected(id: string, predecessor: string): string {
  return `project ${quote(id)} follows ${quote(predecessor)}, which is rejected`;
}

/** Splits the participating projects into those that bid and those with no work to schedule. */
export function classifyProjects(
  introductions: ReadonlyMap<string, Introduction>,
  resources: readonly SharedResource[],
  excludedProjects: readonly ProjectCommitment[],
  cause: string | undefined,
): Pick<AllocationProblem, "projects" | "settledProjects"> {
  const settledProjects = new Map<string, SettledProject>();
  for (const [id, { settled, fixed, after, handOvers }] of introductions)
    if (settled !== undefined)
      settledProjects.set(id, {
        ...settled,
        id,
        fixed,
        after,
        given: handOvers?.fixed,
        address: addressOf("project", id),
      });
  const rejected = rejectedAmong(introductions);
  for (const [id, { value }] of introductions) {
    const predecessor = leadersIn(introductions.get(id)).find((each) => rejected.has(each));
    if (predecessor === undefined || settledProjects.has(id)) continue;
    if (value === undefined) throw new InfeasibleError(followsRejected(id, predecessor));
    const address = addressOf("project", id);
    settledProjects.set(id, { id, address, finish: null, delayCost: 0, fixed: [], rejection: PREDECESSOR_REJECTED });
  }

  const others = [...excludedProjects, ...settledProjects.values()];
  const projects = [...introductions]
    .filter(([id]) => !settledProjects.has(id))
    .map(
      ([id, { pinned, fixed, after, value, placed = false }], index): BiddingProject => ({
        index,
        id,
        value,
        after,
        fixed,
        placed,
        required: value === undefined,
        predecessors: [],
        successors: [],
        address: addressOf("project", id),
        resources: pinned.flatMap(({ resource }) => resources.find((each) => each.id === resource) ?? []),
        pinned: pinned.map(({ profile }) => profile),
        earliest: Math.max(0, ...others.filter((each) => after.includes(each.id)).map(({ finish }) => finish ?? 0)),
      }),
    );
  const byId = new Map(projects.map((project) => [project.id, project]));
  for (const project of projects) {
    project.predecessors.push(...project.after.flatMap((id) => byId.get(id) ?? []));
    for (const predecessor of project.predecessors) predecessor.successors.push(project);
  }
  for (const project of inPrecedenceOrder(projects).reverse())
    project.required ||= project.successors.some(({ required }) => required);
  linkHandOvers(projects, introductions, excludedProjects, cause);
  return { projects, settledProjects: [...settledProjects.values()] };
}
