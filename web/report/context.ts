import type { Wording } from "../../model/schedule/start-cause.ts";
import type { ReportData, ReportedProject } from "../../monitor/report/data.ts";
import { colourAt } from "../components/palette.ts";
import { TimeAxis } from "../components/time-axis.ts";

export type Context = ReturnType<typeof contextOf>;

/** What every part of the report needs. */
export function contextOf(data: ReportData) {
  const { calendar, projects, resources } = data.schedule;
  const indexes = new Map(projects.map(({ id }, index) => [id, index]));
  const placed = projects.filter(({ activities }) => activities.length > 0);
  const from = placed.reduce(
    (slot, { release, activities }) =>
      activities.reduce((least, { start }) => Math.min(least, start), Math.min(slot, release)),
    Infinity,
  );
  const to = placed.reduce(
    (slot, { activities }) => activities.reduce((most, { finish }) => Math.max(most, finish), slot),
    0,
  );
  const nameOf = ({ id, name }: Pick<ReportedProject, "id" | "name">) => name ?? id;
  return {
    ...data,
    axis: new TimeAxis(calendar),
    /** From the first release to the last finish. */
    span: [Math.min(from, to), Math.max(to, Math.min(from, to) + 1)] as const,
    /** A site's agent has written it, which knows its own project alone. */
    isSiteReport: data.schedule.mechanism === undefined && projects.length === 1,
    nameOf,
    colourOf: (project: string) => colourAt(indexes.get(project) ?? -1),
    projectName: (id: string) => nameOf(projects[indexes.get(id) ?? -1] ?? { id }),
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
