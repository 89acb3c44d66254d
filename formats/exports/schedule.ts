import { clockText, dayText, minuteText } from "../../model/dates.ts";
import { type Dating, datingsOf, minuteOfDay } from "../../model/dating.ts";
import type { Metrics } from "../../model/metrics.ts";
import type { Times } from "../../model/own-time.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule.ts";
import { delayOf } from "../../model/terms.ts";
import { Timeline } from "../../model/timeline.ts";
import { VERSION } from "../schedule-file.ts";
import { ownTimeFieldsOf } from "./own-time-fields.ts";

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

export function formatScheduleFile(
  portfolio: Portfolio,
  schedule: Schedule,
  metrics: Metrics,
  { tables, ...provenance }: Provenance,
): string {
  return textOf({
    ...provenance,
    now: schedule.now,
    metrics,
    ...settingOf(portfolio),
    projects: projectsOf(portfolio, schedule),
    tables: tables && Object.fromEntries(tables.map(({ name, rows }) => [name, rows])),
  });
}

/** What one site knows of a revision. `own` holds its project alone. */
export function formatSiteSchedule(own: Portfolio, schedule: ProjectSchedule, revision: number, now: number): string {
  return textOf({
    revision,
    now: now || undefined,
    ...settingOf(own),
    projects: projectsOf(own, { projects: [schedule] }),
  });
}

/** With these, the schedule can be drawn without the plans. */
function settingOf({ name, calendar, resources }: Portfolio) {
  return {
    name,
    calendar,
    resources: resources.map(({ id, name, scale, capacity }) => ({ id, name, parts: scale, capacity })),
  };
}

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

function projectsOf(portfolio: Portfolio, schedule: Schedule) {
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
    const lastDay = [...(datings?.values() ?? [])].reduce((last, each) => Math.max(last, each.lastDay), -Infinity);
    const lastDate = activities.some(({ times }) => times) && datings ? dayText(lastDay) : undefined;
    const plans = new Map(planned.map((activity) => [activity.id, activity]));
    const scales = new Map([...portfolio.resources, ...resources].map(({ id, scale }) => [id, scale]));
    return {
      id,
      name,
      accepted,
      release,
      due,
      finish,
      // Work that finishes at slot `finish` has its last day in the slot before.
      finishDate: finish === null ? undefined : (lastDate ?? timeline?.dateOf(Math.max(release, finish - 1))),
      delay: finish === null ? undefined : delayOf({ due }, finish),
      ...explanations,
      use: ownTime?.use,
      groups: groups.length === 0 ? undefined : groups,
      activities: activities.map((activity) => {
        const dating = datings?.get(activity.id);
        const { parent, due, modes = [] } = plans.get(activity.id) ?? {};
        const needs = modes[(activity.mode ?? 1) - 1]?.demands.map(({ resource, units }) => [
          resource,
          units / (scales.get(resource) ?? 1),
        ]);
        return {
          ...activity,
          times: activity.times && textOfTimes(activity.times),
          ...ownTime?.activities.get(activity.id),
          parent,
          due,
          ...(dating && datesOf(dating, activity.times !== undefined)),
          needs: needs?.length ? Object.fromEntries(needs) : undefined,
        };
      }),
    };
  });
}
