// What was first agreed for each project. It passes from one schedule to the next, so that a slip shows as one.
import type { Portfolio } from "../plan/portfolio.ts";
import { type AgreedPriority, priorityOf } from "../plan/terms.ts";
import { dayText } from "../time/calendar/dates.ts";
import { daysOfProject } from "../time/slots/dating.ts";
import { Timeline } from "../time/slots/timeline.ts";
import { OwnDates } from "./own-dates.ts";
import type { ProjectSchedule, Schedule } from "./schedule.ts";

const baselineIn = (schedule: Schedule | undefined, id: string) =>
  schedule?.projects.find((each) => each.id === id)?.baseline;

/** A project whose due date nobody states keeps the one that it was first given. */
export function withBaselineDues(portfolio: Portfolio, schedule: Schedule | undefined): Portfolio {
  const projects = portfolio.projects.map((project) => {
    const due = portfolio.defaultDue?.includes(project.id) ? baselineIn(schedule, project.id)?.due : undefined;
    return due === undefined || due === project.due ? project : { ...project, due };
  });
  return { ...portfolio, projects };
}

/** The same for agreed priorities. */
export function agreedWithBaselineDues(agreed: AgreedPriority[], schedule: Schedule | undefined): AgreedPriority[] {
  const ids = new Set([...agreed, ...(schedule?.projects ?? [])].map(({ id }) => id));
  return [...ids].map((id) => {
    const priority = priorityOf(agreed, id);
    return { ...priority, due: priority.due ?? baselineIn(schedule, id)?.due };
  });
}

/** The projects of a new schedule, each with its earlier baseline, or else with this schedule as its baseline. */
export function withBaselines(
  portfolio: Portfolio,
  schedules: readonly ProjectSchedule[],
  earlier: Schedule | undefined,
  agreed: readonly AgreedPriority[] = [],
): ProjectSchedule[] {
  const timeline = Timeline.of(portfolio.calendar);
  return schedules.map((schedule) => {
    const { id, finish, activities } = schedule;
    const [project, kept] = [portfolio.projects.find((each) => each.id === id), baselineIn(earlier, id)];
    if (project === undefined || finish === null) return { ...schedule, baseline: kept };
    const isDefault = schedule.agreed ? priorityOf(agreed, id).due === undefined : portfolio.defaultDue?.includes(id);
    const due = kept?.due ?? (isDefault ? (schedule.agreed ?? project).due : undefined);
    const first = kept ?? {
      finish,
      finishDate: timeline && dayText(daysOfProject(timeline, project, activities).lastDay),
    };
    const isFirstDue = kept?.due === undefined && due !== undefined;
    const dueTime = isFirstDue ? new OwnDates(portfolio, project, { activities, due }).dueTime : kept?.dueTime;
    const isOwnDue = !isDefault || due === project.due;
    return { ...schedule, due: schedule.due ?? (isOwnDue ? undefined : due), baseline: { ...first, due, dueTime } };
  });
}
