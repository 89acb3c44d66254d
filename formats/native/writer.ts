// The model as files of the native format.

import { COLLECTION_STYLE, DUMP_SCHEMA, dump, realMapTag, visit } from "js-yaml";
import { unlessEmpty } from "../../base/collections.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { writeCalendar } from "./calendars.ts";
import { projectOf, resourceOf } from "./project-writer.ts";

/** Each resource gets its `parts`, so that whoever reads the file apart from the others counts in the same units. */
export function formatResourcesFile(resources: readonly Resource[], calendar?: Calendar): string {
  return yamlOf({
    calendar: calendar && writeCalendar(calendar),
    resources: resources.map((resource) => ({ ...resourceOf(resource), parts: resource.scale })),
  });
}

export function formatProjectFile(project: Project, shared: readonly Resource[]): string {
  return yamlOf(projectOf(project, shared));
}

export function formatPortfolioFile({ name, calendar, resources, projects, defaultDue }: Portfolio): string {
  return yamlOf({
    name,
    calendar: calendar && writeCalendar(calendar),
    resources: unlessEmpty(resources.map(resourceOf)),
    projects: unlessEmpty(
      projects.map((project) => ({
        ...projectOf(project, resources),
        ...(defaultDue?.includes(project.id) && { due: undefined }),
      })),
    ),
  });
}

/** Each item of a list stands on one line, unless it is a project. */
export function yamlOf(fields: object): string {
  const transform = (documents: Parameters<typeof visit>[0]) =>
    visit(documents, (node, { parent }) => {
      if (node.kind !== "mapping" || parent?.kind !== "sequence") return;
      const isProject = node.items.some(({ key }) => key.kind === "scalar" && key.value === "activities");
      if (!isProject) node.style = COLLECTION_STYLE.FLOW;
    });
  const style = { lineWidth: -1, quoteStyle: "double", flowBracketPadding: true } as const;
  return dump(
    { version: 1, ...fields },
    { ...style, schema: DUMP_SCHEMA.withTags(realMapTag), noRefs: true, transform },
  );
}
