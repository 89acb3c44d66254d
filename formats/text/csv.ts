import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { counted, quote } from "../../base/text.ts";
import { fail, type Place } from "../import/draft.ts";
import { requireDecodable, type TextFile } from "./text-file.ts";

interface CsvRow {
  readonly at: Place;
  /** By the header's names, in lower case. */
  readonly cells: ReadonlyMap<string, string>;
}

/** A table with one header row that has at least the `required` columns, apart by commas, semicolons or tabs. */
export function readCsv(file: TextFile, required: readonly string[]): CsvRow[] {
  const records = recordsOf(file, commonDelimiterOf(file.text));
  const namesOf = (record: readonly string[]) => record.map((name) => name.toLowerCase());
  const headerIndex = records.findIndex(({ record }) => required.every((name) => namesOf(record).includes(name)));
  const header = records[headerIndex]?.record;
  if (header === undefined) fail({ file: file.path, line: 1 }, `no row has the column names ${required.join(", ")}`);
  return records.slice(headerIndex + 1).map(({ record, line }) => {
    const at = { file: file.path, line };
    if (record.length < header.findLastIndex(Boolean) + 1 || record.slice(header.length).some(Boolean)) {
      fail(at, `this row has ${counted(record.length, "cell")}, and the header has ${header.length}`);
    }
    return { at, cells: new Map(namesOf(header).map((name, index) => [name, record[index] ?? ""])) };
  });
}

/** The number in a cell, with a decimal point or comma; undefined for an empty one. */
export function numberIn({ at, cells }: CsvRow, column: string): number | undefined {
  const text = cells.get(column) ?? "";
  if (text === "") return undefined;
  if (!/^-?\d+([.,]\d+)?(e[-+]?\d+)?$/i.test(text) || /^-?[1-9]\d{0,2},\d{3}$/.test(text)) {
    fail(at, `${column} must be a number like 1234.5, not ${quote(text)}`);
  }
  return Number(text.replace(",", "."));
}

export function csvLine(cells: readonly (string | number | undefined)[]): string {
  return stringify([cells], { escape_formulas: true });
}

function commonDelimiterOf(text: string): string {
  const sample = text.split("\n", 10).join("\n");
  return ["\t", ";", "|"].find((mark) => sample.split(mark).length > sample.trim().split("\n").length / 2 + 1) ?? ",";
}

/** Without the empty ones, and at `most` so many. With `indented`, cells keep their leading spaces where they can. */
export function recordsOf(
  file: TextFile,
  delimiter: string,
  { indented = false, most }: { indented?: boolean; most?: number } = {},
): { record: string[]; line: number }[] {
  requireDecodable(file);
  const { path, text } = file;
  const records: { record: string[]; line: number }[] = [];
  const keep = (cells: string[], { lines }: { lines: number }) => {
    // `csvLine` puts an apostrophe before what a spreadsheet would take for a formula.
    const record = cells.map((cell) => cell.replace(/^'(?=[=+\-@\t\r＝＋－＠])/, ""));
    records.push({ record, line: lines - (cells.join("").split("\n").length - 1) });
    return record;
  };
  try {
    parse(text, {
      delimiter,
      to: most,
      on_record: keep,
      rtrim: true,
      ltrim: !indented || /(^|[,;\t|]) +"/m.test(text),
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_empty_values: true,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code !== "CSV_QUOTE_NOT_CLOSED")
      fail({ file: path, line: Number(error.lines ?? 1) }, `not valid CSV: ${error.message}`);
    fail(
      { file: path, line: (records.at(-1)?.line ?? 0) + 1 },
      "a double quote opens in this row or the next, and is never closed",
    );
  }
  return records;
}
