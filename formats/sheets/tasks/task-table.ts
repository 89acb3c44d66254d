// A task list as one project, or as several if it has a column for them.

import { idOf, quote } from "../../../base/text.ts";
import { keyOf, type PlanProject, type PlanTask } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { isNo, isYes } from "../cells/cell-words.ts";
import { type Finder, finderOf, idsOf } from "../cells/references.ts";
import { statusDateOf } from "../dates/stated-start.ts";
import { layoutOf, reportColumns } from "../headers/column-report.ts";
import { assignmentsByRow } from "../resources/assignment-table.ts";
import type { KnownResources } from "../resources/known-resources.ts";
import type { OtherTables } from "../tables/other-tables.ts";
import type { Row } from "../tables/table.ts";
import { dropLinksToOwnSummary, levelOf, type OutlineContext, parentsOf } from "./hierarchy.ts";
import { leftOutRows, passingRows } from "./left-out.ts";
import { linksOf } from "./task-links.ts";
import type { TaskList } from "./task-list.ts";
import { TaskNeeds } from "./task-needs.ts";
import { TaskTimes } from "./task-times.ts";

export function readTaskTable(
  list: TaskList,
  usualId: string,
  others: OtherTables,
  known: KnownResources,
): PlanProject[] {
  reportColumns(list);
  const times = new TaskTimes(list);
  const ids = idsOf(list, (first, second) => times.isBefore(first, second));
  const groups = [...rowsByProject(list, usualId)].map(([id, rows]) => ({
    id,
    rows,
    find: finderOf(list, rows, ids),
  }));
  const groupOf = new Map(groups.flatMap((group) => group.rows.map((row) => [row, group])));
  const findAnywhere = groups.length > 1 ? finderOf(list, list.rows, ids) : groups[0]?.find;
  const finderFor =
    (row?: Row): Finder =>
    (text, at) =>
      (row && groups.length > 1 ? groupOf.get(row)?.find(text, at) : undefined) ?? findAnywhere?.(text, at);
  const links = linksOf(list, others.links, finderFor, times.durations);
  const context = { list, times, links };
  const parents = new Map(groups.flatMap(({ rows, find }) => [...parentsOf(rows, find, context)]));
  dropLinksToOwnSummary(parents, context);
  const leftOut = leftOutRows(ids, parents, context);
  const kept = list.rows.filter((row) => !leftOut.has(row));
  const summaries = new Set(kept.map((row) => parents.get(row)));
  const tops = new Set(groups.flatMap(({ rows }) => projectRowOf(context, rows, ids, parents) ?? []));
  const leaves = kept.filter((row) => !summaries.has(row) && !tops.has(row));
  const needs = new TaskNeeds(
    list,
    assignmentsByRow(list, ids, others.assignments),
    others.resources,
    known,
    times.durations,
  );
  times.fit(leaves, links, others.calendar !== undefined, (row) => needs.staffOf(row));
  const passing = passingRows(leftOut, parents, links);
  // The project's own row stays a summary if it books resources.
  const dropped = new Set([...tops].filter((top) => needs.of(top, undefined).length === 0));

  const taskOf = (row: Row): PlanTask => {
    const group = groupOf.get(row);
    const all = (times.done.has(row) ? [] : (links.get(row) ?? [])).map((link) => ({
      project: groupOf.get(link.source)?.id ?? usualId,
      link: {
        predecessor: ids.get(link.source) ?? "",
        type: link.type,
        lag: times.lagOf(row, link),
        ...(link.maxLag && { maxLag: link.maxLag }),
      },
    }));
    const external = all.filter(({ project }) => project !== group?.id);
    if (external.some(({ link }) => link.maxLag))
      fail(row.at, `${list.quotedName(row)} has a maximum lag from another project; they hold within one only`);
    const parent = parents.get(row) ?? group?.rows.slice(0, 1).find((top) => top !== row && tops.has(top));
    const task = {
      at: row.at,
      id: ids.get(row) ?? "",
      name: list.nameOf(row) || undefined,
      project: groups.length > 1 ? group?.id : undefined,
      parent: parent && !dropped.has(parent) ? ids.get(parent) : undefined,
      links: all.filter(({ project }) => project === group?.id).map(({ link }) => link),
      externalLinks: external[0] && external.map(({ project, link }) => ({ ...link, project })),
    };
    if (leftOut.has(row)) return { ...task, inactive: true, duration: {}, constraints: [], assignments: [] };
    const timing = times.of(row);
    const assignments = needs.of(row, timing.duration ?? times.durations.peek(row));
    return { ...task, ...timing, assignments, interruptible: isInterruptible(list, row) };
  };

  const statusDate = statusDateOf(list);
  const projects = groups.flatMap(({ id, rows }): PlanProject | [] => {
    const top = rows.find((row) => tops.has(row));
    if (rows.every((row) => row === top || leftOut.has(row))) return [];
    const tasks = rows.filter((row) => !dropped.has(row) && (!leftOut.has(row) || passing.has(row))).map(taskOf);
    return {
      at: rows[0]?.at ?? list.at,
      id,
      name: top && (list.nameOf(top) || undefined),
      start:
        (top && (times.dates.moment(top, "earliestStart") ?? times.dates.moment(top, "start"))) ?? times.statedStart,
      statusDate,
      due: top && times.dates.moment(top, "deadline", true),
      calendar: others.calendar ?? times.calendar,
      tasks,
    };
  });
  list.options.onLayout?.(layoutOf(list, times.dates));
  return projects;
}

/** Undefined for an empty cell. */
function isInterruptible(list: TaskList, row: Row): boolean | undefined {
  const text = list.value(row, "interruptible");
  if (text === "") return undefined;
  if (!isYes(text) && !isNo(text))
    fail(row.at, `${quote(text)} does not say whether the task is interruptible; write yes or no`);
  return isYes(text);
}

/** Exports put a row for the project itself on top, with the level or the id 0. */
function projectRowOf(
  { list, times }: OutlineContext,
  [first, ...others]: readonly Row[],
  ids: ReadonlyMap<Row, string>,
  parents: ReadonlyMap<Row, Row>,
): Row | undefined {
  if (first === undefined || others.length === 0) return undefined;
  const isNumberedZero = list.value(first, "level")
    ? levelOf(list, first) === 0
    : [ids.get(first), list.text(first, "wbs")].includes("0");
  // The WBS code 0 is the parent of no other.
  const isAbove = (row: Row) =>
    parents.has(row) ||
    (list.text(first, "wbs") === "0" &&
      (times.dates.has("finish")
        ? times.covers(first, row)
        : times.durations.daysOf(first) > times.durations.daysOf(row)));
  return isNumberedZero && others.every(isAbove) ? first : undefined;
}

function rowsByProject(list: TaskList, usualId: string): Map<string, Row[]> {
  const [projects, spellings] = [new Map<string, Row[]>(), new Map<string, string>()];
  const isNamed = list.values("project").length > 0;
  let id = isNamed ? undefined : usualId;
  for (const row of list.rows) {
    const written = idOf(list.value(row, "project"));
    if (written !== "") id = spellings.get(keyOf(written)) ?? written;
    else if (id === undefined) fail(row.at, "this task names no project");
    else if (isNamed)
      list.notes.routine.add(row.at, "a task that names no project belongs to that of the row above", quote(id));
    spellings.set(keyOf(id), id);
    if (!projects.get(id)?.push(row)) projects.set(id, [row]);
  }
  return projects;
}
