// Tries to prove that the projects which cannot be rejected have no common plan.
import { itemAt } from "../../base/defined.ts";
import { findOverload, type Overload } from "../../model/capacity/overload.ts";
import { add, areaWithin, NOTHING } from "../../model/capacity/profile.ts";
import { type LeastNeeds, leastNeeds } from "../../protocol/messages/conflicts.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import type { MechanismContext } from "../auctioneer.ts";
import { handOverTermsOf } from "../hand-overs/terms.ts";
import { type BiddingProject, envelopeFor, inPrecedenceOrder, type SharedResource } from "../problem.ts";

export type Proof =
  | {
      readonly project: BiddingProject;
      readonly obstacle: NonNullable<LeastNeeds["obstacle"]>;
      readonly finish: number;
    }
  | { readonly resource: SharedResource; readonly overload: Overload; readonly projects: readonly BiddingProject[] };

const VIEWS = [0, 1, 2];

export async function proveConflict({ problem, manager }: MechanismContext): Promise<Proof | undefined> {
  const capacities = problem.resources.map(({ capacity }) => capacity);
  const answers = new Map<BiddingProject, LeastNeeds>();
  for (const project of inPrecedenceOrder(problem.projects).filter(({ required }) => required)) {
    const notBefore = project.predecessors.reduce(
      (slot, each) => Math.max(slot, answers.get(each)?.finish ?? 0),
      project.earliest,
    );
    const terms = { free: envelopeFor(project, capacities), notBefore, handOvers: handOverTermsOf(project) };
    const answer = await ifUnderstood(manager.ask(project.address, leastNeeds, terms));
    if (answer?.obstacle !== undefined) return { project, obstacle: answer.obstacle, finish: answer.finish };
    if (answer !== undefined) answers.set(project, answer);
  }

  for (const view of VIEWS) {
    for (const resource of problem.resources) {
      const needs = [...answers].flatMap(([project, answer]) => {
        const views = answer.needs.find((each) => each.resource === resource.id)?.views;
        return views === undefined ? [] : { project, ...itemAt(views, view) };
      });
      const overload = findOverload(resource.capacity, {
        soonest: needs.reduce((sum, { soonest }) => add(sum, soonest), NOTHING),
        latest: needs.reduce((sum, { latest }) => add(sum, latest), NOTHING),
      });
      if (overload === undefined) continue;
      const involved = needs.filter(
        ({ soonest, latest }) => areaWithin(latest, 0, overload.to) > areaWithin(soonest, 0, overload.from),
      );
      return { resource, overload, projects: involved.map(({ project }) => project) };
    }
  }
  return undefined;
}
