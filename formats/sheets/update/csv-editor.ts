// Edits the cells of a CSV file. All other text stays as it is, quotes and spaces included.

import { countLineEnds, type RawText } from "../../text/raw-text.ts";
import { inQuotes } from "../cells/list-text.ts";
import type { DateValue, Grid, ListLines } from "./grid.ts";

interface CsvRecord {
  /** As written. */
  readonly cells: string[];
  readonly ending: string;
}

const isEmpty = (cell: string) => /^\s*(""\s*)?$/.test(cell);

export class CsvEditor implements Grid {
  /** By the line on which each starts. */
  private readonly records = new Map<number, CsvRecord>();

  constructor(
    private readonly raw: RawText,
    private readonly delimiter: string,
  ) {
    const { text } = raw;
    const separator = `\\u{${delimiter.charCodeAt(0).toString(16)}}`;
    const space = `[^\\S${separator}\\r\\n]*`;
    // The separator may stand between quotes only. Text after the closing quote belongs to the cell.
    const cell = new RegExp(
      `((?:${space}"[^"]*(?:""[^"]*)*")?[^${separator}\\r\\n]*)(${separator}|\\r*\\n|\\r|$)`,
      "uy",
    );
    let [line, cells] = [1, [] as string[]];
    while (cell.lastIndex < text.length || cells.length > 0) {
      const [, written = "", ending = ""] = cell.exec(text) ?? [];
      cells.push(written);
      if (ending === delimiter) continue;
      this.records.set(line, { cells, ending });
      [line, cells] = [line + 1 + countLineEnds(cells.join(delimiter)), []];
    }
  }

  addColumn({ headerLine }: ListLines, title: string): number {
    const table = [...this.records].filter(([line, { cells }]) => line >= headerLine && !cells.every(isEmpty));
    const column = table.reduce(
      (width, [, { cells }]) => Math.max(width, cells.findLastIndex((cell) => !isEmpty(cell)) + 1),
      0,
    );
    const header = this.records.get(headerLine)?.cells.join(this.delimiter);
    // A report that was printed page by page repeats its header.
    for (const [line, { cells }] of table)
      this.setText(line, column, cells.join(this.delimiter) === header ? title : "");
    return column;
  }

  staysBehind({ headerLine }: ListLines, column: number): boolean {
    return isEmpty(this.records.get(headerLine)?.cells[column - 1] ?? "");
  }

  isFormula(line: number, column: number): boolean {
    return /^\s*"?=/.test(this.records.get(line)?.cells[column] ?? "");
  }

  setText(line: number, column: number, text: string): void {
    const cells = this.records.get(line)?.cells;
    if (cells === undefined) throw new Error(`no record of the CSV file starts at line ${line}`);
    while (cells.length <= column) cells.push("");
    const [, indent = "", quote] = /^(\s*)(")?/.exec(cells[column] ?? "") ?? [];
    const needsQuotes = (quote !== undefined && text !== "") || text.includes(this.delimiter) || text.includes('"');
    cells[column] = indent + this.raw.encode(needsQuotes ? inQuotes(text) : text);
  }

  setDate(line: number, column: number, { text }: DateValue): void {
    if (!this.isFormula(line, column)) this.setText(line, column, text);
  }

  toBytes(): Buffer {
    const lines = [...this.records.values()].map(({ cells, ending }) => cells.join(this.delimiter) + ending);
    return this.raw.bytesOf(lines.join(""));
  }
}
