// Primavera P6's export format.
import { quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import { constraintOfLink, type PlanFile, type PlanLink, type PlanProject, type PlanTask } from "../dated/plan.ts";
import { fail } from "../draft.ts";
import type { TextFile } from "../text/text-file.ts";
import { outlineOf } from "./breakdown.ts";
import { calendarsOf } from "./calendars.ts";
import { readResources } from "./resources.ts";
import { groupBy, indexBy, readTables, type XerRow } from "./tables.ts";
import { linkOf, storedDatesOf, timingOf } from "./task.ts";

export function isXer(text: string): boolean {
  return /^\s*ERMHDR\b/.test(text);
}

/** Such a task takes its dates from others, and holds none of them up. */
const isSpanning = (row: XerRow) => /^TT_(LOE|WBS)$/.test(row.text("task_type") ?? "");

export function readXer(file: TextFile, notes: Notes): PlanFile {
  const tables = readTables(file);
  const calendarOf = calendarsOf(tables.CALENDAR, notes);
  const { resources, assignmentsOf } = readResources(tables, calendarOf, notes);
  const [projectRows, taskRows] = [indexBy(tables.PROJECT, "proj_id"), indexBy(tables.TASK, "task_id")];
  const [tasksIn, nodesIn, linksTo] = [
    groupBy(tables.TASK, "proj_id"),
    groupBy(tables.PROJWBS, "proj_id"),
    groupBy(tables.TASKPRED, "task_id"),
  ];
  const orphan = tables.TASK.find((row) => !projectRows.has(row.text("proj_id")));
  if (orphan !== undefined) fail(orphan.at, "this task belongs to no project of the file");
  const idOf = (row: XerRow) => row.text("task_code") ?? row.required("task_id");

  const taskOf = (row: XerRow, project: string | undefined): [XerRow, PlanTask][] => {
    const identity = { at: row.at, id: idOf(row), name: row.text("task_name"), project };
    if (isSpanning(row)) {
      notes.task(identity, "a level-of-effort or WBS summary task is left out, with its resources");
      return [];
    }
    const timing = timingOf(row, identity, notes);
    const links: PlanLink[] = [];
    for (const each of linksTo.get(row.text("task_id")) ?? []) {
      const source = taskRows.get(each.text("pred_task_id"));
      const link = linkOf(each, source ? idOf(source) : "");
      if (source === undefined || isSpanning(source))
        notes.task(identity, "a link from a task that is not scheduled here is left out");
      else if (source.text("proj_id") === row.text("proj_id")) links.push(link);
      else {
        notes.task(identity, "a link from another project becomes an earliest date, by the dates in this file");
        timing.constraints.push(...constraintOfLink(link, storedDatesOf(source)));
      }
    }
    return [
      [
        row,
        {
          ...identity,
          ...timing,
          links,
          assignments: assignmentsOf(row, identity),
          calendar: calendarOf(row.text("clndr_id")),
        },
      ],
    ];
  };

  const projects = tables.PROJECT.flatMap((row): PlanProject[] => {
    const [key, id] = [row.text("proj_id"), row.text("proj_short_name") ?? row.required("proj_id")];
    const isExternal = row.text("export_flag") === "N" || row.text("orig_proj_id") !== undefined;
    const tasks = new Map(
      isExternal ? [] : (tasksIn.get(key) ?? []).flatMap((each) => taskOf(each, projectRows.size > 1 ? id : undefined)),
    );
    if (tasks.size === 0) {
      notes.add(
        row.at,
        isExternal
          ? "a baseline, or a project that is only referred to, is left out"
          : "a project without tasks is left out",
        quote(id),
      );
      return [];
    }
    const nodes = nodesIn.get(key) ?? [];
    return [
      {
        at: row.at,
        id,
        name: nodes.find((node) => node.text("proj_node_flag") === "Y")?.text("wbs_name"),
        start: row.moment("plan_start_date"),
        due: row.moment("plan_end_date"),
        statusDate: row.moment("last_recalc_date"),
        calendar: calendarOf(row.text("clndr_id")),
        tasks: outlineOf(nodes, tasks),
      },
    ];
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
