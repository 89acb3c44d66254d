// The multi-project format of the Ghent OR&S group: whole numbers and `project:job` pairs, apart by white space.

import { groupBy } from "../../base/collections.ts";
import { counted, quote } from "../../base/text.ts";
import { resourcesUsedBy } from "../../model/plan/activity.ts";
import { LINK_ENDS, type Link } from "../../model/plan/link.ts";
import { type Draft, type DraftResource, fail, type Place } from "../import/draft.ts";
import type { TextFile } from "../text/text-file.ts";
import { Fields } from "./fields.ts";
import { activitiesOfJobs, type Job } from "./jobs.ts";

export function isRcmp(text: string): boolean {
  return /^\s*\d+\s*\n\s*\d+\s*(\n|$)/.test(text);
}

export function readRcmp(file: TextFile): Draft {
  const fields = new Fields(file);
  const projectCount = fields.count("the number of projects");
  const pools = fields.resources();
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
    const activities = activitiesOfJobs(jobs);
    return { at, release, used: resourcesUsedBy(activities), activities };
  });
  fields.requireEnd(counted(projectCount, "project"));

  const crossingsTo = groupBy(crossings, ({ link: { at, project, predecessor }, to }) => {
    const cause = `job ${predecessor} of project ${project + 1} has the unknown successor ${to.project}:${to.job}`;
    return projects[to.project - 1]?.activities[to.job - 1] ?? fail(at, cause);
  });
  const shared = pools.filter(({ id }) => projects.filter(({ used }) => used.has(id)).length > 1);
  return {
    resources: shared,
    projects: projects.map(({ used, activities, ...project }) => ({
      ...project,
      activities: activities.map((each) => ({
        ...each,
        externalLinks: crossingsTo.get(each)?.map(({ link }) => link),
      })),
      resources: pools.filter((pool) => used.has(pool.id) && !shared.includes(pool)),
    })),
  };
}

/** A link to a job of another project. The link counts projects from 0, and `to` counts from 1. */
interface Crossing {
  readonly link: Link & { readonly at: Place; readonly project: number };
  readonly to: { readonly project: number; readonly job: number };
}

function readJob(fields: Fields, pools: DraftResource[], project: number, job: number, crossings: Crossing[]): Job {
  return fields.job(`job ${job} of project ${project}`, pools, (what) => {
    const field = fields.take(what);
    const pair = /^(\d+):(\d+)$/.exec(field) ?? fail(fields.at, `${what} must read like 1:5, not ${quote(field)}`);
    const to = { project: Number(pair[1]), job: Number(pair[2]) };
    if (to.project === project) return to.job;
    const link = { at: fields.at, project: project - 1, predecessor: String(job), ...LINK_ENDS.FS, lag: 0 };
    crossings.push({ link, to });
    return [];
  });
}
