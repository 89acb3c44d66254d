// The tables of a workbook or a CSV file: task lists, and those of resources, links, assignments and the calendar.

import { idOf, quote } from "../../base/text.ts";
import type { Notes } from "../import/dated/notes.ts";
import { projectIdOf } from "../import/dated/outline/identity.ts";
import type { PlanFile, PlanProject } from "../import/dated/plan.ts";
import { type FileCounts, fail, type Place } from "../import/draft.ts";
import type { PlanOptions, ReadOptions } from "../import/read-options.ts";
import { linkQuestions } from "./columns/by-references.ts";
import { columnWith, filledWith } from "./columns/column.ts";
import { AmbiguousColumnsError } from "./columns/question.ts";
import { isNamedBy } from "./columns/recognise.ts";
import { settleUnread } from "./columns/unread-columns.ts";
import { findCalendarTable } from "./dates/calendar-table.ts";
import { readUserData } from "./primavera.ts";
import { KnownResources } from "./resources/known-resources.ts";
import { findResourceTable } from "./resources/resource-table.ts";
import { SheetResources } from "./resources/sheet-resources.ts";
import { type Candidate, candidateOf, chooseLists, likeliestOf, refuse } from "./tables/choose-lists.ts";
import { requireOneList } from "./tables/further-lists.ts";
import { readOtherTables } from "./tables/other-tables.ts";
import { refusePeopleTables } from "./tables/people-tables.ts";
import { splitStacked } from "./tables/stacked-tables.ts";
import type { Table } from "./tables/table.ts";
import { nameColumnsOf, TaskList } from "./tasks/task-list.ts";
import { readTaskTable } from "./tasks/task-table.ts";

/** Whether a text of unknown format is one of these tables. Other formats have commas too, so the evidence must be clear. */
export function isKnownTable(table: Table, options: PlanOptions): boolean {
  if ((findResourceTable(table) ?? findCalendarTable(table)) !== undefined) return true;
  const { isComplete, columns, header } = candidateOf(table, {}, new SheetResources(), options);
  const known = columns.filter(
    ({ source, heading }) => source === "option" || (source === "header" && heading.isKnown),
  );
  const isRegular = header.rows.every(
    ({ cells }) => cells.length === columns.length && !/^\s*([{["<]|- )/.test(cells[0] ?? ""),
  );
  return isComplete && (known.length > 1 || (isRegular && columns.length > 2));
}

export function readSheets(path: string, sheets: readonly Table[], given: ReadOptions, notes: Notes): PlanFile {
  const tables = sheets.filter(({ rows }) => rows.length > 0).flatMap(splitStacked);
  const userData = tables.map(readUserData).find(Boolean) ?? {};
  const options = { ...given, dateOrder: userData.dateOrder ?? given.dateOrder };
  const { rest, ...others } = readOtherTables(tables, userData, options, notes);
  const { resources, calendar } = others;
  const candidates = rest.map((table) => candidateOf(table, userData, resources, options));
  const listed = [...resources.all];
  const known = new KnownResources(() => [...listed, ...(options.otherResources?.() ?? [])]);
  const picked = chooseLists(path, candidates, options);
  const chosen = picked.map((candidate) => withUnreadSettled(candidate, known));
  for (const { table, columns, questions } of chosen.length > 0 ? chosen : likeliestOf(candidates)) {
    const doubtful = questions.map(({ column }) => column);
    options.onColumns?.(table.at, columns, doubtful);
  }
  refusePeopleTables(options.sheets === undefined ? candidates : picked, known);
  for (const candidate of picked) requireOneList(candidate, options, notes);
  const unread = candidates.filter((each) => !picked.includes(each));
  // A task list that was not recognised must not pass for an empty one, just because another sheet is known.
  if (
    chosen.length === 0 &&
    (unread.length + others.links.length + others.assignments.length > 0 ||
      (!resources.isListed && calendar === undefined))
  )
    refuse(path, unread);
  for (const { table, isComplete } of options.sheets === undefined ? unread : [])
    (isComplete && !table.isHidden ? notes : notes.routine).add(
      table.at,
      `this ${table.at.sheet === undefined ? "table is not read" : "sheet is not read; --sheet chooses those with tasks"}`,
    );

  const booking = unread.find(
    ({ table, columns, isComplete }) => isComplete && !table.isHidden && filledWith(columns, "resources", "resource"),
  );
  if (booking?.table.at.sheet !== undefined && options.sheets === undefined) {
    const names = [...chosen, booking].map(({ table }) => table.at.sheet).join(",");
    fail(
      booking.table.at,
      `this sheet may be a plan that books resources too. Say which sheets are plans, such as: --sheet ${quote(names)}`,
    );
  }

  const lists = chosen.map(({ table, header, columns, questions }) => {
    const list = new TaskList(table, header, columns, options, notes);
    if (questions.length > 0) throw new AmbiguousColumnsError(list.at, questions);
    return list;
  });
  const at = lists[0]?.at ?? sheets[0]?.at ?? { file: path, line: 1 };
  for (const title of lists.length > 0 ? Object.values(options.columns ?? {}).flat() : []) {
    if (lists.some(({ columns }) => columns.some((column) => isNamedBy(title, column))))
      notes.missingColumns.set(title, undefined);
    else if (!notes.missingColumns.has(title)) notes.missingColumns.set(title, at);
  }
  const projects = lists.flatMap((list) =>
    readTaskTable(list, lists.length > 1 ? idOf(list.at.sheet ?? "") : projectIdOf(path), others, known),
  );
  return {
    counts: countsOf(at, sheets[0]?.delimiter === undefined ? "workbook" : "CSV", projects, resources),
    projects,
    resources: resources.all,
    calendar,
  };
}

function withUnreadSettled(candidate: Candidate, known: KnownResources): Candidate {
  const { columns } = candidate;
  const names = nameColumnsOf(columns, columnWith(columns, "name"));
  const questions = [...candidate.questions];
  const unread = () =>
    columns.filter((each) => each.isOpen && !names.includes(each) && !questions.some(({ column }) => column === each));
  questions.push(...linkQuestions(unread(), columns));
  questions.push(...settleUnread(unread(), columns, known));
  return { ...candidate, questions };
}

function countsOf(at: Place, format: string, projects: readonly PlanProject[], resources: SheetResources): FileCounts {
  const active = projects.map((project) => project.tasks.filter(({ inactive }) => !inactive));
  const tasks = active.flat();
  const summaries = active.reduce((sum, each) => sum + new Set(each.flatMap(({ parent }) => parent ?? [])).size, 0);
  return {
    at,
    format,
    projects: projects.length,
    tasks: tasks.length - summaries,
    summaries,
    links: tasks.flatMap(({ links }) => links).length,
    resources: resources.all.length,
    assignments: tasks.flatMap(({ assignments }) => assignments).length,
  };
}
