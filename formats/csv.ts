import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { counted, quote } from "../model/text.ts";
import { fail, type Place } from "./draft.ts";
import { requireDecodable, type TextFile } from "./text-file.ts";

interface CsvRow {
  readonly at: Place;
  /** By the header's names, in lower case. */
  readonly cells: ReadonlyMap<string, string>;
}

/** A table with one header row that has at least the `required` columns, apart by commas, semicolons or tabs. */
export function readCsv(file: TextFile, required: readonly string[]): CsvRow[] {
  requireDecodable(file);
  const records = recordsOf(file);
  const namesOf = (record: readonly string[]) => record.map((name) => name.toLowerCase());
  const headerIndex = records.findIndex(({ record }) => required.every((name) => namesOf(record).includes(name)));
  const header = records[headerIndex]?.record;
  if (header === undefined) fail({ file: file.path, line: 1 }, `no row has the column names ${required.join(", ")}`);
  return records.slice(headerIndex + 1).map(({ record, line }) => {
    const at = { file: file.path, line };
    if (record.length < header.findLastIndex(Boolean) + 1 || record.slice(header.length).some(Boolean)) {
      fail(at, `this row has ${counted(record.length, "cell")}, and the header has ${header.length}`);
    }
    // `csvLine` puts an apostrophe before what a spreadsheet would take for a formula.
    return {
      at,
      cells: new Map(namesOf(header).map((name, index) => [name, record[index]?.replace(/^'(?=[=+\-@])/, "") ?? ""])),
    };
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

function recordsOf({ path, text }: TextFile): { record: string[]; line: number }[] {
  const sample = text.split("\n", 10).join("\n");
  const delimiter =
    ["\t", ";", "|"].find((mark) => sample.split(mark).length > sample.trim().split("\n").length / 2 + 1) ?? ",";
  const records: { record: string[]; line: number }[] = [];
  try {
    parse(text, {
      ...{ delimiter, trim: true, relax_column_count: true, skip_records_with_empty_values: true },
      on_record: (record: string[], { lines }) => void records.push({ record, line: lines }),
    });
  } catch (error) {
    if (error instanceof CsvError)
      fail({ file: path, line: Number(error.lines ?? 1) }, `not valid CSV: ${error.message}`);
    throw error;
  }
  return records;
}
