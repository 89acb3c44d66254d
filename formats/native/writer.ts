// The model as files of the native format. Skills of activities come out as the modes that they stand for.
import { COLLECTION_STYLE, DUMP_SCHEMA, dump, realMapTag, visit } from "js-yaml";
import { defined } from "../../base/defined.ts";
import { periodsOf, restOf } from "../../model/capacity/profile.ts";
import type { Activity, Mode } from "../../model/plan/activity.ts";
import { typeOfLink } from "../../model/plan/link.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { writeCalendar, writeWorkCalendar } from "./calendars.ts";
import { TimeWriter } from "./project-writer.ts";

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

export function formatPortfolioFile({ name, calendar, resources, projects }: Portfolio): string {
  return yamlOf({
    name,
    calendar: calendar && writeCalendar(calendar),
    resources: unlessEmpty(resources.map(resourceOf)),
    projects: unlessEmpty(projects.map((project) => projectOf(project, resources))),
  });
}

function projectOf(project: Project, shared: readonly Resource[]) {
  const { resources, groups, activities, after, ownTime: _, ...terms } = project;
  const all = [...shared, ...resources];
  const scales = new Map(all.map(({ id, scale }) => [id, scale]));
  const time = new TimeWriter(project, all);
  return {
    ...terms,
    ...time.project(),
    after: unlessEmpty(after),
    localResources: unlessEmpty(resources.map(resourceOf)),
    groups: unlessEmpty(groups),
    activities: activities.map((activity) => activityOf(activity, scales, time)),
  };
}

function resourceOf({ id, name, capacity, scale, price, skills, allowed, calendar }: Resource) {
  const rest = restOf(capacity);
  const exceptions = periodsOf(capacity).filter(({ value }) => value !== rest);
  return {
    id,
    name,
    capacity: rest / scale,
    parts: scale > 1 ? scale : undefined,
    exceptions: unlessEmpty(exceptions.map(({ from, to, value }) => ({ from, to, capacity: value / scale }))),
    price: price === 0 ? undefined : Number((price * scale).toPrecision(15)),
    skills: mapOf(skills.map((skill) => [skill.name, skill.efficiency])),
    allowed,
    calendar: calendar && writeWorkCalendar(calendar),
  };
}

function activityOf(activity: Activity, scales: ReadonlyMap<string, number>, time: TimeWriter) {
  const { modes, links, gives, awaits, ...rest } = activity;
  const modeOf = (mode: Mode) => ({
    ...(mode.name !== undefined && { name: mode.name }),
    duration: time.length(mode.duration),
    needs: mapOf(
      mode.demands.map(({ resource, units }) => [
        resource,
        units / defined(scales.get(resource), "the scale of a resource"),
      ]),
    ),
    spends: mapOf((mode.spends ?? []).map(({ budget, amount }) => [budget, amount])),
    ...time.work(mode, activity),
  });
  const [only] = modes.length === 1 && modes[0]?.name === undefined ? modes : [];
  const after = links.map((link) => {
    const { predecessor, overridden, implied } = link;
    const [type, more] = [typeOfLink(link), { ...time.lag(link), overridden, implied }];
    return type === "FS" && !Object.values(more).some(Boolean) ? predecessor : { activity: predecessor, type, ...more };
  });
  return {
    ...rest,
    ...time.activity(activity),
    ...(only ? modeOf(only) : { modes: modes.map(modeOf) }),
    after: unlessEmpty(after),
    gives: gives?.map((each) => (each.of === "finish" ? each.id : each)),
    awaits: awaits?.map((link) => ({
      project: link.project,
      handOver: link.id,
      type: typeOfLink(link) === "FS" ? undefined : typeOfLink(link),
      ...time.lag(link),
    })),
  };
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length === 0 ? undefined : items;
}

function mapOf(entries: [string, number][]): Map<string, number> | undefined {
  return entries.length === 0 ? undefined : new Map(entries);
}

/** One line for each item of a list, except a project. */
/** Each item of a list stands on one line, unless it is a project. */
function yamlOf(fields: object): string {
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
