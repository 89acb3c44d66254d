import { cached, groupBy } from "../../base/collections.ts";
import { distinctNames } from "../../model/schedule/names.ts";
import type { Wording } from "../../model/schedule/start-cause.ts";
import type { ReportData, ReportedActivity, ReportedProject } from "../../monitor/report/data.ts";
import { ownCalendarOf } from "../../monitor/report/own-calendar.ts";
import { colourAt, labelled } from "../components/palette.ts";
import { TimeAxis } from "../components/time-axis.ts";
import { ResourceHolders } from "./resources/holders.ts";

export type Context = ReturnType<typeof contextOf>;

/** What a page can do with the chart. */
export interface ChartHooks {
  /** `start` is `YYYY-MM-DD`, or a slot's number where there are no dates. Undefined releases the activity. */
  fixStart(project: string, activity: string, start: string | undefined): void;
  /** Further controls, for the details of an activity that has not begun. */
  details?(project: string, activity: string): Node;
}

const nameOf = ({ id, name }: Pick<ReportedProject, "id" | "name">) => name ?? id;

/** What every part of the report needs. In its schedule, no two projects have one name. */
export function contextOf(data: ReportData, hooks?: ChartHooks) {
  const names = distinctNames(data.schedule.projects);
  const projects = data.schedule.projects.map((project) => ({ ...project, name: names.get(project.id) }));
  const schedule = { ...data.schedule, projects };
  const indexes = new Map(projects.map(({ id }, index) => [id, index]));
  let [from, to] = [Infinity, 0];
  for (const { release, activities } of projects)
    for (const { start, finish } of activities) [from, to] = [Math.min(from, release, start), Math.max(to, finish)];
  const axis = new TimeAxis(schedule.calendar);
  const holders = new ResourceHolders(schedule);
  const colourOf = (project: string) => colourAt(indexes.get(project) ?? -1);
  const projectName = (id: string) => names.get(id) ?? id;
  const resourceName = (id: string) => nameOf(schedule.resources.find((each) => each.id === id) ?? { id });
  const projectOf = (id: string): ReportedProject | undefined => projects[indexes.get(id) ?? -1];
  const activities = new Map<string, ReadonlyMap<string, ReportedActivity>>();
  const activityNames = new Map<string, ReadonlyMap<string, string>>();
  const moves = groupBy(data.revisions.at(-1)?.moves ?? [], ({ project }) => project);
  const movesById = new Map([...moves].map(([project, own]) => [project, new Map(own.map((each) => [each.id, each]))]));
  return {
    ...data,
    schedule,
    hooks,
    axis,
    holders,
    /** From the first release to the last finish. */
    span: [Math.min(from, to), Math.max(to, Math.min(from, to) + 1)] as const,
    /** A site's agent has written it, which knows its own project alone. */
    isSiteReport: schedule.mechanism === undefined && projects.length === 1,
    nameOf,
    colourOf,
    projectName,
    resourceName,
    projectOf,
    activityOf: (project: ReportedProject, id: string) =>
      cached(activities, project.id, () => new Map(project.activities.map((each) => [each.id, each]))).get(id),
    /** In this revision. */
    moveOf: (project: ReportedProject, id: string) => movesById.get(project.id)?.get(id),
    /** Whether this revision has left it where the one before had it. */
    isKept: (project: ReportedProject, id: string) =>
      project.moved !== undefined && !movesById.get(project.id)?.has(id),
    /** A project's name with its colour. */
    labelOf: (id: string) => labelled(projectName(id), colourOf(id)),
    calendarOf: (project: ReportedProject, activity?: ReportedActivity) => ownCalendarOf(schedule, project, activity),
    /** For the sentences about one project. */
    wordingOf: (project: ReportedProject): Wording => ({
      activity: (id) => cached(activityNames, project.id, () => distinctNames(project.activities)).get(id) ?? id,
      project: projectName,
      resource: (id) => project.resources?.find((each) => each.id === id)?.name ?? resourceName(id),
      start: (slot) => axis.opening(slot),
      period: (first, end) => axis.period(first, end),
      finish: (slot) => axis.closing(slot),
      holders: (resource, first, end) =>
        holders.during(resource, first, end).flatMap((id) => (id === project.id ? [] : projectName(id))),
    }),
  };
}
