// Writes the negotiated dates into the planner's CSV file or workbook.

import type { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { namesText } from "../../export/names.ts";
import { parseSpan } from "../../import/dated/spans/span-text.ts";
import { isMarker } from "../../returned/marker.ts";
import type { SourceFile } from "../../returned/source.ts";
import { type Move, moveOf, type ProjectUpdate, type Returned, type TaskUpdate } from "../../returned/task-update.ts";
import { RawText } from "../../text/raw-text.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import { daysIn } from "../dates/day-count.ts";
import type { TaskListLayout } from "../headers/layout.ts";
import type { Row, Table } from "../tables/table.ts";
import { type DateColumns, dateColumnsOf, ENDS, type End, isBaseline, OWN_TITLES } from "./columns.ts";
import { CsvEditor } from "./csv-editor.ts";
import { DateCells, momentOf, startsMidDay } from "./date-cells.ts";
import type { Grid, ListLines } from "./grid.ts";
import { RowFields } from "./markers.ts";
import { partsText, pausesIn } from "./parts.ts";
import { rowsWithOwnCells } from "./sorted-rows.ts";
import { WorkbookEditor } from "./workbook-editor.ts";

const WIDTHS = { Start: 17, Finish: 17, marker: 20, people: 24, units: 20, parts: 48 };
const DETAILS = ["people", "units", "parts"] as const;

export function returnSheets(source: SourceFile, projects: readonly ProjectUpdate[]): Returned {
  const { bytes, codePage, format, tables = [], layouts = [] } = source;
  const editor =
    format === "csv"
      ? new CsvEditor(new RawText(bytes, codePage), layouts[0]?.delimiter ?? ",")
      : new WorkbookEditor(bytes);
  const moves = layouts.flatMap((layout) => {
    const table = tables.find(({ at }) => at.sheet === layout.sheet);
    const tasks = projects.flatMap(({ whole, tasks }) =>
      tasks.filter(({ at }) => at && at.sheet === layout.sheet).map((task) => ({ task, usual: whole.clock })),
    );
    if (table === undefined || tasks.length === 0) return [];
    const grid = editor instanceof CsvEditor ? editor : editor.sheet(layout.sheet ?? "");
    return new TaskListWriter(grid, table, layout, tasks).write();
  });
  return { bytes: editor.toBytes(), moves };
}

interface Entry {
  readonly task: TaskUpdate;
  /** The working time of its project. */
  readonly usual: WorkClock;
  readonly line: number;
  readonly fields: RowFields;
}

class TaskListWriter {
  private readonly columns: DateColumns;
  private readonly entries: readonly Entry[];
  /** The planner's columns that get the new dates. */
  private readonly writable: readonly End[];
  /** Entente's columns have times where a day does not say when work starts or ends. Begun work keeps its times. */
  private readonly needsTimes: boolean;
  private readonly added = new Map<string, number>();
  private readonly dates: DateCells;
  private readonly lines: ListLines;
  /** By line: the rows as they stand in the file, and with Entente's cells where they belong. */
  private readonly inFile: ReadonlyMap<number, Row>;
  private readonly rows: ReadonlyMap<number, Row>;

  constructor(
    private readonly grid: Grid,
    table: Table,
    private readonly layout: TaskListLayout,
    tasks: readonly Pick<Entry, "task" | "usual">[],
  ) {
    const columns = dateColumnsOf(layout);
    this.inFile = new Map(table.rows.map((row) => [row.at.line, row]));
    this.rows = new Map(rowsWithOwnCells(table, layout).map((row) => [row.at.line, row]));
    this.columns = columns;
    this.dates = new DateCells(layout.dates);
    this.entries = tasks.flatMap(({ task, usual }) => {
      const row = this.rows.get(task.at?.line ?? 0);
      return row === undefined ? [] : { task, usual, line: row.at.line, fields: new RowFields(row, columns) };
    });
    const lastLine = this.entries.reduce((last, { line }) => Math.max(last, line), 0);
    this.lines = { headerLine: layout.headerLine, lastLine };
    const work = this.entries.filter(({ task }) => task.kind !== "summary");
    const holdsDates = (end: End) =>
      columns[end] !== undefined &&
      !isBaseline(table, layout, columns[end]) &&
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
    this.needsTimes = work.some(({ task, fields }) =>
      task.kind === "not started"
        ? task.finish > task.start && startsMidDay(task)
        : /\d:\d\d/.test(fields.cell(columns.own.Start)),
    );
  }

  write(): Move[] {
    const { layout, columns, entries } = this;
    const losesTimes = !layout.dates.hasTimes && entries.some(({ task }) => task.wait && startsMidDay(task));
    const own = ENDS.filter((end) => losesTimes || !this.writable.includes(end) || columns.own[end] !== undefined);
    const details = new Map(entries.map((entry) => [entry, this.detailsOf(entry)]));
    const detailed = DETAILS.filter(
      (name) => columns.own[name] !== undefined || [...details.values()].some((each) => each[name]),
    );
    // Cells that a sort leaves behind need the name of their task beside them.
    const needsNames = [...own, ...detailed]
      .map((name) => this.ownColumn(name))
      .some((column) => this.grid.staysBehind(this.lines, column));
    const moves = entries.flatMap((entry) => {
      const { task, line, fields } = entry;
      const shown = (end: End) => fields.cell(columns.own[end]) || (this.writable.includes(end) ? fields.get(end) : "");
      const [start, finish] = ENDS.map((end) => this.dates.meaningOf(shown(end), end, task));
      const old = fields.cell(columns.own.marker);
      const marker = task.kind === "finished" ? (fields.marker ? old : "") : this.writePlannersCells(entry);
      this.writeMarker(line, marker || (needsNames ? fields.markerFor([]) : ""));
      for (const end of own) this.writeOwnCell(entry, end);
      for (const name of detailed) {
        const text = details.get(entry)?.[name] ?? "";
        if (text !== this.textInFile(line, columns.own[name])) this.grid.setText(line, this.ownColumn(name), text);
      }
      return moveOf(task, { start, finish }, (fields.marker?.changes.length ?? 0) > 0);
    });
    const written = new Set(entries.map(({ line }) => line));
    for (const [line, row] of this.rows) {
      if (!written.has(line) && row !== this.inFile.get(line))
        this.writeMarker(line, row.cells[columns.own.marker ?? -1]?.trim() ?? "");
    }
    return moves;
  }

  /** What is past stays as the list has it: finished work, and the pauses of work under way. */
  private detailsOf({ task, fields }: Entry): Record<(typeof DETAILS)[number], string> {
    const [people = "", units = "", parts = ""] = DETAILS.map((name) => fields.cell(this.columns.own[name]));
    if (task.kind === "finished") return { people, units, parts };
    const { resume, stop = resume } = task;
    const past = task.kind === "under way" ? [...pausesIn(parts), { from: stop, to: resume }] : [];
    const pauses = [...past.map(({ from, to }) => ({ from, to: Math.min(to, resume) })), ...task.pauses];
    return {
      people: namesText(task.people),
      units: namesText(task.units),
      parts: task.isInterruptible
        ? partsText(
            task,
            pauses.filter(({ from, to }) => to > from),
            task.clock,
          )
        : "",
    };
  }

  /** Gives the row's marker; empty if it has the planner's dates. */
  private writePlannersCells(entry: Entry): string {
    const { task, line, fields } = entry;
    const { columns, grid, layout } = this;
    const shown = { Start: fields.get("Start"), Finish: fields.get("Finish") };
    const held = fields.undo(this.dates);
    const planned = { Start: fields.get("Start"), Finish: fields.get("Finish") };
    // Work that has begun keeps the start that the planner saw.
    if (task.kind === "under way" && held.includes("Start")) fields.set("Start", shown.Start);
    const ends = this.writable.filter(
      (end) =>
        (end === "Finish" || task.kind !== "under way") &&
        (task.kind !== "summary" || (fields.get(end) !== "" && !grid.isFormula(line, columns[end] ?? -1))),
    );
    const changed = ends.filter((end) => this.dates.meaningOf(fields.get(end), end, task) !== momentOf(task, end));
    const dates = new Map(changed.map((end) => [end, this.dates.valueLike(this.exampleFor(end, fields), task, end)]));
    for (const end of ENDS) {
      const [column, text] = [columns[end], dates.get(end)?.text ?? fields.get(end)];
      fields.set(end, text);
      if (column === undefined || text === shown[end]) continue;
      const moment = dates.get(end)?.moment ?? this.dates.read(text, task);
      if (moment === undefined) grid.setText(line, column, text);
      else grid.setDate(line, column, { text, moment, hasTime: layout.dates.hasTimes });
    }
    const changes = this.writable.map((end) => ({ name: end, value: fields.get(end), before: planned[end] }));
    if (changes.every(({ value, before }) => value === before)) return "";
    return fields.markerFor(changes, task.kind === "summary" ? {} : this.lengthNotesOf(entry, planned));
  }

  /** What the next reading needs to tell how much longer the planner has made the task. */
  private lengthNotesOf({ task, usual, line, fields }: Entry, planned: Readonly<Record<End, string>>) {
    const { columns, dates, grid } = this;
    const days = dates.daysBetween(planned.Start, planned.Finish, task, usual);
    const shown = dates.daysBetween(fields.get("Start"), fields.get("Finish"), task, usual);
    const spans = (["days", "weeks", "hours"] as const).flatMap(
      (unit) => parseSpan(fields.cell(columns.duration), unit) ?? [],
    );
    // A duration that the dates overrule, or that a formula takes from them, says nothing about the finish.
    const fits = spans.some((span) => days === undefined || Math.ceil(daysIn(span)) === Math.ceil(days));
    const hasDuration = fits && this.writable.includes("Finish") && !grid.isFormula(line, columns.duration ?? -1);
    return { hasDuration, pause: days === undefined || shown === undefined ? 0 : Math.floor(shown - days) };
  }

  /** A remark of the planner's in that column stays until a marker needs its place. */
  private writeMarker(line: number, marker: string): void {
    const old = this.textInFile(line, this.columns.own.marker);
    if (marker !== old && (marker !== "" || isMarker(old))) this.grid.setText(line, this.ownColumn("marker"), marker);
  }

  private writeOwnCell({ task, line, fields }: Entry, end: End): void {
    const old = this.textInFile(line, this.columns.own[end]);
    // Work that was over before the plan has no dates. The next reading would take any for its actual ones.
    if (task.kind === "finished" && task.finish === task.start && fields.cell(this.columns.own[end]) === "") {
      if (old !== "") this.grid.setText(line, this.ownColumn(end), "");
      return;
    }
    const date = this.dates.isoValue(task, end, this.needsTimes);
    if (this.dates.read(old, task) !== date.moment) this.grid.setDate(line, this.ownColumn(end), date);
  }

  private textInFile(line: number, column: number | undefined): string {
    return this.inFile.get(line)?.cells[column ?? -1]?.trim() ?? "";
  }

  /** The cell's own text, or else that of the first in its column that shows the style. */
  private exampleFor(end: End, own: RowFields): string | undefined {
    const isExample = (fields: RowFields) => this.dates.isExample(fields.get(end));
    return (isExample(own) ? own : this.entries.find(({ fields }) => isExample(fields))?.fields)?.get(end);
  }

  private ownColumn(name: keyof typeof OWN_TITLES): number {
    const { columns, grid, added } = this;
    const column = columns.own[name] ?? added.get(name) ?? grid.addColumn(this.lines, OWN_TITLES[name], WIDTHS[name]);
    added.set(name, column);
    return column;
  }
}
