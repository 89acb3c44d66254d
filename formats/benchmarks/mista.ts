// Instances of the MISTA 2013 challenge (Wauters et al. 2016): a list of `.mm` files and the shared capacities.

import { counted, quote } from "../../base/text.ts";
import { type Draft, fail } from "../import/draft.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { TextFile } from "../text/text-file.ts";
import { Fields, wholeNumber } from "./fields.ts";
import { resourceId } from "./jobs.ts";
import { readNamedProject } from "./psplib.ts";

/** In place of a shared capacity: each project keeps what its own file gives. */
const LOCAL = "-1";

export function isMista(text: string): boolean {
  return /^\s*(\d+\s*\n\s*){3}[^\n]*\p{L}/u.test(text.slice(0, 2000));
}

export function readMista(file: TextFile, options: ReadOptions): Draft {
  const fields = new Fields(file);
  const projects = Array.from({ length: fields.count("the number of projects") }, (_, index) => {
    const project = `project ${index + 1}`;
    const release = fields.number(`the release date of ${project}`);
    const due = release + fields.number(`the critical path of ${project}`);
    const name = fields.restOfLine(`the file of ${project}`);
    return { ...readNamedProject(file, name, fields.at, options), at: fields.at, release, due };
  });
  const count = fields.count("the number of resources");
  const shared = Array.from({ length: count }, (_, index) => {
    const what = `the capacity of resource ${index + 1}`;
    const field = fields.take(what);
    return field === LOCAL ? [] : { at: fields.at, index, capacity: wholeNumber(field, what, fields.at) };
  }).flat();
  fields.requireEnd(counted(count, "resource"));

  const resources = shared.map(({ index, ...resource }) => ({ ...resource, id: resourceId(index) }));
  return {
    resources,
    projects: projects.map(({ fallbackResources: own = [], ...project }) => {
      const all = own.length + (project.budgets?.length ?? 0);
      if (all !== count)
        fail(project.at, `${quote(project.name ?? "")} has ${counted(all, "resource")}, and this file lists ${count}`);
      const budget = shared.find(({ index }) => index >= own.length);
      if (budget !== undefined)
        fail(budget.at, `resource ${budget.index + 1} is nonrenewable, and cannot be shared; give ${LOCAL} for it`);
      return { ...project, resources: own.filter(({ id }) => !resources.some((each) => each.id === id)) };
    }),
  };
}
