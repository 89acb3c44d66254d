// The tables of a workbook, or the one of a CSV file: task lists, resources and a calendar.
import { InputError } from "../../model/errors.ts";
import { idOf, quote } from "../../model/text.ts";
import { projectIdOf } from "../dated/identity.ts";
import type { Notes } from "../dated/notes.ts";
import { keyOf, type PlanFile } from "../dated/plan.ts";
import { fail, type PlanOptions } from "../draft.ts";
import { findCalendarTable, readCalendarTable } from "./calendar-table.ts";
import { findHeader, type Header, roleOf } from "./header.ts";
import { findResourceTable, SheetResources } from "./resource-table.ts";
import type { Table } from "./table.ts";
import { TaskList } from "./task-list.ts";
import { readTaskTable } from "./task-table.ts";

type Sheet = Table & { readonly hidden?: boolean };

export function isKnownTable(table: Table, options: PlanOptions): boolean {
  return (findResourceTable(table) ?? findHeader(table, options) ?? findCalendarTable(table)) !== undefined;
}

export function readSheets(path: string, sheets: readonly Sheet[], options: PlanOptions, notes: Notes): PlanFile {
  const resources = new SheetResources();
  const candidates = new Map<Sheet, Header>();
  const unread: Sheet[] = [];
  let calendar: PlanFile["calendar"];
  for (const sheet of sheets.filter(({ rows }) => rows.length > 0)) {
    const listing = findResourceTable(sheet);
    const header = listing ? undefined : findHeader(sheet, options);
    const days = listing || header || calendar ? undefined : findCalendarTable(sheet);
    if (listing) resources.list(listing, options, notes);
    else if (header) candidates.set(sheet, header);
    else if (days) calendar = readCalendarTable(days, options);
    else unread.push(sheet);
  }
  const chosen = chooseLists(path, candidates, sheets, options);
  // A task list with unknown headers must not pass for an empty one, just because another sheet is known.
  if (chosen.length === 0 && (unread.length > 0 || (!resources.isListed && calendar === undefined)))
    refuse(path, unread, options);
  for (const { at } of [...unread, ...candidates.keys()].filter(
    (sheet) => !chosen.includes(sheet) && options.sheets === undefined,
  ))
    notes.add(at, "this sheet is not read; --sheet chooses those with tasks");

  const lists = [...candidates]
    .filter(([sheet]) => chosen.includes(sheet))
    .map(([sheet, header]) => new TaskList(sheet, header, notes));
  for (const title of lists.length > 0 ? Object.values(options.columns ?? {}).flat() : []) {
    if (!lists.some(({ columns }) => columns.some((column) => keyOf(column.title) === keyOf(title))))
      notes.add(lists[0]?.at ?? { file: path, line: 1 }, "--columns names a column that is not here", quote(title));
  }
  const projects = lists.flatMap((list) =>
    readTaskTable(list, lists.length > 1 ? idOf(list.at.sheet ?? "") : projectIdOf(path), resources, options, notes),
  );
  const tasks = projects.flatMap((project) => project.tasks);
  const summaries = projects.reduce(
    (sum, project) => sum + new Set(project.tasks.flatMap(({ parent }) => parent ?? [])).size,
    0,
  );
  const counts = {
    at: lists[0]?.at ?? sheets[0]?.at ?? { file: path, line: 1 },
    format: sheets[0]?.delimiter === undefined ? "workbook" : "CSV",
    ...{
      projects: projects.length,
      tasks: tasks.length - summaries,
      summaries,
      links: tasks.flatMap(({ links }) => links).length,
    },
    resources: resources.all.filter(({ doubtful }) => !doubtful).length,
    assignments: tasks.flatMap(({ assignments }) => assignments).filter(({ resource }) => !resource.doubtful).length,
  };
  return {
    counts,
    projects: projects.map((project) => ({ ...project, calendar })),
    resources: resources.all,
    calendar,
  };
}

/** Sheets with links are plans. Where none has any, those with the columns of the first are. */
function chooseLists(
  path: string,
  candidates: ReadonlyMap<Sheet, Header>,
  all: readonly Sheet[],
  options: PlanOptions,
): Sheet[] {
  const isAsked = ({ at }: Sheet) => options.sheets?.some((name) => keyOf(name) === keyOf(at.sheet ?? ""));
  if (options.sheets !== undefined && all[0]?.delimiter === undefined && candidates.size > 0) {
    const asked = [...candidates.keys()].filter(isAsked);
    if (asked.length > 0) return asked;
    throw new InputError(
      path,
      undefined,
      `--sheet names no sheet with tasks; these have some: ${[...candidates.keys()].map(({ at }) => quote(at.sheet ?? "")).join(", ")}`,
    );
  }
  const rolesOf = (sheet: Sheet) =>
    [...new Set(candidates.get(sheet)?.columns.flatMap(({ role }) => role ?? []))].sort();
  const shown = [...candidates.keys()].filter(({ hidden }) => !hidden);
  const filled = shown.filter((sheet) => candidates.get(sheet)?.rows.length);
  const [first] = filled;
  if (first === undefined) return shown.slice(0, 1);
  const linked = filled.filter((sheet) =>
    rolesOf(sheet).some((role) => role === "predecessors" || role === "successors"),
  );
  return linked.length > 0 ? linked : filled.filter((sheet) => rolesOf(sheet).join() === rolesOf(first).join());
}

function refuse(path: string, sheets: readonly Sheet[], options: PlanOptions): never {
  const scoreOf = ({ cells }: Table["rows"][number]) =>
    100 * cells.filter((cell) => roleOf(cell, options)).length + cells.filter(Boolean).length;
  const [row] = sheets.flatMap(({ rows }) => rows.slice(0, 20)).sort((a, b) => scoreOf(b) - scoreOf(a));
  if (row === undefined) throw new InputError(path, undefined, "there is no table in this file");
  const titles = row.cells
    .filter(Boolean)
    .slice(0, 12)
    .map((cell) => quote(cell.trim().slice(0, 40)));
  return fail(
    row.at,
    `a task list needs a header with a name or an id, and a duration or a start and a finish; this row has ${titles.join(", ")}. Name them like --columns "name=Job,duration=Effort"`,
  );
}
