// Reads planners' files that Entente may have returned before. What it marked there is not the planner's wish.

import { Notes } from "../import/dated/notes.ts";
import type { PlanFile } from "../import/dated/plan.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { TaskListLayout } from "../sheets/headers/layout.ts";
import { readSheets } from "../sheets/reader.ts";
import type { Table } from "../sheets/tables/table.ts";
import { hasOwnColumns } from "../sheets/update/columns.ts";
import { DateCells } from "../sheets/update/date-cells.ts";
import { dateOrderInMarkers } from "../sheets/update/markers.ts";
import { ReturnedList } from "../sheets/update/returned-list.ts";
import { lineAt, type TextFile } from "../text/text-file.ts";

const ANY_MARKER = /[\t>]\s*Entente \d+: /;

function noteOf({ keepNegotiated }: ReadOptions): string {
  return keepNegotiated
    ? "the dates shown include the waits of an earlier negotiation; `solve` sets those aside and negotiates anew"
    : "the waits of an earlier negotiation are set aside";
}

type PlanReader = (file: TextFile, notes: Notes) => PlanFile;

/** `readUnmarked` reads the file without Entente's constraints. */
export function markedReader(format: "mspdi" | "xer", read: PlanReader, readUnmarked: PlanReader) {
  return (file: TextFile, options: ReadOptions, notes: Notes) => {
    const first = file.text.search(ANY_MARKER);
    if (first >= 0) notes.routine.add({ file: file.path, line: lineAt(file.text, first) }, noteOf(options));
    if (first < 0 || options.keepNegotiated) return { content: read(file, notes), source: { format } };
    const plan = readUnmarked(file, notes);
    const projects = plan.projects.map((project) => ({ ...project, datesIncludeWaits: true }));
    return { content: { ...plan, projects }, source: { format, isMarked: true } };
  };
}

export function readMarkedSheets(
  path: string,
  tables: Parameters<typeof readSheets>[1],
  options: ReadOptions,
  notes: Notes,
): { plan: PlanFile; layouts: TaskListLayout[] } {
  const read = (sheets: readonly Table[], settings: ReadOptions, sink: Notes) => {
    const layouts: TaskListLayout[] = [];
    const onLayout = (layout: TaskListLayout) => {
      layouts.push(layout);
      settings.onLayout?.(layout);
    };
    return { plan: readSheets(path, sheets, { ...settings, onLayout }, sink), layouts };
  };
  const marked = tables.filter(hasOwnColumns);
  if (marked.length === 0) return read(tables, options, notes);

  // A first reading finds the columns. Its dates do not matter, so any order of day and month will do.
  const dateOrder = dateOrderInMarkers(marked) ?? options.dateOrder;
  const { layouts } = read(tables, { ...options, dateOrder: dateOrder ?? "dmy", onLayout: undefined }, new Notes());
  const lists = new Map<string | undefined, ReturnedList<Table>>();
  const restored = tables.map((table) => {
    const layout = marked.includes(table) ? layouts.find(({ sheet }) => sheet === table.at.sheet) : undefined;
    if (layout === undefined) return table;
    notes.routine.add(table.at, noteOf(options));
    const list = new ReturnedList(table, layout);
    lists.set(layout.sheet, list);
    return list.withDatesOf(options.keepNegotiated && list.hasStarts ? "negotiation" : "planner");
  });
  const result = read(restored, { ...options, dateOrder }, notes);
  for (const [sheet, list] of lists) {
    const layout = result.layouts.find((each) => each.sheet === sheet);
    if (layout === undefined) continue;
    const dates = new DateCells(layout.dates);
    result.plan = list.withWorkAsShown(list.withProgressAsShown(result.plan, dates));
    if (options.keepNegotiated && !list.hasStarts) result.plan = list.withNegotiatedStarts(result.plan, dates);
  }
  return result;
}
