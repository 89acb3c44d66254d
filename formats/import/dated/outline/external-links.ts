// Links between projects. One whose predecessor is at hand stays a link; any other becomes an earliest date.

import { cached } from "../../../collections.ts";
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

export interface FoundLink extends LeafLink {
  readonly project: PreparedProject;
  readonly source: PlanTask;
}

export class ExternalLinks {
  private readonly indexes = new Map<PreparedProject, Map<string, PlanTask>>();

  constructor(
    private readonly projects: readonly PreparedProject[],
    private readonly notes: Notes,
  ) {}

  of(leaf: Leaf, own: PreparedProject): { links: FoundLink[]; constraints: Constraint[] } {
    const [links, constraints]: [FoundLink[], Constraint[]] = [[], []];
    for (const link of leaf.externalLinks ?? []) {
      const found = this.find(link, own);
      const dates = found.length > 0 ? [] : constraintOfLink(link, link.stored);
      links.push(...found);
      constraints.push(...dates);
      if (found.length > 0) continue;
      const outcome = dates.length > 0 ? "becomes an earliest date, by the dates in this file" : "is left out";
      this.notes.task(leaf, `a link from another project ${outcome}; name that project's file too to keep the link`);
    }
    return { links, constraints };
  }

  private find(link: ExternalLink, own: PreparedProject): FoundLink[] {
    const isNamed = (each: PreparedProject) =>
      link.predecessorKey === undefined
        ? [each.writtenId, projectIdOf(each.at.file)].some((id) => keyOf(id) === keyOf(link.project))
        : this.taskOf(link, each) !== undefined;
    const named = this.projects.filter((each) => each !== own && isNamed(each));
    const project = named.find(({ file, writtenId }) => file === own.file && writtenId === link.project) ?? named[0];
    const task = project && this.taskOf(link, project);
    if (project === undefined || task === undefined) return [];
    return project
      .sourcesOf(task, link.type)
      .filter(({ inactive, levelOfEffort }) => !inactive && !levelOfEffort)
      .map((source) => ({ project, source, predecessor: source.id, type: link.type, lag: lagOf(link, task) }));
  }

  private taskOf(link: ExternalLink, project: PreparedProject): PlanTask | undefined {
    const { predecessor, predecessorName, predecessorRow } = link;
    if (link.predecessorKey !== undefined) return project.tasks.find(({ key }) => key === link.predecessorKey);
    if (predecessorName !== undefined || predecessorRow !== undefined) {
      const named = project.tasks.filter(({ name }) => name !== undefined && name === predecessorName);
      if (named.length === 1) return named[0];
      return (named.length > 0 ? named : project.tasks).find(({ row }) => row !== undefined && row === predecessorRow);
    }
    const index = cached(this.indexes, project, () => new Map(project.tasks.map((task) => [task.id, task])));
    return index.get(predecessor);
  }
}
