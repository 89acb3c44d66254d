import { defined } from "../../base/defined.ts";
import { Allocation } from "../allocation.ts";
import type { AllocationProblem, BiddingProject, HandOverLink } from "../problem.ts";

/**
 * The problem in which one project takes no capacity. It is charged only for that, so its followers still wait until
 * `finish`, and its hand-overs still come at their earliest times.
 */
export function problemWithout(problem: AllocationProblem, absent: BiddingProject, finish: number): AllocationProblem {
  const others = problem.projects.filter((project) => project !== absent);
  return copyOf(problem, others, ({ earliest, predecessors }) => ({
    earliest: Math.max(earliest, predecessors.includes(absent) ? finish : 0),
  }));
}

/** The problem in which every project that has a value has this one. */
export function problemWithValues(problem: AllocationProblem, value: number): AllocationProblem {
  return copyOf(problem, problem.projects, (project) => (project.value === undefined ? {} : { value }));
}

/** Numbers these projects anew, and keeps the links among them. */
function copyOf(
  problem: AllocationProblem,
  projects: readonly BiddingProject[],
  changesOf: (project: BiddingProject) => Partial<Pick<BiddingProject, "earliest" | "value">>,
): AllocationProblem {
  const copies = new Map(
    projects.map((project, index): [BiddingProject, BiddingProject] => [
      project,
      { ...project, ...changesOf(project), index, predecessors: [], successors: [] },
    ]),
  );
  const copiesOf = (originals: readonly BiddingProject[]) => originals.flatMap((each) => copies.get(each) ?? []);
  const links = new Map<HandOverLink, HandOverLink>();
  for (const [{ handOvers }, receiver] of copies)
    for (const link of handOvers?.awaited ?? [])
      links.set(link, { ...link, receiver, giver: link.giver && copies.get(link.giver) });
  const linksOf = (originals: readonly HandOverLink[]) => originals.flatMap((each) => links.get(each) ?? []);

  for (const [{ predecessors, successors, handOvers }, copy] of copies) {
    copy.predecessors.push(...copiesOf(predecessors));
    copy.successors.push(...copiesOf(successors));
    copy.handOvers = handOvers && {
      ...handOvers,
      awaited: linksOf(handOvers.awaited),
      given: linksOf(handOvers.given),
      earlierGivers: copiesOf(handOvers.earlierGivers),
    };
  }
  return { ...problem, projects: [...copies.values()] };
}

/** The bids and rejections that the projects of `part` have in an allocation of the `whole` problem. */
export function allocationWithin(
  part: AllocationProblem,
  whole: AllocationProblem,
  allocation: Allocation,
): Allocation {
  const originals = new Map(whole.projects.map((project) => [project.id, project]));
  const originalOf = ({ id }: BiddingProject) => defined(originals.get(id), "a project of the whole problem");
  const empty = part.projects.reduce(
    (rest, project) => rest.release(project, allocation.rejectionOf(originalOf(project))),
    Allocation.open(part),
  );
  const absent = whole.projects.filter(({ id }) => !part.projects.some((project) => project.id === id));
  const { fleets } = absent.reduce((rest, project) => rest.release(project), allocation);
  return empty.withFleets(fleets, (start) =>
    part.projects.reduce((rest, project) => {
      const bid = allocation.bidOf(originalOf(project));
      return bid === undefined ? rest : rest.grant(project, bid);
    }, start),
  );
}
