import { fail, type Place } from "../../import/draft.ts";
import { MAX_COLUMNS, MAX_TASKS } from "../../limits.ts";

/** A sheet or a CSV file. Every cell is text: a workbook's dates are ISO dates, and its percentages have their sign. */
export interface Table {
  readonly at: Place;
  /** Without the empty ones. */
  readonly rows: readonly Row[];
  /** What separates the cells of a text file. */
  readonly delimiter?: string;
  readonly isHidden?: boolean;
  /** It stands below another table, in the same sheet or file. */
  readonly isBelow?: boolean;
}

export interface Row {
  readonly at: Place;
  /** With any indentation. */
  readonly cells: readonly string[];
  /** How deep a workbook has grouped it under other rows, from 0. */
  readonly outlineLevel?: number;
  /** The background colours of a workbook's cells, by column. */
  readonly fills?: ReadonlyMap<number, string>;
}

/** What a spreadsheet shows in place of a value. */
export const ERROR_VALUE =
  /^#(REF!|N\/A|NV|VALUE!|WERT!|BEZUG!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|GETTING_DATA|#+)$/;
/** Stands for a formula whose result was not saved. */
export const UNCALCULATED = "#UNCALCULATED";

export function tableOf(at: Place, rows: readonly Row[], delimiter?: string): Table {
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ""));
  const excess = filled[MAX_TASKS];
  if (excess !== undefined) fail(excess.at, `there are more than ${MAX_TASKS} rows`);
  const wide = filled.find(({ cells }) => cells.findLastIndex(Boolean) >= MAX_COLUMNS);
  if (wide !== undefined) fail(wide.at, `this row has more than ${MAX_COLUMNS} cells`);
  return { at, rows: filled, delimiter };
}

/** A cell's text, even if that is an error value. */
export function plainText({ cells }: Row, column: number | undefined): string {
  return (cells[column ?? -1] ?? "")
    .replace(/[\u200b\ufeff]/g, "")
    .trim()
    .normalize("NFC");
}

/** The text of a cell that is needed, so an error value in it is an error. */
export function cellOf(row: Row, column: number | undefined): string {
  const text = plainText(row, column);
  const cell = `cell ${(column ?? 0) + 1}`;
  if (text === UNCALCULATED) fail(row.at, `${cell} is a formula without a result; open the workbook and save it again`);
  return ERROR_VALUE.test(text) ? fail(row.at, `${cell} shows the error ${text}`) : text;
}

export const plainTexts = (row: Row): string[] => row.cells.map((_, column) => plainText(row, column));

/** Trimmed, and without the blank ones. */
export const filledCells = ({ cells }: Row): string[] => cells.map((cell) => cell.trim()).filter(Boolean);
