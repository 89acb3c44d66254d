// Hand-overs at the opening of an attempt: who can take part, and who is linked to whom.

import { InfeasibleError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { isLater } from "../../model/plan/hand-over-time.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { Allocation } from "../allocation.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import type { BiddingProject, HandOverLink } from "../problem.ts";
import { giversOf } from "./links.ts";

type Introductions = ReadonlyMap<string, Introduction>;

/** The ids of the projects without which this one has no plan. A revoked giver binds nothing, like one that has withdrawn. */
export function leadersIn(introduction: Introduction | undefined, isRevoked = (_id: string) => false): string[] {
  const { after = [], handOvers } = introduction ?? {};
  return [...after, ...(handOvers?.awaited.flatMap(({ project }) => (isRevoked(project) ? [] : project)) ?? [])];
}

/**
 * The ids of the givers that could break this commitment if they were planned anew, or have done so by their progress.
 * The site that has the event bids under the commitment's limits instead. Two stale sites could otherwise never confirm.
 */
export function unsafeGiversOf(
  { handOvers }: ProjectCommitment,
  introductions: Introductions,
  cause: string | undefined,
): string[] {
  return (handOvers?.needed ?? []).flatMap(({ project, id, time: needed }) => {
    const giver = introductions.get(project);
    const time = giver?.handOvers?.fixed.find((each) => each.id === id)?.time;
    const isLimited = addressOf("project", project) === cause && giver?.handOvers?.open.includes(id);
    const isSafe = time === undefined ? giver?.settled?.withdrawn || isLimited : !isLater(time, needed);
    return isSafe ? [] : project;
  });
}

/** Why the project cannot take part, if it awaits a hand-over that nobody gives. */
export function missingHandOver(
  id: string,
  participant: (id: string) => Introduction | undefined,
  commitments: ReadonlyMap<string, ProjectCommitment>,
  isRevoked: (id: string) => boolean,
): string | undefined {
  const missing = participant(id)?.handOvers?.awaited.find((name) => {
    if (isRevoked(name.project)) return false;
    const giver = participant(name.project);
    // A giver that is rejected or has withdrawn has its own rules.
    if (giver ? giver.settled?.finish === null : commitments.get(name.project)?.withdrawn) return false;
    const times = giver ? giver.handOvers?.fixed : commitments.get(name.project)?.handOvers?.given;
    const isGiven = giver?.handOvers?.open.includes(name.id) || times?.some((each) => each.id === name.id);
    return name.project === id || !isGiven;
  });
  if (missing === undefined) return undefined;
  return `project ${quote(id)} awaits the hand-over ${quote(missing.id)}, which project ${quote(missing.project)} does not give`;
}

/** Sets `handOvers` of the projects that have some. A project that a required one waits for is required too. */
export function linkHandOvers(
  projects: readonly BiddingProject[],
  introductions: Introductions,
  excludedProjects: readonly ProjectCommitment[],
  cause: string | undefined,
): void {
  // Since the attendance was settled, fixed work may have lost its capacity, and its hand-overs their times.
  for (const receiver of excludedProjects.filter(({ finish }) => finish !== null)) {
    const giver = unsafeGiversOf(receiver, introductions, cause).find((id) => introductions.has(id));
    if (giver !== undefined)
      throw new PeerError(
        addressOf("project", giver),
        `would move a hand-over to ${quote(receiver.id)}, which takes no part`,
      );
  }
  for (const project of projects) {
    const { fixed, open } = introductions.get(project.id)?.handOvers ?? {};
    const promised = excludedProjects
      .flatMap(({ handOvers }) => handOvers?.needed ?? [])
      .flatMap(({ project: giver, id, time }) => (giver === project.id && open?.includes(id) ? { id, time } : []));
    if (fixed !== undefined) project.handOvers = { fixed, promised, awaited: [], given: [], earlierGivers: [] };
  }
  const linked = projects.filter(({ handOvers }) => handOvers);
  for (const receiver of linked) {
    for (const name of introductions.get(receiver.id)?.handOvers?.awaited ?? []) {
      const times =
        introductions.get(name.project)?.handOvers?.fixed ??
        excludedProjects.find(({ id }) => id === name.project)?.handOvers?.given;
      const earliest = times?.find(({ id }) => id === name.id)?.time;
      const giver = earliest === undefined ? linked.find(({ id }) => id === name.project) : undefined;
      const link: HandOverLink = { ...name, giver, receiver, earliest };
      receiver.handOvers?.awaited.push(link);
      giver?.handOvers?.given.push(link);
    }
  }
  const ancestors = new Map(linked.map((project) => [project, ancestorsOf([project])]));
  for (const project of linked)
    project.handOvers?.earlierGivers.push(...giversOf(project).filter((giver) => !ancestors.get(giver)?.has(project)));
  if (linked.length > 0)
    for (const project of ancestorsOf(projects.filter(({ required }) => required))) project.required = true;
}

/** These projects and all that they wait for. */
function ancestorsOf(projects: readonly BiddingProject[]): Set<BiddingProject> {
  const found = new Set(projects);
  for (const project of found) for (const leader of [...project.predecessors, ...giversOf(project)]) found.add(leader);
  return found;
}

/** What the record keeps, so that others can plan while this project is absent. */
export function committedHandOvers(
  project: BiddingProject,
  allocation: Allocation,
): Pick<ProjectCommitment, "handOvers"> {
  const offered = allocation.bidOf(project)?.handOvers;
  if (project.handOvers === undefined || offered === undefined) return {};
  const broken = project.handOvers.promised.find(({ id, time }) =>
    offered.given.every((given) => given.id !== id || isLater(given.time, time)),
  );
  if (broken !== undefined)
    throw new InfeasibleError(
      `the hand-over ${quote(broken.id)} of ${quote(project.id)} would be too late for a project that takes no part`,
    );
  return { handOvers: { given: [...project.handOvers.fixed, ...offered.given], needed: offered.needed } };
}
