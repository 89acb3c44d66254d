import { basename, extname } from "node:path";
import { idOf, quote } from "../../base/text.ts";
import type { Anchor } from "../../model/plan/activity.ts";
import type { Moment } from "../../model/time/calendar/dates.ts";
import type { End } from "../../model/time/ticks.ts";
import { calendarIdOf } from "../../model/time/time-away.ts";
import { latestDataDateOf } from "../import/dated/data-date.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import {
  type Draft,
  type DraftActivity,
  type DraftMode,
  type DraftProject,
  type DraftResource,
  fail,
  type Place,
} from "../import/draft.ts";
import { DataDocument, fieldOf, type PlaceOf } from "../text/document.ts";
import type { TextFile } from "../text/text-file.ts";
import { readWeek, readWorkCalendar } from "./calendars.ts";
import { readLinks } from "./links.ts";
import {
  type NativeActivity,
  type NativeAnchor,
  type NativeCalendar,
  type NativeProject,
  type NativeResource,
  type NativeWork,
  portfolioFile,
  projectFile,
} from "./schema.ts";
import { type TimeReader, timeReaderFor } from "./time-reader.ts";
import { readUnits } from "./units.ts";

export function isNative(text: string): boolean {
  return (
    /^\s*\{/.test(text) || /^\s*["']?(version|name|id|calendar|resources|projects|activities)["']?\s*:/im.test(text)
  );
}

export function readNative(file: TextFile): Draft {
  const document = new DataDocument(file);
  const has = (field: string) => fieldOf(document.data, field) !== undefined;
  const placeOf: PlaceOf = (...path) => document.placeOf(path);
  if ((has("metrics") || has("revision")) && fieldOf(document.data, "projects"))
    fail(placeOf(), "this is a schedule, not a portfolio; `entente check` takes it as --schedule");
  if (has("activities")) {
    const remedy = "a project file lists its own resources under localResources; shared ones go in a resources file";
    if (has("resources")) fail(placeOf("resources"), remedy);
    const project = document.parse(projectFile);
    const id = project.id ?? idOf(basename(file.path, extname(file.path)));
    const projects = [readProject({ ...project, id }, placeOf)];
    return {
      calendar: readCalendar(project.calendar, placeOf("calendar")),
      reportedUntil: reportedUntilOf([project]),
      resources: [],
      projects,
    };
  }
  const { name, calendar, resources, projects } = document.parse(portfolioFile);
  if (!resources?.length && !projects?.length && calendar === undefined)
    fail(placeOf(), "the file has no resources, projects or activities; is it cut short?");
  return {
    name,
    calendar: readCalendar(calendar, placeOf("calendar")),
    reportedUntil: reportedUntilOf(projects ?? []),
    resources: readEach(resources, placeOf, "resources", readResource),
    projects: readEach(projects, placeOf, "projects", readProject),
  };
}

function reportedUntilOf(projects: readonly NativeProject[]): Moment | undefined {
  const momentOf = (date: string | number | undefined) => (typeof date === "string" ? parseIsoMoment(date) : undefined);
  return latestDataDateOf(
    projects.map(({ release, dataDate, activities }) => ({
      start: momentOf(release) ?? -Infinity,
      statusDate: momentOf(dataDate),
      hasProgress: activities.some(({ actualStart }) => actualStart !== undefined),
    })),
  )(undefined);
}

/** Reads the list in a field. Each item gets the places within itself. */
function readEach<Item, Read>(
  items: readonly Item[] | null | undefined,
  placeOf: PlaceOf,
  field: string,
  read: (item: Item, placeOf: PlaceOf) => Read,
): Read[] {
  return (items ?? []).map((item, index) => read(item, (...path) => placeOf(field, index, ...path)));
}

function readCalendar(calendar: NativeCalendar, at: Place): Draft["calendar"] {
  return calendar && { at, start: calendar.start, slotsPerDay: calendar.slotsPerDay ?? 1, ...readWeek(calendar, at) };
}

function readResource(
  { name, exceptions, skills, calendar, capacity, units, moveTime, moveCost, ...rest }: NativeResource,
  placeOf: PlaceOf,
): DraftResource {
  return {
    ...rest,
    ...readUnits({ id: rest.id, capacity, units, moveTime, moveCost }, placeOf()),
    at: placeOf(),
    name,
    exceptions: exceptions?.map(({ from, to = Infinity, capacity }, index) => {
      if (to > from) return { from, to, value: capacity };
      const cause = `the exception from ${from} to ${to} holds no slot; \`to\` is the first slot after it`;
      return fail(placeOf("exceptions", index), `resource ${quote(rest.id)}: ${cause}`);
    }),
    skills: (skills ?? []).map(([name, efficiency]) => ({ name, efficiency })),
    calendar: calendar && readWorkCalendar(calendarIdOf(rest.id), calendar, placeOf("calendar")),
  };
}

function readProject(project: NativeProject & { id: string }, placeOf: PlaceOf): DraftProject {
  const { id, name, weight, tardinessCost, delayCost, value, answerBy } = project;
  const terms = { weight, tardinessCost, delayCost, value, answerBy, after: project.after ?? [] };
  return {
    ...terms,
    at: placeOf(),
    id,
    name,
    resources: readEach(project.localResources, placeOf, "localResources", readResource),
    budgets: project.budgets?.map((budget, index) => ({ ...budget, at: placeOf("budgets", index) })),
    groups: project.groups?.map((group, index) => ({ ...group, at: placeOf("groups", index) })),
    activities: [],
    timedBy(market) {
      const { time, ...dates } = timeReaderFor(project, placeOf, market);
      const read = (activity: NativeActivity, placeOf: PlaceOf) => readActivity(activity, id, placeOf, time);
      return { ...dates, activities: readEach(project.activities, placeOf, "activities", read), ...time.project() };
    },
  };
}

function readActivity(activity: NativeActivity, project: string, placeOf: PlaceOf, time: TimeReader): DraftActivity {
  const { id, duration, needs, skills, spends, gaps, during, modes, levelOfEffort } = activity;
  const at = placeOf();
  const refuse = (cause: string) => fail(at, `activity ${quote(id)} ${cause}`);
  if (modes !== undefined && (duration !== undefined || needs || skills || activity.anyOf || spends || gaps || during))
    refuse("has modes, so its duration, needs, skills and spending belong in each mode");
  if ((modes ?? duration ?? activity.work ?? levelOfEffort ?? activity.actualFinish) === undefined)
    refuse("has no duration");
  const actualStart = time.dateOf(activity.actualStart, "start");
  const actualFinish = time.dateOf(activity.actualFinish, "finish");
  if (actualFinish !== undefined && actualFinish < (actualStart ?? refuse("has an actualFinish, but no actualStart")))
    refuse("has an actualFinish before its actualStart");
  const modeOf = (mode: NativeWork, name: string | undefined, at: Place): DraftMode => {
    const skills = [
      ...(mode.skills ?? []).map(([skill, units]) => ({ skill, units })),
      ...(mode.anyOf ?? []).map(({ resources, units = 1 }) => ({
        skill: resources.join(" or "),
        units,
        among: resources,
      })),
    ];
    const refuseMode = (cause: string) => fail(at, `activity ${quote(id)} ${cause}`);
    const work = mode.work ?? (mode.duration === undefined ? activity.work : undefined);
    if (work !== undefined && mode.duration !== undefined) refuseMode("has both a duration and work; keep one");
    if (modes && (work ?? mode.duration) === undefined) refuseMode("has a mode without a duration");
    const assigned = [...(mode.needs ?? []).map(([, units]) => units), ...skills.map(({ units }) => units)];
    const units = work === undefined ? 1 : assigned.reduce((sum, each) => sum + each, 0);
    if (units === 0) refuseMode("has work, but needs nobody to do it; give its needs, or a duration");
    const { duration, calendars, gaps, during } = time.workOf(
      { ...mode, duration: work ?? mode.duration },
      units,
      activity,
      at,
    );
    return {
      at,
      name,
      duration,
      calendars,
      gaps,
      demands: (mode.needs ?? []).map(([resource, units]) => ({ resource, units, during: during?.get(resource) })),
      skills,
      spends: mode.spends?.map(([budget, amount]) => ({ budget, amount })),
    };
  };
  const anchorsOf = (usual: End, anchors: NativeAnchor[] = []) =>
    anchors.map(
      (each): Anchor =>
        typeof each === "object"
          ? { activity: each.activity, fromEnd: each.of ?? usual, ...time.lagOf(each, at) }
          : { activity: each, fromEnd: usual, lag: 0 },
    );
  return {
    at,
    id,
    name: activity.name,
    parent: activity.parent,
    modes: modes?.map((mode, index) => modeOf(mode, mode.name, placeOf("modes", index))) ?? [
      modeOf(activity, undefined, at),
    ],
    earliestStart: time.dateOf(activity.earliestStart, "start"),
    earliestFinish: time.dateOf(activity.earliestFinish, "finish"),
    pinnedStart: time.dateOf(activity.pinnedStart, "start"),
    due: time.dateOf(activity.due, "finish"),
    deadline: time.dateOf(activity.deadline, "finish"),
    actualStart,
    actualFinish,
    priority: activity.priority,
    asLateAsPossible: activity.asLateAsPossible,
    interruptible: activity.interruptible,
    done: activity.done,
    levelOfEffort: levelOfEffort && {
      starts: anchorsOf("start", levelOfEffort.starts),
      finishes: anchorsOf("finish", levelOfEffort.finishes),
    },
    ...readLinks(activity, project, placeOf, time),
  };
}
