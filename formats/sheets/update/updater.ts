// Writes the negotiated dates into the planner's CSV file or workbook.

import { applyMarked } from "../../returned/marker.ts";
import type { SourceFile } from "../../returned/source.ts";
import { type Move, moveOf, type ProjectUpdate, type Returned, type TaskUpdate } from "../../returned/task-update.ts";
import { RawText } from "../../text/raw-text.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import type { TaskListLayout } from "../headers/layout.ts";
import type { Table } from "../tables/table.ts";
import { CsvEditor } from "./csv-editor.ts";
import { DateCells, momentOf, startsMidDay } from "./date-cells.ts";
import type { Grid } from "./grid.ts";
import { type DateColumns, dateColumnsOf, ENDS, type End, OWN_TITLES, RowFields } from "./markers.ts";
import { WorkbookEditor } from "./workbook-editor.ts";

const WIDTHS = { Start: 17, Finish: 17, marker: 20 };

export function returnSheets(source: SourceFile, projects: readonly ProjectUpdate[]): Returned {
  const { bytes, codePage, format, tables = [], layouts = [] } = source;
  const editor =
    format === "csv"
      ? new CsvEditor(new RawText(bytes, codePage), layouts[0]?.delimiter ?? ",")
      : new WorkbookEditor(bytes);
  const moves = layouts.flatMap((layout) => {
    const table = tables.find(({ at }) => at.sheet === layout.sheet);
    const tasks = projects.flatMap((project) => project.tasks).filter(({ at }) => at && at.sheet === layout.sheet);
    if (table === undefined || tasks.length === 0) return [];
    const grid = editor instanceof CsvEditor ? editor : editor.sheet(layout.sheet ?? "");
    return new TaskListWriter(grid, table, layout, tasks).write();
  });
  return { bytes: editor.toBytes(), moves };
}

interface Entry {
  readonly task: TaskUpdate;
  readonly line: number;
  readonly fields: RowFields;
}

class TaskListWriter {
  private readonly columns: DateColumns;
  private readonly entries: readonly Entry[];
  /** The planner's columns that get the new dates. */
  private readonly writable: readonly End[];
  /** Entente's columns have times where a day does not say when work starts or ends. */
  private readonly needsTimes: boolean;
  private readonly added = new Map<string, number>();
  private readonly dates: DateCells;

  constructor(
    private readonly grid: Grid,
    table: Table,
    private readonly layout: TaskListLayout,
    tasks: readonly TaskUpdate[],
  ) {
    const columns = dateColumnsOf(layout);
    const rows = new Map(table.rows.map((row) => [row.at.line, row]));
    this.columns = columns;
    this.dates = new DateCells(layout.dates);
    this.entries = tasks.flatMap((task) => {
      const row = rows.get(task.at?.line ?? 0);
      return row === undefined ? [] : { task, line: row.at.line, fields: new RowFields(row, columns) };
    });
    const work = this.entries.filter(({ task }) => task.kind !== "summary");
    const holdsDates = (end: End) =>
      columns[end] !== undefined &&
      work.every(
        ({ task, fields }) => isPlaceholder(fields.get(end)) || this.dates.read(fields.get(end), task) !== undefined,
      );
    // A date that is typed into a chain of formulas would move the others in ways that Entente cannot know.
    const isComputed = work.some(
      ({ line, fields }) =>
        grid.isFormula(line, columns.Start ?? -1) ||
        (grid.isFormula(line, columns.Finish ?? -1) && fields.cell(columns.duration) === ""),
    );
    this.writable = isComputed ? [] : ENDS.filter(holdsDates);
    this.needsTimes = work.some(
      ({ task }) => task.kind === "not started" && task.finish > task.start && startsMidDay(task),
    );
  }

  write(): Move[] {
    const { layout, columns, entries } = this;
    const losesTimes = !layout.dates.hasTimes && entries.some(({ task }) => task.wait && startsMidDay(task));
    const own = ENDS.filter((end) => losesTimes || !this.writable.includes(end) || columns.own[end] !== undefined);
    for (const end of own) this.ownColumn(end);
    return entries.flatMap((entry) => {
      const { task, fields } = entry;
      const shown = (end: End) => fields.cell(columns.own[end]) || (this.writable.includes(end) ? fields.get(end) : "");
      const [start, finish] = ENDS.map((end) => this.dates.meaningOf(shown(end), end, task));
      const moves = moveOf(task, { start, finish }, this.writePlannersCells(entry));
      for (const end of own) this.writeOwnCell(entry, end);
      return moves;
    });
  }

  /** Tells whether the row had a marker. */
  private writePlannersCells({ task, line, fields }: Entry): boolean {
    const { columns, grid, layout } = this;
    const before = { Start: fields.get("Start"), Finish: fields.get("Finish") };
    const wasMarked = fields.undo();
    const ends = this.writable.filter(
      (end) =>
        task.kind !== "finished" &&
        (end === "Finish" || task.kind !== "under way") &&
        (task.kind !== "summary" || (fields.get(end) !== "" && !grid.isFormula(line, columns[end] ?? -1))),
    );
    const changed = ends.filter((end) => this.dates.meaningOf(fields.get(end), end, task) !== momentOf(task, end));
    const dates = new Map(changed.map((end) => [end, this.dates.valueLike(this.exampleFor(end, fields), task, end)]));
    const values = [...dates].map(([end, { text }]) => ({ [end]: text }));
    // Where the two dates give the duration, one of them must not be undone without the other.
    const marker = applyMarked(fields, fields.cell(columns.duration) ? values : [Object.assign({}, ...values)]);
    for (const end of ENDS) {
      const [column, text] = [columns[end], fields.get(end)];
      if (column === undefined || text === before[end]) continue;
      const moment = dates.get(end)?.moment ?? this.dates.read(text, task);
      if (moment === undefined) grid.setText(line, column, text);
      else grid.setDate(line, column, { text, moment, hasTime: layout.dates.hasTimes });
    }
    if (marker !== fields.cell(columns.own.marker) && (marker !== "" || wasMarked))
      grid.setText(line, this.ownColumn("marker"), marker);
    return wasMarked;
  }

  private writeOwnCell({ task, line, fields }: Entry, end: End): void {
    const date = this.dates.isoValue(task, end, this.needsTimes);
    if (this.dates.read(fields.cell(this.columns.own[end]), task) !== date.moment)
      this.grid.setDate(line, this.ownColumn(end), date);
  }

  /** The cell's own text, or else that of the first in its column that shows the style. */
  private exampleFor(end: End, own: RowFields): string | undefined {
    const isExample = (fields: RowFields) => this.dates.isExample(fields.get(end));
    return (isExample(own) ? own : this.entries.find(({ fields }) => isExample(fields))?.fields)?.get(end);
  }

  private ownColumn(name: keyof typeof OWN_TITLES): number {
    const { columns, grid, layout, added } = this;
    const column =
      columns.own[name] ?? added.get(name) ?? grid.addColumn(layout.headerLine, OWN_TITLES[name], WIDTHS[name]);
    added.set(name, column);
    return column;
  }
}
