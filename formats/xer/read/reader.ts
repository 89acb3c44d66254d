// Primavera P6's export format.

import { quote } from "../../../base/text.ts";
import { dayOfText } from "../../../model/time/calendar/dates.ts";
import type { Notes } from "../../import/dated/notes.ts";
import type { ExternalLink, PlanFile, PlanLink, PlanProject, PlanTask } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import type { TextFile } from "../../text/text-file.ts";
import { outlineOf } from "./breakdown.ts";
import { calendarsOf } from "./calendars.ts";
import { heedsOtherProjects, rulesOf, weightOf } from "./options.ts";
import { readResources } from "./resources.ts";
import { indexBy, readTables, rowsBy, type XerRow } from "./tables.ts";
import { externalDatesOf, linkOf, storedDatesOf, timingOf } from "./task.ts";

/** One whose header is damaged still has its tables, and must not be taken for a task list. */
export function isXer(text: string): boolean {
  return /^\s*ERMHDR\b/.test(text) || /^%T\t\w+\s*\n%F\t/m.test(text.slice(0, 4096));
}

const idOf = (task: XerRow) => task.text("task_code") ?? task.required("task_id");
const projectIdOf = (project: XerRow) => project.text("proj_short_name") ?? project.required("proj_id");

export function readXer(file: TextFile, notes: Notes): PlanFile {
  const tables = readTables(file);
  const exportDate = /^\s*ERMHDR\t[^\t]*\t(\d{4}-\d\d-\d\d)/.exec(file.text)?.[1];
  const calendarOf = calendarsOf(tables.CALENDAR, notes);
  const { resources, assignmentsOf } = readResources(tables, calendarOf, notes);
  const [projectRows, taskRows] = [indexBy(tables.PROJECT, "proj_id"), indexBy(tables.TASK, "task_id")];
  const [tasksIn, nodesIn] = [rowsBy(tables.TASK, "proj_id"), rowsBy(tables.PROJWBS, "proj_id")];
  const linksTo = rowsBy(tables.TASKPRED, "task_id");
  const marksExports = tables.PROJECT.some((row) => row.flag("export_flag"));
  /** A baseline, or the stub of a project that the file only refers to. */
  const isExternal = (project: XerRow) =>
    !(project.flag("export_flag") ?? !marksExports) || project.text("orig_proj_id") !== undefined;
  const optionsIn = rowsBy(tables.SCHEDOPTIONS, "proj_id");
  const optionsOf = (project: XerRow) => optionsIn.get(project.text("proj_id"))?.[0];
  const projectOf = (task: XerRow) =>
    projectRows.get(task.text("proj_id")) ?? fail(task.at, "this task belongs to no project of the file");
  for (const task of tables.TASK) projectOf(task);

  const taskOf = (row: XerRow): PlanTask => {
    const project = projectOf(row);
    const identity = {
      at: row.at,
      id: idOf(row),
      name: row.text("task_name"),
      project: projectRows.size > 1 ? projectIdOf(project) : undefined,
    };
    const timing = timingOf(row, identity, project.moment("last_recalc_date"), notes);
    const heedsOthers = heedsOtherProjects(optionsOf(project));
    const [links, externalLinks]: [PlanLink[], ExternalLink[]] = [[], []];
    for (const each of linksTo.get(row.text("task_id")) ?? []) {
      const source = taskRows.get(each.text("pred_task_id"));
      const link = linkOf(each, source ? idOf(source) : "");
      const sourceProject = each.text("pred_proj_id");
      if (source === undefined && heedsOthers && sourceProject && sourceProject !== row.text("proj_id"))
        externalLinks.push({ ...link, project: "", predecessorKey: `${sourceProject}/${each.text("pred_task_id")}` });
      else if (source === undefined) notes.task(identity, "a link from a task that is not in the file is left out");
      else if (projectOf(source) === project) links.push(link);
      else if (heedsOthers || !isExternal(projectOf(source)))
        externalLinks.push({ ...link, project: projectIdOf(projectOf(source)), stored: storedDatesOf(source) });
    }
    return {
      ...identity,
      ...timing,
      links,
      externalLinks,
      key: `${row.text("proj_id")}/${row.text("task_id")}`,
      constraints: [...timing.constraints, ...(heedsOthers ? externalDatesOf(row) : [])],
      assignments: assignmentsOf(row),
      calendar: calendarOf(row.text("clndr_id")),
    };
  };

  const projects = tables.PROJECT.flatMap((row): PlanProject | [] => {
    const [key, id] = [row.text("proj_id"), projectIdOf(row)];
    const tasks = new Map(isExternal(row) ? [] : tasksIn.get(key)?.map((each) => [each, taskOf(each)]));
    if (tasks.size === 0) {
      const what = isExternal(row) ? "a baseline, or a project that is only referred to," : "a project without tasks";
      notes.add(row.at, `${what} is left out`, quote(id));
      return [];
    }
    const nodes = nodesIn.get(key) ?? [];
    return {
      at: row.at,
      id,
      name: nodes.find((node) => node.text("proj_node_flag") === "Y")?.text("wbs_name"),
      start: row.moment("plan_start_date"),
      due: row.moment("plan_end_date"),
      weight: weightOf(row),
      statusDate: row.moment("last_recalc_date"),
      savedOn: exportDate === undefined ? undefined : dayOfText(exportDate),
      calendar: calendarOf(row.text("clndr_id")) ?? [...tasks.values()][0]?.calendar,
      rules: rulesOf(optionsOf(row)),
      tasks: outlineOf(nodes, tasks),
    };
  });
  const at = { file: file.path, line: 1 };
  if (projects.length === 0) fail(at, "the file has no tasks to schedule");
  const { PROJECT, TASK, PROJWBS, TASKPRED, RSRC, TASKRSRC } = tables;
  const counts = { projects: PROJECT.length, tasks: TASK.length, summaries: PROJWBS.length, links: TASKPRED.length };
  return {
    counts: { at, format: "Primavera XER", ...counts, resources: RSRC.length, assignments: TASKRSRC.length },
    projects,
    resources,
  };
}
