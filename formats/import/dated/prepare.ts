// Each project of the plans gets an id of its own, usable calendars and a flat list of tasks.

import { quote } from "../../../base/text.ts";
import { dayOf, type Moment } from "../../../model/time/calendar/dates.ts";
import { MAX_TASKS } from "../../limits.ts";
import { fail } from "../draft.ts";
import { usableCalendar } from "./calendars/usable.ts";
import type { Notes } from "./notes.ts";
import { flatten, type Outline } from "./outline/outline.ts";
import type { PlanCalendar, PlanFile, PlanProject } from "./plan.ts";

export interface PreparedProject extends PlanProject, Outline {
  readonly file: PlanFile;
  /** As its file has it. `id` differs if an earlier project has the same. */
  readonly writtenId: string;
  /** Its start, or else the first date of its tasks. Undefined for a plan without dates. */
  readonly start?: Moment;
}

/** `takenIds` are those of the projects in other kinds of file. */
export function prepareProjects(
  files: readonly PlanFile[],
  takenIds: Iterable<string>,
  notes: Notes,
): PreparedProject[] {
  const ids = new Set(takenIds);
  const listedCalendar = listedCalendarOf(files);
  const prepare = (written: PlanProject, file: PlanFile): PreparedProject => {
    const { at, tasks } = written;
    if (tasks.length > MAX_TASKS) fail(at, `the project has ${tasks.length} tasks, and the limit is ${MAX_TASKS}`);
    let { id } = written;
    for (let count = 2; ids.has(id); count++) id = `${written.id}-${count}`;
    ids.add(id);
    if (id !== written.id) notes.add(at, "a project with the id of an earlier one is numbered", quote(id));

    const start = written.start ?? written.statusDate ?? firstDateOf(written);
    const usable = (calendar: PlanCalendar | undefined) =>
      calendar && usableCalendar(calendar, start === undefined ? undefined : dayOf(start), notes);
    const project = {
      ...written,
      id,
      start,
      calendar: usable(written.calendar ?? listedCalendar),
      tasks: tasks.map((task) => (task.calendar ? { ...task, calendar: usable(task.calendar) } : task)),
    };
    return { ...project, ...flatten(project, notes), file, writtenId: written.id };
  };
  return files.flatMap((file) => file.projects.map((project) => prepare(project, file)));
}

/** That of a file without projects. It is for the plans that have none. */
export function listedCalendarOf(files: readonly PlanFile[]): PlanCalendar | undefined {
  return files.find(({ projects, calendar }) => projects.length === 0 && calendar)?.calendar;
}

function firstDateOf({ tasks }: PlanProject): Moment | undefined {
  let first = Infinity;
  for (const { progress, constraints, stored } of tasks) {
    first = Math.min(first, progress?.start ?? first, stored?.start ?? first);
    for (const { kind, of, moment } of constraints)
      if (kind !== "latest" && of === "start") first = Math.min(first, moment);
  }
  return first === Infinity ? undefined : first;
}
