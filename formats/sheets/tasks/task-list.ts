import { itemAt } from "../../../base/defined.ts";
import { quote } from "../../../base/text.ts";
import type { Notes } from "../../import/dated/notes.ts";
import { fail, type Place } from "../../import/draft.ts";
import type { ReadOptions } from "../../import/read-options.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import { endsIn } from "../cells/range-text.ts";
import { isText, predecessorsInStart } from "../columns/cell-kinds.ts";
import type { Column, Meaning } from "../columns/column.ts";
import type { Header } from "../headers/header.ts";
import { placeOf } from "../headers/header.ts";
import { requireAligned } from "../tables/alignment.ts";
import { mergeRepeatedRows, withResourcesCarriedOver } from "../tables/repeated-rows.ts";
import { cellOf, filledCells, plainText, type Row, type Table } from "../tables/table.ts";

/** A row that has one of these is more than a remark. */
const TIMING: readonly (Meaning | undefined)[] = ["duration", "start", "finish", "dates", "predecessors"];

const DATED: readonly Meaning[] = ["start", "finish", "dates", "deadline", "actualStart", "actualFinish"];
/** What a template shows where a date is to be typed. */
const DATE_PROMPT = /^[[<(]?(date|fecha|data|datum|[dmyjta]{1,4}([./-][dmyjta]{1,4}){2})[\]>)]?$/i;

/** The rows of a table that may be tasks, with their cells by meaning, and the options and notes of their reading. */
export class TaskList {
  readonly at: Place;
  readonly rows: readonly Row[];
  /** From left to right: the name column, and any beside it that hold the names of other levels of the outline. */
  readonly nameColumns: readonly Column[];
  private readonly byMeaning: Map<Meaning | undefined, Column[]> = new Map();

  constructor(
    readonly table: Table,
    readonly header: Header,
    readonly columns: readonly Column[],
    readonly options: ReadOptions,
    readonly notes: Notes,
  ) {
    this.at = placeOf(header);
    for (const column of columns) {
      for (const meaning of column.meaning === "dates" ? (["dates", "start", "finish"] as const) : [column.meaning])
        this.byMeaning.set(meaning, [...(this.byMeaning.get(meaning) ?? []), column]);
    }
    const expected = columns.filter(({ heading, meaning }) => !heading.isBeyond || meaning === "predecessors");
    requireAligned(table, expected, header.rows);
    this.nameColumns = nameColumnsOf(columns, this.column("name"));
    const rows = withResourcesCarriedOver(header.rows, columns, notes);
    const remarks = new Set(rows.filter((row) => this.isRemark(row)));
    for (const row of [...header.totals, ...remarks]) {
      const [first = ""] = filledCells(row);
      // A template has its numbers filled in ahead.
      if (!/^[\d.]+%?$/.test(first))
        notes.routine.add(row.at, "rows of totals and remarks are left out", quote(first.slice(0, 60)));
    }
    const tasks = rows.filter((row) => !remarks.has(row));
    this.rows = mergeRepeatedRows(tasks, columns, notes);
    if (this.rows.length === 0) fail(this.at, "there are no tasks below this header");
  }

  column(meaning: Meaning): Column | undefined {
    return this.byMeaning.get(meaning)?.[0];
  }

  has(meaning: Meaning): boolean {
    return this.byMeaning.has(meaning);
  }

  /** Of several columns with one meaning, such as one for each level of an outline, the first that is filled counts. */
  text(row: Row, meaning: Meaning): string {
    const column = this.byMeaning.get(meaning)?.find(({ index }) => plainText(row, index) !== "");
    const text = cellOf(row, column?.index);
    return column?.meaning === "dates" && meaning !== "dates" ? endsIn(text)[meaning === "start" ? 0 : 1] : text;
  }

  /** Empty for a placeholder, and for a start that is a link. */
  value(row: Row, meaning: Meaning): string {
    const text = this.has(meaning) ? this.text(row, meaning) : "";
    if (DATE_PROMPT.test(text) && DATED.includes(meaning)) return "";
    return isPlaceholder(text) || (meaning === "start" && predecessorsInStart(text) !== undefined) ? "" : text;
  }

  values(...meanings: Meaning[]): string[] {
    return meanings.flatMap((meaning) =>
      this.has(meaning) ? this.rows.map((row) => this.value(row, meaning)).filter(Boolean) : [],
    );
  }

  nameOf(row: Row): string {
    const name = this.nameColumns.map(({ index }) => cellOf(row, index)).find(Boolean);
    // A name that was merged over several rows has their own names to its right.
    const next = this.columns[(this.nameColumns.at(-1)?.index ?? NaN) + 1];
    const beside = next !== undefined && next.meaning === undefined ? plainText(row, next.index) : "";
    return name ?? (isText(beside) ? beside : "");
  }

  /** The row's name or else its id, in quotes. */
  quotedName(row: Row): string {
    return quote(this.nameOf(row) || this.text(row, "id"));
  }

  /** Whether a column has this header, given in lower case and without spaces. */
  hasHeader(key: string): boolean {
    return this.columns.some(({ headerKey }) => headerKey === key);
  }

  /** Whether a column that is not read, such as "Type", has such a word for the row. */
  hasLabel(row: Row, isWord: (text: string) => boolean): boolean {
    return this.byMeaning.get(undefined)?.some(({ index }) => isWord(plainText(row, index))) ?? false;
  }

  /** Whether any column of these meanings has something for the row. */
  isFilled(row: Row, meanings: readonly Meaning[]): boolean {
    return this.columns.some(
      ({ meaning, index }) =>
        meaning !== undefined && meanings.includes(meaning) && !isPlaceholder(plainText(row, index)),
    );
  }

  /** A row without a name that says nothing about time: a remark, or a template's unused row with its formulas. */
  private isRemark(row: Row): boolean {
    if (!this.has("name") || this.nameColumns.some(({ index }) => plainText(row, index) !== "")) return false;
    if (plainText(row, this.column("project")?.index) !== "") return false;
    const isIdle = (text: string) =>
      isPlaceholder(text) || DATE_PROMPT.test(text) || /^(0+([.,]0+)?\D*|#.*|1899-12-3[01])$/.test(text);
    const hasTiming = this.columns.some(
      ({ meaning, index }) => TIMING.includes(meaning) && !isIdle(plainText(row, index)),
    );
    const id = plainText(row, this.column("id")?.index);
    const isLinkedMilestone =
      id !== "" &&
      /^0/.test(plainText(row, this.column("duration")?.index)) &&
      this.column("predecessors")?.cells.some((text) => text.includes(id));
    return filledCells(row).length === 1 || (!hasTiming && !isLinkedMilestone);
  }
}

/** Templates indent by putting a phase in one column and its tasks in the next, so no row has both. */
export function nameColumnsOf(columns: readonly Column[], name: Column | undefined): Column[] {
  if (name === undefined) return [];
  const found = [name];
  for (const step of [-1, 1]) {
    for (let index = name.index + step; columns[index] !== undefined; index += step) {
      const column = itemAt(columns, index);
      const texts = column.cells.filter(Boolean);
      const isApart = column.cells.every((text, row) => text === "" || found.every(({ cells }) => cells[row] === ""));
      if (column.source !== undefined || texts.length === 0 || !isApart || !texts.every(isText)) break;
      column.reason = "the names of another level of the outline";
      found.push(column);
    }
  }
  return found.sort((a, b) => a.index - b.index);
}
