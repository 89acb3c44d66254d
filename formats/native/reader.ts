import { basename, extname } from "node:path";
import { idOf, quote } from "../../base/text.ts";
import type { Anchor } from "../../model/plan/activity.ts";
import type { End } from "../../model/time/ticks.ts";
import {
  type Draft,
  type DraftActivity,
  type DraftMode,
  type DraftProject,
  type DraftResource,
  fail,
  type Place,
} from "../import/draft.ts";
import { calendarIdOf } from "../import/resolve/resource-calendars.ts";
import { DataDocument, fieldOf, type Path } from "../text/document.ts";
import type { TextFile } from "../text/text-file.ts";
import { readWeek, readWorkCalendar } from "./calendars.ts";
import { readLinks } from "./links.ts";
import {
  listOf,
  type NativeActivity,
  type NativeAnchor,
  type NativeProject,
  type NativeResource,
  type NativeWork,
  portfolioFile,
  projectFile,
} from "./schema.ts";
import { type TimeReader, timeReaderFor } from "./time-reader.ts";

type Text = string | number | boolean;

export function isNative(text: string): boolean {
  return (
    /^\s*\{/.test(text) || /^\s*["']?(version|name|id|calendar|resources|projects|activities)["']?\s*:/im.test(text)
  );
}

export function readNative(file: TextFile): Draft {
  const document = new DataDocument(file);
  if (
    ["metrics", "revision"].some((field) => fieldOf(document.data, field) !== undefined) &&
    fieldOf(document.data, "projects")
  ) {
    fail(document.placeOf([]), "this is a schedule, not a portfolio; `entente check` takes it as --schedule");
  }
  if (fieldOf(document.data, "activities") !== undefined) {
    if (fieldOf(document.data, "resources") !== undefined) {
      fail(
        document.placeOf(["resources"]),
        "a project file lists its own resources under localResources; shared ones go in a resources file",
      );
    }
    const project = document.parse(projectFile);
    const id = project.id ?? basename(file.path, extname(file.path));
    const projects = [readProject(document, { ...project, id }, [])];
    return { calendar: readCalendar(document, project), resources: [], projects };
  }
  const portfolio = document.parse(portfolioFile);
  if (!portfolio.resources?.length && !portfolio.projects?.length && portfolio.calendar === undefined) {
    fail(document.placeOf([]), "the file has no resources, projects or activities; is it cut short?");
  }
  return {
    name: optionalText(portfolio.name),
    calendar: readCalendar(document, portfolio),
    resources: (portfolio.resources ?? []).map((each, index) => readResource(document, each, ["resources", index])),
    projects: (portfolio.projects ?? []).map((each, index) => readProject(document, each, ["projects", index])),
  };
}

function readCalendar(document: DataDocument, { calendar }: Pick<NativeProject, "calendar">): Draft["calendar"] {
  if (calendar === undefined) return undefined;
  const at = document.placeOf(["calendar"]);
  return { at, start: calendar.start, slotsPerDay: calendar.slotsPerDay ?? 1, ...readWeek(calendar, at) };
}

function readResource(document: DataDocument, resource: NativeResource, path: Path): DraftResource {
  const id = idOf(resource.id);
  return {
    at: document.placeOf(path),
    id,
    name: optionalText(resource.name),
    capacity: resource.capacity,
    exceptions: resource.exceptions?.map(({ from, to = Infinity, capacity }, index) => {
      if (to > from) return { from, to, value: capacity };
      return fail(
        document.placeOf([...path, "exceptions", index]),
        `resource ${quote(id)}: the exception from ${from} to ${to} holds no slot; \`to\` is the first slot after it`,
      );
    }),
    parts: resource.parts,
    allowed: resource.allowed === undefined ? undefined : listOf(resource.allowed).map(idOf),
    price: resource.price,
    skills: entriesOf(resource.skills).map(([name, efficiency]) => ({ name, efficiency })),
    calendar:
      resource.calendar &&
      readWorkCalendar(calendarIdOf(id), resource.calendar, document.placeOf([...path, "calendar"])),
  };
}

function readProject(document: DataDocument, project: NativeProject & { id: Text }, path: Path): DraftProject {
  const { weight, tardinessCost, delayCost, value, answerBy } = project;
  const placeOf = (inner: Path) => document.placeOf([...path, ...inner]);
  return {
    weight,
    tardinessCost,
    delayCost,
    value,
    answerBy,
    at: document.placeOf(path),
    id: idOf(project.id),
    name: optionalText(project.name),
    after: listOf(project.after).map(idOf),
    resources: (project.localResources ?? []).map((each, index) =>
      readResource(document, each, [...path, "localResources", index]),
    ),
    budgets: project.budgets?.map(({ id, name, amount }, index) => ({
      at: document.placeOf([...path, "budgets", index]),
      id: idOf(id),
      name: optionalText(name),
      amount,
    })),
    groups: project.groups?.map(({ id, name, parent }, index) => ({
      at: document.placeOf([...path, "groups", index]),
      id: idOf(id),
      name: optionalText(name),
      parent: optionalId(parent),
    })),
    activities: [],
    timedBy(market) {
      const { time, ...terms } = timeReaderFor(project, placeOf, market);
      const activities = project.activities.map((each, index) =>
        readActivity(each, idOf(project.id), (...inner) => placeOf(["activities", index, ...inner]), time),
      );
      return { ...terms, activities, ...time.project() };
    },
  };
}

/** `placeOf` takes a path within the activity. */
function readActivity(
  activity: NativeActivity,
  project: string,
  placeOf: (...path: Path) => Place,
  time: TimeReader,
): DraftActivity {
  const { duration, needs, skills, spends, gaps, during, modes, levelOfEffort } = activity;
  const [at, id] = [placeOf(), idOf(activity.id)];
  const refuse = (cause: string) => fail(at, `activity ${quote(id)} ${cause}`);
  if (modes !== undefined && (duration !== undefined || needs || skills || spends || gaps || during))
    refuse("has modes, so its duration, needs, skills and spending belong in each mode");
  if ((modes ?? duration ?? levelOfEffort ?? activity.actualFinish) === undefined) refuse("has no duration");
  const [actualStart, actualFinish] = [
    time.dateOf(activity.actualStart, "start"),
    time.dateOf(activity.actualFinish, "finish"),
  ];
  if (actualFinish !== undefined && actualFinish < (actualStart ?? refuse("has an actualFinish, but no actualStart")))
    refuse("has an actualFinish before its actualStart");

  const modeOf = (mode: NativeWork, name: Text | null | undefined, at: Place): DraftMode => {
    const { duration, calendars, gaps, during } = time.workOf(mode, activity, at);
    return {
      at,
      name: optionalText(name),
      duration,
      calendars,
      gaps,
      demands: entriesOf(mode.needs).map(([resource, units]) => ({ resource, units, during: during?.get(resource) })),
      skills: entriesOf(mode.skills).map(([skill, units]) => ({ skill, units })),
      spends: mode.spends ? entriesOf(mode.spends).map(([budget, amount]) => ({ budget, amount })) : undefined,
    };
  };
  const anchorsOf = (anchors: NativeAnchor | NativeAnchor[] | undefined, usual: End) =>
    listOf(anchors).map(
      (each): Anchor =>
        typeof each === "object"
          ? { activity: idOf(each.activity), fromEnd: each.of ?? usual, ...time.lagOf(each, at) }
          : { activity: idOf(each), fromEnd: usual, lag: 0 },
    );
  return {
    at,
    id,
    name: optionalText(activity.name),
    parent: optionalId(activity.parent),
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
    done: activity.done,
    levelOfEffort: levelOfEffort && {
      starts: anchorsOf(levelOfEffort.starts, "start"),
      finishes: anchorsOf(levelOfEffort.finishes, "finish"),
    },
    ...readLinks(activity, project, placeOf, time),
  };
}

function optionalId(text: Text | null | undefined): string | undefined {
  return text === null || text === undefined ? undefined : idOf(text);
}

function optionalText(text: Text | null | undefined): string | undefined {
  return text?.toString().normalize("NFC");
}

/** Sorted, because the order of keys means nothing, and must not change the numbers of modes. */
function entriesOf(amounts: Record<string, number> | null | undefined): [string, number][] {
  return Object.entries(amounts ?? {})
    .map(([key, amount]): [string, number] => [idOf(key), amount])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}
