import { unlessEmpty } from "../../base/collections.ts";
import { itemAt } from "../../base/defined.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { delayOf } from "../../model/plan/terms.ts";
import type { Metrics } from "../../model/schedule/metrics.ts";
import { OwnDates } from "../../model/schedule/own-dates.ts";
import {
  lastFinishOf,
  type ProjectSchedule,
  type Schedule,
  type ScheduledActivity,
} from "../../model/schedule/schedule.ts";
import { staffedModeOf } from "../../model/schedule/scheduled-mode.ts";
import { clockText, dayText, minuteText } from "../../model/time/calendar/dates.ts";
import { clockOf, firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { type Dating, datingsOf, daysOfProject, minuteOfDay } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import type { Times } from "../../model/time/ticks.ts";
import { type SubmittedPlan, submittedPlansOf } from "../export/submitted-plan.ts";
import type { SourceFile } from "../returned/source.ts";
import { calendarFieldsOf } from "./calendar-fields.ts";
import { clashFieldsOf } from "./clash-fields.ts";
import { listedUnitsOf } from "./diary-file.ts";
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
  return textOf({ revision, now: now || undefined, ...bodyOf(own, { now, projects: [schedule] }, sources) });
}

/** With these, the schedule can be drawn without the plans. */
function bodyOf(portfolio: Portfolio, schedule: Schedule, sources: readonly SourceFile[]) {
  const { name, calendar, currency, resources } = portfolio;
  const submitted = submittedPlansOf(portfolio, schedule, sources);
  return {
    name,
    calendar,
    currency,
    resources: resources.map((resource) => ({ ...resourceFieldsOf(resource), units: listedUnitsOf(resource) })),
    projects: projectsOf(portfolio, schedule, submitted),
    clashes: clashFieldsOf(portfolio, submitted.values(), schedule.now),
  };
}

function resourceFieldsOf({ id, name, scale, capacity, calendar }: Resource) {
  const holidays = calendar?.exceptions.flatMap(({ day, hours }) => (hours.length === 0 ? dayText(day) : []));
  return { id, name, parts: scale, capacity, holidays: holidays && unlessEmpty(holidays) };
}

function textOf(fields: object): string {
  return `${JSON.stringify({ version: VERSION, ...fields }, null, 2)}\n`;
}

function textOfTimes(times: Times | undefined) {
  const resume = times?.resume === undefined ? undefined : minuteText(times.resume);
  return times && { start: minuteText(times.start), finish: minuteText(times.finish), resume };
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
    const project = itemAt(portfolio.projects, index);
    const { name, activities: planned, groups, resources } = project;
    const [clock, exact] = [clockOf(project), ownTimeFieldsOf(portfolio, project, scheduled)];
    const due = changedDue ?? project.due;
    const ownDates = new OwnDates(portfolio, project, scheduled);
    const own = calendarFieldsOf(project, ownDates);
    const datings = timeline && datingsOf(timeline, project, activities);
    const lastDateOf = (placed: readonly ScheduledActivity[]) =>
      timeline && dayText(daysOfProject(timeline, project, placed).lastDay);
    const plans = new Map(planned.map((activity) => [activity.id, activity]));
    const scales = new Map([...portfolio.resources, ...resources].map(({ id, scale }) => [id, scale]));
    const submitted = submittedPlans.get(id);
    return {
      id,
      name,
      accepted,
      release: firstSlotOf(project),
      due,
      dueTime: ownDates.dueTime,
      finish,
      finishDate: finish === null ? undefined : lastDateOf(activities),
      delay: finish === null ? undefined : delayOf({ due }, finish),
      ...explanations,
      submitted: submitted && {
        datesFrom: submitted.datesFrom,
        finish: lastFinishOf(submitted.activities),
        finishDate: lastDateOf(submitted.activities),
      },
      dataDate: exact?.dataDate,
      days: exact?.days,
      calendars: own?.calendars,
      use: exact?.use,
      resources: unlessEmpty(resources.map(resourceFieldsOf)),
      groups: unlessEmpty(groups),
      activities: activities.map((activity) => {
        const dating = datings?.get(activity.id);
        const plan = plans.get(activity.id);
        const { parent, done } = plan ?? {};
        const due = plan?.due === undefined ? undefined : clock.slotAfter(plan.due);
        const before = submitted?.moved.get(activity.id);
        const needs = (plan && staffedModeOf(plan, activity))?.demands.map(({ resource, units }) => [
          resource,
          units / (scales.get(resource) ?? 1),
        ]);
        const times = { times: textOfTimes(activity.times), ...(plan && own?.of(plan, activity)) };
        const dates = dating && datesOf(dating, activity.times !== undefined);
        // Several times faster than spreading these objects, which counts with 100,000 activities.
        return Object.assign({}, activity, times, exact?.activities.get(activity.id), { parent, due }, dates, {
          needs: needs?.length ? Object.fromEntries(needs) : undefined,
          done,
          pinned: plan?.pinnedStart === undefined ? undefined : true,
          after: plan && linksOf(plan, clock, ownDates),
          submitted: before && { start: before.start, finish: before.finish, times: textOfTimes(before.times) },
        });
      }),
    };
  });
}
