// CSV and TSV.

import { InputError } from "../../../base/errors.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { MAX_TASKS } from "../../limits.ts";
import { recordsOf } from "../../text/csv.ts";
import type { TextFile } from "../../text/text-file.ts";
import { HEADER_ROWS, isKnownHeader } from "../headers/header-row.ts";
import { type Table, tableOf } from "./table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const SAMPLE_LENGTH = 100_000;

export function readDelimited(file: TextFile, options: PlanOptions): Table {
  // Excel takes a first line like `sep=;` for an instruction.
  const [instruction = "", named] = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(file.text) ?? [];
  const text = file.text.slice(instruction.length);
  return tableWith({ ...file, text }, named ?? delimiterOf(text, options), MAX_TASKS + 1);
}

/** The top of a file that may be no table at all. */
export function peekDelimited(text: string, options: PlanOptions): Table | undefined {
  try {
    return tableWith({ path: "", text: text.slice(0, SAMPLE_LENGTH) }, delimiterOf(text, options), HEADER_ROWS);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function tableWith(file: TextFile, delimiter: string, most: number): Table {
  const rows = recordsOf(file, delimiter, { indented: true, most }).map(({ record, line }) => ({
    at: { file: file.path, line },
    cells: record,
  }));
  return tableOf({ file: file.path, line: 1 }, rows, delimiter);
}

/** The one that splits some line into the most known headers; or else, that splits the most lines into equally many cells. */
function delimiterOf(text: string, options: PlanOptions): string {
  const lines = text
    .slice(0, SAMPLE_LENGTH)
    .split("\n")
    .filter((line) => /[^\s,;|]/.test(line))
    .slice(0, HEADER_ROWS)
    .map((line) => line.replace(/"[^"]*"/g, (quoted) => quoted.replace(/[,;\t|]/g, " ")));
  const scores = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => line.split(delimiter).slice(0, 200)).filter(({ length }) => length > 1);
    const known = Math.max(0, ...rows.map((cells) => cells.filter((cell) => isKnownHeader(cell, options)).length));
    const even = Math.max(0, ...rows.map((cells) => rows.filter(({ length }) => length === cells.length).length));
    return { delimiter, known: known > 1 ? known : 0, even, count: rows.flat().length };
  });
  return scores.sort((a, b) => b.known - a.known || b.even - a.even || b.count - a.count)[0]?.delimiter ?? ",";
}
