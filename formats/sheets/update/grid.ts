import type { Moment } from "../../../model/time/calendar/dates.ts";

/** A date for a cell: as text where the cell holds text, and otherwise as a moment. */
export interface DateValue {
  readonly text: string;
  readonly moment: Moment;
  readonly hasTime: boolean;
}

/** The lines of a list's header and of its last task. */
export interface ListLines {
  readonly headerLine: number;
  readonly lastLine: number;
}

/** A CSV file or one sheet of a workbook. Lines count from 1 and columns from 0, as in the readers' tables. */
export interface Grid {
  /** Adds a column to the right of the list, and gives its index. */
  addColumn(lines: ListLines, title: string, widthInCharacters: number): number;
  /** Whether a sort of the list may leave this column as it is. */
  staysBehind(lines: ListLines, column: number): boolean;
  isFormula(line: number, column: number): boolean;
  setText(line: number, column: number, text: string): void;
  /** A formula stays, and gets the date as its last result. */
  setDate(line: number, column: number, date: DateValue): void;
}
