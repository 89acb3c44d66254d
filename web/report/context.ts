import type { Wording } from "../../model/schedule/start-cause.ts";
import type { ReportData, ReportedProject } from "../../monitor/report/data.ts";
import { colourAt, labelled } from "../components/palette.ts";
import { TimeAxis } from "../components/time-axis.ts";

export type Context = ReturnType<typeof contextOf>;

/** What a page can do with the chart. */
export interface ChartHooks {
  /** `start` is `YYYY-MM-DD`, or a slot's number where there are no dates. Undefined releases the activity. */
  fixStart(project: string, activity: string, start: string | undefined): void;
  /** Further controls, for the end of an activity's details. */
  details?(project: string, activity: string): Node;
}

/** What every part of the report needs. */
export function contextOf(data: ReportData, hooks?: ChartHooks) {
  const { calendar, projects, resources } = data.schedule;
  const indexes = new Map(projects.map(({ id }, index) => [id, index]));
  let [from, to] = [Infinity, 0];
  for (const { release, activities } of projects)
    for (const { start, finish } of activities) [from, to] = [Math.min(from, release, start), Math.max(to, finish)];
  const nameOf = ({ id, name }: Pick<ReportedProject, "id" | "name">) => name ?? id;
  const colourOf = (project: string) => colourAt(indexes.get(project) ?? -1);
  const projectName = (id: string) => nameOf(projects[indexes.get(id) ?? -1] ?? { id });
  return {
    ...data,
    hooks,
    axis: new TimeAxis(calendar),
    /** From the first release to the last finish. */
    span: [Math.min(from, to), Math.max(to, Math.min(from, to) + 1)] as const,
    /** A site's agent has written it, which knows its own project alone. */
    isSiteReport: data.schedule.mechanism === undefined && projects.length === 1,
    nameOf,
    colourOf,
    projectName,
    /** A project's name with its colour. */
    labelOf: (id: string) => labelled(projectName(id), colourOf(id)),
    resourceName: (id: string) => nameOf(resources.find((each) => each.id === id) ?? { id }),
  };
}

/** For the sentences about one project. */
export function wordingOf(
  { activities, resources }: ReportedProject,
  { axis, projectName, resourceName }: Context,
): Wording {
  return {
    activity: (id) => activities.find((each) => each.id === id)?.name ?? id,
    project: projectName,
    resource: (id) => resources?.find((each) => each.id === id)?.name ?? resourceName(id),
    start: (slot) => axis.opening(slot),
    period: (from, to) => axis.period(from, to),
    finish: (slot) => axis.closing(slot),
  };
}
