// The model as files of the native format. Skills of activities come out as the modes that they stand for.
import { Document, isSeq, visit } from "yaml";
import type { Activity, Mode } from "../../model/activity.ts";
import type { Calendar } from "../../model/calendar.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { periodsOf, restOf } from "../../model/profile.ts";
import type { Project } from "../../model/project.ts";
import type { Resource } from "../../model/resource.ts";
import { formatShifts } from "../text/shift-text.ts";
import { WEEKDAYS } from "./schema.ts";

/** Each resource gets its `parts`, so that whoever reads the file apart from the others counts in the same units. */
export function formatResourcesFile(resources: readonly Resource[], calendar?: Calendar): string {
  return yamlOf({
    calendar: calendar && calendarOf(calendar),
    resources: resources.map((resource) => ({ ...resourceOf(resource), parts: resource.scale })),
  });
}

export function formatProjectFile(project: Project, shared: readonly Resource[]): string {
  return yamlOf(projectOf(project, shared));
}

export function formatPortfolioFile({ name, calendar, resources, projects }: Portfolio): string {
  return yamlOf({
    name,
    calendar: calendar && calendarOf(calendar),
    resources: unlessEmpty(resources.map(resourceOf)),
    projects: unlessEmpty(projects.map((project) => projectOf(project, resources))),
  });
}

function calendarOf({ workingDays, hours, otherHours, ...rest }: Calendar) {
  return {
    ...rest,
    workingDays: workingDays.map((day) => WEEKDAYS[day - 1]),
    hours: hours && formatShifts(hours),
    otherHours: otherHours?.map(({ day, hours }) => ({
      day: typeof day === "number" ? WEEKDAYS[day - 1] : day,
      hours: formatShifts(hours),
    })),
  };
}

function projectOf({ resources, groups, activities, after, ...terms }: Project, shared: readonly Resource[]) {
  const scales = new Map([...shared, ...resources].map(({ id, scale }) => [id, scale]));
  return {
    ...terms,
    after: unlessEmpty(after),
    localResources: unlessEmpty(resources.map(resourceOf)),
    groups: unlessEmpty(groups),
    activities: activities.map((activity) => activityOf(activity, scales)),
  };
}

function resourceOf({ id, name, capacity, scale, price, skills, allowed }: Resource) {
  const rest = restOf(capacity);
  const exceptions = periodsOf(capacity).filter(({ value }) => value !== rest);
  return {
    ...{ id, name, capacity: rest / scale, parts: scale > 1 ? scale : undefined },
    exceptions: unlessEmpty(exceptions.map(({ from, to, value }) => ({ from, to, capacity: value / scale }))),
    price: price === 0 ? undefined : Number((price * scale).toPrecision(15)),
    skills: mapOf(skills.map((skill) => [skill.name, skill.efficiency])),
    allowed,
  };
}

function activityOf({ modes, links, ...rest }: Activity, scales: ReadonlyMap<string, number>) {
  const modeOf = ({ name, duration, demands }: Mode) => ({
    ...(name !== undefined && { name }),
    duration,
    needs: mapOf(demands.map(({ resource, units }) => [resource, units / (scales.get(resource) ?? 1)])),
  });
  const [only] = modes.length === 1 && modes[0]?.name === undefined ? modes : [];
  const after = links.map(({ predecessor, type, lag }) =>
    type === "FS" && lag === 0 ? predecessor : { activity: predecessor, type, lag },
  );
  return { ...rest, ...(only ? modeOf(only) : { modes: modes.map(modeOf) }), after: unlessEmpty(after) };
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length === 0 ? undefined : items;
}

function mapOf(entries: [string, number][]): Map<string, number> | undefined {
  return entries.length === 0 ? undefined : new Map(entries);
}

/** One line for each item of a list, save a project. */
function yamlOf(fields: object): string {
  const document = new Document({ version: 1, ...fields }, { aliasDuplicateObjects: false });
  visit(document, {
    Map: (_, node, path) => {
      node.flow = path.some(isSeq) && !isSeq(node.get("activities"));
    },
    Scalar: (_, node) => {
      // As a plain key it would mean a merge.
      if (node.value === "<<") node.type = "QUOTE_DOUBLE";
    },
  });
  return document.toString({ lineWidth: 0 });
}
