// In a task list, the markers stand in a column of Entente's own. Two more hold dates that its columns cannot take.

import type { PlanFile, PlanTask } from "../../import/dated/plan.ts";
import type { Place } from "../../import/draft.ts";
import type { ReadOptions } from "../../import/read-options.ts";
import { changesIn, type Fields, isMarker, MARKER_TITLE, undoMarked } from "../../returned/marker.ts";
import { readingsOf } from "../dates/date-text.ts";
import { DateReader } from "../dates/dates.ts";
import type { TaskListLayout } from "../headers/layout.ts";
import type { Row, Table } from "../tables/table.ts";

export const ENDS = ["Start", "Finish"] as const;
export type End = (typeof ENDS)[number];
export const OWN_TITLES = { Start: "Entente start", Finish: "Entente finish", marker: MARKER_TITLE } as const;

/** Indexes of columns. */
export interface DateColumns extends Partial<Record<End, number>> {
  readonly duration?: number;
  readonly own: Partial<Record<keyof typeof OWN_TITLES, number>>;
}

export function dateColumnsOf({ columns }: TaskListLayout): DateColumns {
  const meaning = (wanted: string) => columns.find((column) => column.meaning === wanted)?.index;
  const titled = (title: string) => columns.find(({ header }) => header.trim().endsWith(title))?.index;
  const duration = meaning("duration");
  return {
    Start: meaning("start"),
    Finish: meaning("finish"),
    duration,
    own: { Start: titled(OWN_TITLES.Start), Finish: titled(OWN_TITLES.Finish), marker: titled(OWN_TITLES.marker) },
  };
}

/** A copy of one row, whose start and finish can be changed. */
export class RowFields implements Fields {
  readonly cells: string[];
  private readonly at: Place;

  constructor(
    row: Row,
    private readonly columns: DateColumns,
  ) {
    [this.cells, this.at] = [[...row.cells], row.at];
  }

  cell(column: number | undefined): string {
    return this.cells[column ?? -1]?.trim() ?? "";
  }

  get(name: string): string {
    return this.cell(this.columnOf(name));
  }

  set(name: string, value: string): void {
    const column = this.columnOf(name);
    if (column === undefined) return;
    while (this.cells.length < column) this.cells.push("");
    this.cells[column] = value;
  }

  /** Undoes what its marker records, and tells whether it has one. */
  undo(): boolean {
    const marker = this.cell(this.columns.own.marker);
    if (isMarker(marker)) undoMarked(this, marker, this.at, isSameDate);
    return isMarker(marker);
  }

  private columnOf(name: string): number | undefined {
    return name === "Start" || name === "Finish" ? this.columns[name] : undefined;
  }
}

/** A spreadsheet program may save a date in another style. */
function isSameDate(first: string, second: string): boolean {
  const [one, other] = [Object.values(readingsOf(first)), Object.values(readingsOf(second))];
  return first === second || one.some((moment) => moment !== undefined && other.includes(moment));
}

export function hasOwnColumns({ rows }: Table): boolean {
  const titles: readonly string[] = Object.values(OWN_TITLES);
  return rows.some(({ cells }) => cells.some((cell) => titles.includes(cell.trim())));
}

/** The new dates may not show whether the day or the month comes first, where those that they replaced did. */
export function dateOrderInMarkers(tables: readonly Table[]): ReadOptions["dateOrder"] {
  const replaced = tables
    .flatMap(({ rows }) => rows)
    .flatMap(({ at, cells }) => cells.filter(isMarker).flatMap((marker) => changesIn(marker.trim(), at).flat()));
  return new DateReader(
    replaced.map(({ before }) => before),
    {},
  ).order;
}

/** The table with the planner's own dates in place of Entente's; or, to keep the negotiated ones, with all of those. */
export function withDatesOf<Sheet extends Table>(
  whose: "planner" | "negotiation",
  table: Sheet,
  layout: TaskListLayout,
) {
  const columns = dateColumnsOf(layout);
  const rows = table.rows.map((row): Row => {
    const fields = new RowFields(row, columns);
    if (whose === "planner") fields.undo();
    else if (row.at.line > layout.headerLine) {
      for (const end of ENDS) fields.set(end, fields.cell(columns.own[end]) || fields.get(end));
    }
    return { ...row, cells: fields.cells };
  });
  return { ...table, rows };
}

/** For a list without a column of starts: the plan with those in Entente's column as its tasks' earliest starts. */
export function withNegotiatedStarts(
  plan: PlanFile,
  table: Table,
  layout: TaskListLayout,
  options: ReadOptions,
): PlanFile {
  const column = dateColumnsOf(layout).own.Start ?? -1;
  const texts = new Map(table.rows.map(({ at, cells }) => [at.line, cells[column]?.trim() ?? ""]));
  const reader = new DateReader([...texts.values()], options);
  const projects = plan.projects.map((project) => {
    const summaries = new Set(project.tasks.map(({ parent }) => parent));
    let first = Infinity;
    const tasks = project.tasks.map((task): PlanTask => {
      const text = task.at.sheet === layout.sheet && !summaries.has(task.id) ? texts.get(task.at.line) : undefined;
      if (!text) return task;
      const moment = reader.read(text, task.at);
      first = Math.min(first, moment);
      return { ...task, constraints: [...task.constraints, { kind: "earliest", of: "start", moment }] };
    });
    return first === Infinity ? project : { ...project, tasks, start: project.start ?? first, datesIncludeWaits: true };
  });
  return { ...plan, projects };
}
