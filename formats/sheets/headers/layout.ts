// Where a task list is in its file, and what each column was taken for.
import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { Meaning } from "../columns/column.ts";

export interface TaskListLayout {
  readonly file: string;
  /** Undefined for a CSV file. */
  readonly sheet?: string;
  /** Undefined for a workbook. */
  readonly delimiter?: string;
  /** The last row of the header, from 1. In a CSV file, the line on which that record starts. 0 if there is none. */
  readonly headerLine: number;
  readonly columns: readonly ColumnLayout[];
  /** The indexes of the columns that have no header and no values. */
  readonly blankColumns: readonly number[];
  readonly dates: DateFormat;
}

export interface ColumnLayout {
  /** From 0, which is column A. */
  readonly index: number;
  readonly header: string;
  /** Undefined if the column is not read. A column whose header starts with "Entente" is always a `marker`. */
  readonly meaning?: Exclude<Meaning, "ignore">;
  readonly reason: string;
}

export interface DateFormat {
  /** Whether the start and finish columns have times of day. */
  readonly hasTimes: boolean;
  /**
   * Writes a date as the cell `example` is written, or else as the list's first date is: the same order, separators,
   * language and clock. The time is left out if the example has none. A workbook's date cells count as ISO text.
   */
  format(moment: Moment, example?: string): string;
}
