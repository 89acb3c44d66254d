// schedule.json
import * as z from "zod";
import { clockText, dayText } from "../model/dates.ts";
import { type Dating, datingsOf, minuteOfDay } from "../model/dating.ts";
import type { Metrics } from "../model/metrics.ts";
import type { Portfolio } from "../model/portfolio.ts";
import type { ProjectSchedule, Schedule } from "../model/schedule.ts";
import { delayOf } from "../model/terms.ts";
import { idOf } from "../model/text.ts";
import { Timeline } from "../model/timeline.ts";
import { DataDocument, parseLargeDocument } from "./document.ts";
import { readTextFile } from "./text-file.ts";

const VERSION = 1;
const LARGE_FILE = 2 ** 20;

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

function projectsOf(portfolio: Portfolio, schedule: Schedule) {
  const timeline = Timeline.of(portfolio.calendar);
  const hasTimes = (portfolio.calendar?.slotsPerDay ?? 1) > 1;
  const datesOf = ({ start, finish, firstDay, lastDay }: Dating) => ({
    startDate: dayText(firstDay),
    startTime: hasTimes ? clockText(minuteOfDay(start, firstDay)) : undefined,
    finishDate: dayText(lastDay),
    finishTime: hasTimes ? clockText(minuteOfDay(finish, lastDay)) : undefined,
  });
  return schedule.projects.map(({ id, accepted, finish, activities, due: changedDue, ...explanations }, index) => {
    const {
      name,
      release = 0,
      due: ownDue = 0,
      activities: planned = [],
      groups = [],
      resources = [],
    } = portfolio.projects[index] ?? {};
    const due = changedDue ?? ownDue;
    const datings = timeline && datingsOf(timeline, { release, activities: planned }, activities);
    const plans = new Map(planned.map((activity) => [activity.id, activity]));
    const scales = new Map([...portfolio.resources, ...resources].map(({ id, scale }) => [id, scale]));
    return {
      ...{ id, name, accepted, release, due, finish },
      // Work that finishes at slot `finish` has its last day in the slot before.
      finishDate: finish === null ? undefined : timeline?.dateOf(Math.max(release, finish - 1)),
      delay: finish === null ? undefined : delayOf({ due }, finish),
      ...explanations,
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
          parent,
          due,
          ...(dating && datesOf(dating)),
          needs: needs?.length ? Object.fromEntries(needs) : undefined,
        };
      }),
    };
  });
}

const id = z.union([z.string(), z.number()], "expected an id").transform(idOf);
const slot = z.preprocess(
  (value) =>
    typeof value === "string" && value.trim() !== "" && Number.isFinite(Number(value)) ? Number(value) : value,
  z.int("expected a whole number"),
);

const mark = z.boolean().optional();

/** Other fields are ignored: later releases add some, and so may other tools. */
const scheduleSchema = z.object({
  version: slot.pipe(z.literal(VERSION, `this release of Entente reads version ${VERSION}`)).optional(),
  now: slot.optional(),
  projects: z.array(
    z.object({
      id,
      accepted: z.boolean().default(true),
      provisional: mark,
      withdrawn: mark,
      reason: z.string().optional(),
      finish: slot.nullish(),
      conflicts: z.array(z.object({ activity: id, resource: id, began: slot })).optional(),
      activities: z
        .array(
          z.object({
            id,
            start: slot,
            finish: slot,
            mode: slot.optional(),
            modeName: z.string().optional(),
            reportedStart: mark,
            reportedFinish: mark,
            firm: mark,
            payment: z.number().optional(),
          }),
        )
        .default([]),
    }),
  ),
});

export function readScheduleFile(path: string): Schedule {
  const file = readTextFile(path);
  // A small one may be typed by hand, with ids like 1.10 that must stay as they are.
  const { now, projects } =
    file.text.length > LARGE_FILE
      ? parseLargeDocument(file, scheduleSchema)
      : new DataDocument(file).parse(scheduleSchema);
  return {
    now,
    projects: projects.map((project) => {
      const last = project.activities.reduce((slot, { finish }) => Math.max(slot, finish), 0);
      return { ...project, finish: project.finish ?? (project.accepted ? last : null) };
    }),
  };
}
