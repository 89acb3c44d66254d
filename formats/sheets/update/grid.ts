import type { Moment } from "../../../model/time/calendar/dates.ts";

/** A date for a cell: as text where the cell holds text, and otherwise as a moment. */
export interface DateValue {
  readonly text: string;
  readonly moment: Moment;
  readonly hasTime: boolean;
}

/** A CSV file or one sheet of a workbook. Lines count from 1 and columns from 0, as in the readers' tables. */
export interface Grid {
  /** Adds a column to the right of all content, and gives its index. */
  addColumn(headerLine: number, title: string, widthInCharacters: number): number;
  isFormula(line: number, column: number): boolean;
  setText(line: number, column: number, text: string): void;
  /** A formula stays, and gets the date as its last result. */
  setDate(line: number, column: number, date: DateValue): void;
}
