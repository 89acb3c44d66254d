// Patterson's single-project format, `.rcp`, in which the RG sets come: whole numbers, apart by white space.
import { basename, extname } from "node:path";
import { counted } from "../../base/text.ts";
import { type Draft, fail } from "../import/draft.ts";
import type { TextFile } from "../text/text-file.ts";
import { Fields } from "./fields.ts";
import { activitiesOfJobs } from "./jobs.ts";

export function isPatterson(text: string): boolean {
  return /^\s*\d+[ \t]+\d+\s*\n[\d\s]*(\n|$)/.test(text.slice(0, 2000));
}

export function readPatterson(file: TextFile): Draft {
  const fields = new Fields(file);
  const jobCount = fields.count("the number of jobs");
  const { at } = fields;
  if (jobCount === 0) fail(at, "the project has no jobs");
  const resources = fields.resources();
  const jobs = Array.from({ length: jobCount }, (_, index) =>
    fields.job(`job ${index + 1}`, resources, (what) => fields.number(what)),
  );
  fields.requireEnd(counted(jobCount, "job"));
  const name = basename(file.path, extname(file.path));
  return {
    resources: [],
    projects: [{ at, name, resources: [], fallbackResources: resources, activities: activitiesOfJobs(jobs) }],
  };
}
