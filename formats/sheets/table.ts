import { fail, type Place } from "../draft.ts";
import { MAX_COLUMNS, MAX_TASKS } from "../limits.ts";

/** A sheet or a CSV file. Every cell is text: a workbook's dates stand as ISO dates, its percentages with their sign. */
export interface Table {
  readonly at: Place;
  /** Without the empty ones. */
  readonly rows: readonly Row[];
  /** What stands between the cells of a text file. */
  readonly delimiter?: string;
}

export interface Row {
  readonly at: Place;
  /** With any indentation. */
  readonly cells: readonly string[];
}

/** What a spreadsheet shows in place of a value. */
const FAULT = /^#(REF!|N\/A|NV|VALUE!|WERT!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|#+)$/;
export const UNCALCULATED = "#UNCALCULATED";

export function tableOf(at: Place, rows: readonly Row[], delimiter?: string): Table {
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ""));
  const [excess, wide] = [filled[MAX_TASKS], filled.find(({ cells }) => cells.findLastIndex(Boolean) >= MAX_COLUMNS)];
  if (excess !== undefined) fail(excess.at, `there are more than ${MAX_TASKS} rows`);
  if (wide !== undefined) fail(wide.at, `this row has more than ${MAX_COLUMNS} cells`);
  return { at, rows: filled, delimiter };
}

export function cellOf({ at, cells }: Row, column: number | undefined): string {
  const text = (cells[column ?? -1] ?? "")
    .replace(/[\u200b\ufeff]/g, "")
    .trim()
    .normalize("NFC");
  if (text === UNCALCULATED)
    fail(at, `cell ${(column ?? 0) + 1} is a formula without a result; open the workbook and save it again`);
  return FAULT.test(text) ? fail(at, `cell ${(column ?? 0) + 1} shows the error ${text}`) : text;
}

/** What people put in a cell that has nothing to say. */
export function isPlaceholder(text: string): boolean {
  return /^([-–—−/]*|n\/?a|n\.a\.|none|null|nil|nan|keine?r?|aucune?|ningun[oa]|nessun[oa]|\[\]|\{\})$/i.test(text);
}
