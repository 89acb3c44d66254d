import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { delayOf } from "../../model/plan/terms.ts";
import type { Metrics } from "../../model/schedule/metrics.ts";
import type { ProjectSchedule, Schedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { clockText, dayText, minuteText } from "../../model/time/calendar/dates.ts";
import type { Times } from "../../model/time/own-time.ts";
import { type Dating, datingsOf, minuteOfDay } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { type SubmittedPlan, submittedPlansOf } from "../export/submitted-plan.ts";
import type { SourceFile } from "../returned/source.ts";
import { clashFieldsOf } from "./clash-fields.ts";
import { linkFieldsIn } from "./link-fields.ts";
import { ownTimeFieldsOf } from "./own-time-fields.ts";
import { VERSION } from "./schedule-reader.ts";

/** How a schedule came about. */
interface Provenance {
  readonly mechanism: string;
  readonly objective: string;
  readonly bus: string;
  readonly seed: number;
  readonly revision?: number;
  readonly rounds: number;
  readonly figures?: Readonly<Record<string, number>>;
  readonly tables?: readonly { readonly name: string; readonly rows: readonly object[] }[];
}

/** With `sources`, the submitted plans have the dates of the planners' files. */
export function formatScheduleFile(
  portfolio: Portfolio,
  schedule: Schedule,
  metrics: Metrics,
  { tables, ...provenance }: Provenance,
  sources: readonly SourceFile[] = [],
): string {
  return textOf({
    ...provenance,
    now: schedule.now,
    metrics,
    ...bodyOf(portfolio, schedule, sources),
    tables: tables && Object.fromEntries(tables.map(({ name, rows }) => [name, rows])),
  });
}

/** What one site knows of a revision. `own` holds its project alone. */
export function formatSiteSchedule(
  own: Portfolio,
  schedule: ProjectSchedule,
  revision: number,
  now: number,
  sources: readonly SourceFile[] = [],
): string {
  return textOf({
    revision,
    now: now || undefined,
    ...bodyOf(own, { now, projects: [schedule] }, sources),
  });
}

/** With these, the schedule can be drawn without the plans. */
function bodyOf(portfolio: Portfolio, schedule: Schedule, sources: readonly SourceFile[]) {
  const { name, calendar, resources } = portfolio;
  const submitted = submittedPlansOf(portfolio, schedule, sources);
  return {
    name,
    calendar,
    resources: resources.map(resourceFieldsOf),
    projects: projectsOf(portfolio, schedule, submitted),
    clashes: clashFieldsOf(portfolio, submitted.values(), schedule.now),
  };
}

const resourceFieldsOf = ({ id, name, scale, capacity }: Resource) => ({ id, name, parts: scale, capacity });

function textOf(fields: object): string {
  return `${JSON.stringify({ version: VERSION, ...fields }, null, 2)}\n`;
}

function textOfTimes({ start, finish, resume }: Times) {
  return {
    start: minuteText(start),
    finish: minuteText(finish),
    resume: resume === undefined ? undefined : minuteText(resume),
  };
}

const lastFinishOf = (activities: readonly ScheduledActivity[]) =>
  activities.reduce((last, { finish }) => Math.max(last, finish), 0);

function finishDateOf(
  timeline: Timeline | undefined,
  project: Pick<Project, "release" | "activities">,
  finish: number,
  activities: readonly ScheduledActivity[],
): string | undefined {
  // Work that finishes at slot `finish` has its last day in the slot before.
  if (timeline === undefined || !activities.some(({ times }) => times))
    return timeline?.dateOf(Math.max(project.release, finish - 1));
  const datings = [...datingsOf(timeline, project, activities).values()];
  return dayText(datings.reduce((last, { lastDay }) => Math.max(last, lastDay), -Infinity));
}

function projectsOf(portfolio: Portfolio, schedule: Schedule, submittedPlans: ReadonlyMap<string, SubmittedPlan>) {
  const linksOf = linkFieldsIn(portfolio.projects);
  const timeline = Timeline.of(portfolio.calendar);
  const hasTimes = (portfolio.calendar?.slotsPerDay ?? 1) > 1;
  const datesOf = ({ start, finish, firstDay, lastDay }: Dating, isExact: boolean) => ({
    startDate: dayText(firstDay),
    startTime: hasTimes || isExact ? clockText(minuteOfDay(start, firstDay)) : undefined,
    finishDate: dayText(lastDay),
    finishTime: hasTimes || isExact ? clockText(minuteOfDay(finish, lastDay)) : undefined,
  });
  return schedule.projects.map((scheduled, index) => {
    const { id, accepted, finish, activities, due: changedDue, ...explanations } = scheduled;
    const project = portfolio.projects[index];
    const ownTime = project && ownTimeFieldsOf(portfolio, project, scheduled);
    const { name, release = 0, due: ownDue = 0, activities: planned = [], groups = [], resources = [] } = project ?? {};
    const due = changedDue ?? ownDue;
    const datings = timeline && datingsOf(timeline, { release, activities: planned }, activities);
    const dateOf = (slot: number, placed: readonly ScheduledActivity[]) =>
      finishDateOf(timeline, { release, activities: planned }, slot, placed);
    const plans = new Map(planned.map((activity) => [activity.id, activity]));
    const scales = new Map([...portfolio.resources, ...resources].map(({ id, scale }) => [id, scale]));
    const submitted = submittedPlans.get(id);
    const submittedFinish = lastFinishOf(submitted?.activities ?? []);
    return {
      id,
      name,
      accepted,
      release,
      due,
      finish,
      finishDate: finish === null ? undefined : dateOf(finish, activities),
      delay: finish === null ? undefined : delayOf({ due }, finish),
      ...explanations,
      submitted: submitted && {
        datesFrom: submitted.datesFrom,
        finish: submittedFinish,
        finishDate: dateOf(submittedFinish, submitted.activities),
      },
      dataDate: ownTime?.dataDate,
      days: ownTime?.days,
      use: ownTime?.use,
      resources: resources.length === 0 ? undefined : resources.map(resourceFieldsOf),
      groups: groups.length === 0 ? undefined : groups,
      activities: activities.map((activity) => {
        const dating = datings?.get(activity.id);
        const plan = plans.get(activity.id);
        const { parent, due, done, modes = [] } = plan ?? {};
        const before = submitted?.moved.get(activity.id);
        const needs = modes[(activity.mode ?? 1) - 1]?.demands.map(({ resource, units }) => [
          resource,
          units / (scales.get(resource) ?? 1),
        ]);
        const times = { times: activity.times && textOfTimes(activity.times) };
        const dates = dating && datesOf(dating, activity.times !== undefined);
        // Several times faster than spreading these objects, which counts with 100,000 activities.
        return Object.assign({}, activity, times, ownTime?.activities.get(activity.id), { parent, due }, dates, {
          needs: needs?.length ? Object.fromEntries(needs) : undefined,
          done,
          after: plan && linksOf(plan),
          submitted: before && {
            start: before.start,
            finish: before.finish,
            times: before.times && textOfTimes(before.times),
          },
        });
      }),
    };
  });
}
