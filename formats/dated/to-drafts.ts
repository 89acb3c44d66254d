// Planners' files become drafts together, as they share one calendar, one slot length and their resources.
import { isDeepStrictEqual } from "node:util";
import { OFFICE_WEEK } from "../../model/calendar.ts";
import { quote } from "../../model/text.ts";
import { calendarOf } from "../../model/working-time.ts";
import { type Draft, fail, type ReadOptions } from "../draft.ts";
import { MAX_TASKS } from "../limits.ts";
import { jointCalendarOf } from "./joint-calendar.ts";
import type { Notes } from "./notes.ts";
import { flatten } from "./outline.ts";
import { Pins } from "./pins.ts";
import type { PlanCalendar, PlanFile, PlanProject } from "./plan.ts";
import { ResourcePool } from "./pool.ts";
import { projectDraftOf } from "./project-draft.ts";
import { describeSlot, SlotConverter } from "./slot-converter.ts";
import { lengthOf } from "./task-ruler.ts";

export const isPlanFile = (file: Draft | PlanFile): file is PlanFile => "counts" in file;

/** One draft for each file, in order. */
export function toDrafts(files: readonly (Draft | PlanFile)[], options: ReadOptions, notes: Notes): Draft[] {
  const drafts = files.flatMap((file) => (isPlanFile(file) ? [] : file));
  const plans = files.filter(isPlanFile);
  const [firstPlan] = plans;
  if (firstPlan === undefined) return drafts;
  const given = drafts.flatMap(({ resources }) => resources);
  const loose = plans.find(({ projects, calendar }) => projects.length === 0 && calendar)?.calendar;
  const ids = new Set(drafts.flatMap(({ projects }) => projects.flatMap(({ id }) => id ?? [])));
  const projects = new Map(plans.map((plan) => [plan, plan.projects.map((each) => prepare(each, loose, ids, notes))]));
  const all = [...projects.values()].flat();

  const stated = drafts.find(({ calendar }) => calendar)?.calendar;
  const hasSlots =
    drafts.some(({ projects }) => projects.length > 0) || given.some((each) => each.exceptions?.length || each.price);
  const alone = loose && all.length === 0 ? calendarOf(loose, undefined, 1) : undefined;
  const { at = firstPlan.counts.at, ...calendar } = {
    at: undefined,
    ...jointCalendarOf(all, { calendar: stated ?? alone, time: stated ? undefined : loose, hasSlots }, options, notes),
  };
  if (stated === undefined && calendar.slotsPerDay > 1)
    notes.routine.add(at, `a slot is ${describeSlot(calendar)}; --slot sets another length`);

  const ruler = new SlotConverter(calendar);
  const pool = new ResourcePool(plans, given, ruler, notes);
  const outlines = new Map(all.map((project) => [project, flatten(project, notes)]));
  for (const [project, { leaves }] of outlines) {
    for (const leaf of leaves)
      if (leaf.progress?.share !== 1) pool.enter(project, leaf, Math.ceil(lengthOf(leaf, project, ruler)));
  }
  const surroundings = { ruler, pool, notes, pins: new Pins(options.relax ?? false) };
  const draftOf = (project: PlanProject) =>
    projectDraftOf(project, outlines.get(project) ?? { summaries: [], leaves: [] }, surroundings, options);
  const says = !isDeepStrictEqual(JSON.parse(JSON.stringify(calendar)), OFFICE_WEEK);
  return files.map((file) =>
    isPlanFile(file)
      ? {
          calendar: (says || stated) && file === firstPlan ? { at, ...calendar } : undefined,
          resources: file === firstPlan ? pool.shared() : [],
          projects: (projects.get(file) ?? []).map(draftOf),
        }
      : { ...file, calendar: file.calendar?.start === undefined ? undefined : file.calendar },
  );
}

/** Gives the project an id of its own, and the calendar that most of its tasks have. */
function prepare(project: PlanProject, loose: PlanCalendar | undefined, ids: Set<string>, notes: Notes): PlanProject {
  const { at, tasks } = project;
  if (tasks.length > MAX_TASKS) fail(at, `the project has ${tasks.length} tasks, and the limit is ${MAX_TASKS}`);
  let { id } = project;
  for (let count = 2; ids.has(id); count++) id = `${project.id}-${count}`;
  ids.add(id);
  if (id !== project.id) notes.add(at, "a project with the id of an earlier one is numbered", quote(id));

  const usual = project.calendar ?? loose;
  const parents = new Set(tasks.map(({ parent }) => parent));
  const counts = new Map<PlanCalendar | undefined, number>([[usual, 0]]);
  for (const { id, calendar = usual } of tasks)
    if (!parents.has(id)) counts.set(calendar, (counts.get(calendar) ?? 0) + 1);
  for (const calendar of counts.keys()) {
    if (calendar?.week.every((hours) => hours.length === 0))
      fail(calendar.at, `the calendar ${quote(calendar.name)} has no working day in its week`);
  }
  const [calendar] = [...counts].reduce((most, each) => (each[1] > most[1] ? each : most));
  return {
    ...project,
    id,
    calendar,
    tasks: calendar === usual ? tasks : tasks.map((task) => ({ ...task, calendar: task.calendar ?? usual })),
  };
}
