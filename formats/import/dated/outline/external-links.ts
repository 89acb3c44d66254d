// Links between projects. One whose predecessor is at hand stays a link; any other becomes an earliest date.

import type { Notes } from "../notes.ts";
import {
  type Constraint,
  constraintOfLink,
  type ExternalLink,
  keyOf,
  type Leaf,
  type LeafLink,
  type PlanTask,
} from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import { projectIdOf } from "./identity.ts";
import { lagOf } from "./outline.ts";

type FoundLink = LeafLink & { readonly project: PreparedProject };

/** Gives the links of a task from other projects, and the dates that stand for those whose predecessor is not at hand. */
export function externalTiesOf(leaf: Leaf, own: PreparedProject, projects: readonly PreparedProject[], notes: Notes) {
  const [links, constraints]: [FoundLink[], Constraint[]] = [[], []];
  for (const link of leaf.externalLinks ?? []) {
    const found = find(link, own, projects);
    links.push(...found);
    if (found.length > 0) continue;
    const stated = constraintOfLink(link, link.stored);
    const dates = stated.length > 0 ? stated : storedStartOf(leaf, own);
    constraints.push(...dates);
    const outcome = dates.length > 0 ? "becomes an earliest date, by the dates in this file" : "is left out";
    notes.task(leaf, `a link from another project ${outcome}; name that project's file too to keep the link`);
  }
  return { links, constraints };
}

/** Where the file has no dates of the predecessor, the task's own start is all that shows what the link asks. */
function storedStartOf({ stored, progress, constraints }: Leaf, own: PreparedProject): Constraint[] {
  const isStated = own.datesIncludeWaits || constraints.some(({ kind }) => kind === "earliest");
  return stored?.start === undefined || progress || isStated
    ? []
    : [{ kind: "earliest", of: "start", moment: stored.start }];
}

function find(link: ExternalLink, own: PreparedProject, projects: readonly PreparedProject[]): FoundLink[] {
  const isNamed = (each: PreparedProject) =>
    link.predecessorKey === undefined
      ? [each.writtenId, projectIdOf(each.at.file)].some((id) => keyOf(id) === keyOf(link.project))
      : predecessorIn(each, link) !== undefined;
  const named = projects.filter((each) => each !== own && isNamed(each));
  const project = named.find(({ file, writtenId }) => file === own.file && writtenId === link.project) ?? named[0];
  const task = project && predecessorIn(project, link);
  if (project === undefined || task === undefined) return [];
  return project
    .sourcesOf(task, link.type)
    .filter(({ inactive, levelOfEffort }) => !inactive && !levelOfEffort)
    .map((source) => ({ project, predecessor: source.id, type: link.type, lag: lagOf(link, task) }));
}

function predecessorIn({ tasks, byId }: PreparedProject, link: ExternalLink): PlanTask | undefined {
  const { predecessor, predecessorKey, predecessorName, predecessorRow } = link;
  if (predecessorKey !== undefined) return tasks.find(({ key }) => key === predecessorKey);
  if (predecessorName === undefined && predecessorRow === undefined) return byId.get(predecessor);
  const named = tasks.filter(({ name }) => name !== undefined && name === predecessorName);
  if (named.length === 1) return named[0];
  return (named.length > 0 ? named : tasks).find(({ row }) => row !== undefined && row === predecessorRow);
}
