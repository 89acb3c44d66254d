// The multi-project format of the Ghent OR&S group: whole numbers and `project:job` pairs, apart by white space.

import { counted, quote } from "../../base/text.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import { type Draft, type DraftActivity, fail, type Place } from "../import/draft.ts";
import type { TextFile } from "../text/text-file.ts";
import { Fields } from "./fields.ts";
import { activitiesOfJobs, type Job, resourceId } from "./jobs.ts";

export function isRcmp(text: string): boolean {
  return /^\s*\d+\s*\n\s*\d+\s*(\n|$)/.test(text);
}

export function readRcmp(file: TextFile): Draft {
  const fields = new Fields(file);
  const projectCount = fields.count("the number of projects");
  const pools = Array.from({ length: fields.count("the number of resources") }, (_, index) => {
    const id = resourceId(index);
    return { id, capacity: fields.number(`the capacity of ${id}`), at: fields.at };
  });

  const crossings: Crossing[] = [];
  const projects = Array.from({ length: projectCount }, (_, index) => {
    const number = index + 1;
    fields.requireNewLine(`project ${number}`);
    const jobCount = fields.count(`the number of jobs of project ${number}`);
    const { at } = fields;
    const release = fields.number(`the release date of project ${number}`);
    // These flags say which resources the project may use; its demands say which it does.
    for (const { id } of pools) fields.number(`the flag of project ${number} for ${id}`);
    const jobs = Array.from({ length: jobCount }, (_, job) => readJob(fields, pools, number, job + 1, crossings));
    const used = new Set(
      jobs.flatMap(({ modes }) => modes.flatMap(({ demands }) => demands.map(({ resource }) => resource))),
    );
    return { at, release, used, activities: activitiesOfJobs(jobs) };
  });
  fields.requireEnd(counted(projectCount, "project"));

  const linked = withCrossings(
    projects.map(({ activities }) => activities),
    crossings,
  );
  const shared = pools.filter(({ id }) => projects.filter(({ used }) => used.has(id)).length > 1);
  return {
    resources: shared,
    projects: projects.map(({ used, ...project }, index) => ({
      ...project,
      activities: linked[index] ?? [],
      resources: pools.filter((pool) => used.has(pool.id) && !shared.includes(pool)),
    })),
  };
}

/** A link between jobs of two projects. All are numbered from 1. */
interface Crossing {
  readonly at: Place;
  readonly from: { readonly project: number; readonly job: number };
  readonly to: Crossing["from"];
}

function withCrossings(projects: readonly DraftActivity[][], crossings: readonly Crossing[]): DraftActivity[][] {
  const linked = projects.map((activities) => [...activities]);
  for (const { at, from, to } of crossings) {
    const activities = linked[to.project - 1];
    const successor = activities?.[to.job - 1];
    if (activities === undefined || successor === undefined)
      fail(at, `job ${from.job} of project ${from.project} has the unknown successor ${to.project}:${to.job}`);
    const link = { at, project: from.project - 1, predecessor: String(from.job), ...LINK_ENDS.FS, lag: 0 } as const;
    activities[to.job - 1] = { ...successor, externalLinks: [...(successor.externalLinks ?? []), link] };
  }
  return linked;
}

function readJob(
  fields: Fields,
  pools: readonly { id: string }[],
  project: number,
  number: number,
  crossings: Crossing[],
): Job {
  const job = `job ${number} of project ${project}`;
  const mode = fields.mode(job, pools);
  const { at } = mode;
  const successors = Array.from({ length: fields.count(`the number of successors of ${job}`) }, () => {
    const field = fields.take(`a successor of ${job}`);
    const pair =
      /^(\d+):(\d+)$/.exec(field) ?? fail(fields.at, `a successor of ${job} must read like 1:5, not ${quote(field)}`);
    const to = { project: Number(pair[1]), job: Number(pair[2]) };
    if (to.project === project) return [to.job];
    crossings.push({ at: fields.at, from: { project, job: number }, to });
    return [];
  }).flat();
  return { at, modes: [mode], successors };
}
