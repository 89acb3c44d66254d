// Patterson's single-project format, `.rcp`, in which the RG sets come: whole numbers, apart by white space.
import { basename, extname } from "node:path";
import { counted } from "../../base/text.ts";
import { type Draft, fail } from "../import/draft.ts";
import type { TextFile } from "../text/text-file.ts";
import { Fields } from "./fields.ts";
import { activitiesOfJobs, type Job, resourceId } from "./jobs.ts";

export function isPatterson(text: string): boolean {
  return /^\s*\d+[ \t]+\d+\s*\n[\d\s]*(\n|$)/.test(text.slice(0, 2000));
}

export function readPatterson(file: TextFile): Draft {
  const fields = new Fields(file);
  const jobCount = fields.count("the number of jobs");
  const { at } = fields;
  if (jobCount === 0) fail(at, "the project has no jobs");
  const resources = Array.from({ length: fields.count("the number of resources") }, (_, index) => {
    const id = resourceId(index);
    return { id, capacity: fields.number(`the capacity of ${id}`), at: fields.at };
  });
  const jobs = Array.from({ length: jobCount }, (_, index): Job => {
    const job = `job ${index + 1}`;
    const mode = fields.mode(job, resources);
    const count = fields.count(`the number of successors of ${job}`);
    const successors = Array.from({ length: count }, () => fields.number(`a successor of ${job}`));
    return { at: mode.at, modes: [mode], successors };
  });
  fields.requireEnd(counted(jobCount, "job"));
  const name = basename(file.path, extname(file.path));
  return {
    resources: [],
    projects: [{ at, name, resources: [], fallbackResources: resources, activities: activitiesOfJobs(jobs) }],
  };
}
