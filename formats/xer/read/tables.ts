// An XER file is a dump of tables: `%T` names one, `%F` its fields, `%R` is a row, and `%E` ends the file.

import { groupBy } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import { DATE_RANGE, parseIsoMoment } from "../../import/dated/spans/moments.ts";
import { fail, type Place } from "../../import/draft.ts";
import { lineAt, type TextFile } from "../../text/text-file.ts";

const READ = [
  "PROJECT",
  "CALENDAR",
  "PROJWBS",
  "RSRC",
  "RSRCRATE",
  "TASK",
  "TASKPRED",
  "TASKRSRC",
  "SCHEDOPTIONS",
  "RSRCLEVELLIST",
  "RSRCCURVDATA",
  "SHIFTPER",
  "ROLES",
  "ROLERATE",
  "ROLELIMIT",
  "RSRCROLE",
] as const;
/** Primavera's own arithmetic leaves amounts this far below zero. */
const ROUNDING = 0.05;

export type Tables = Readonly<Record<(typeof READ)[number], XerRow[]>>;

export class XerRow {
  constructor(
    readonly at: Place,
    private readonly fields: ReadonlyMap<string, number>,
    private readonly cells: readonly string[],
  ) {}

  text(field: string): string | undefined {
    return this.cells[this.fields.get(field) ?? -1]?.replaceAll('""', '"').trim().normalize("NFC") || undefined;
  }

  required(field: string): string {
    return this.text(field) ?? fail(this.at, `this row has no ${field}`);
  }

  flag(field: string): boolean | undefined {
    const text = this.text(field);
    return text === undefined ? undefined : text.toUpperCase() === "Y";
  }

  /** With the decimal sign of whoever exported it. */
  number(field: string): number | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    const number = Number(text.replace(",", "."));
    return Number.isFinite(number) ? number : fail(this.at, `${field} must be a number, not ${quote(text)}`);
  }

  amount(field: string): number | undefined {
    const number = this.number(field);
    if (number !== undefined && number < -ROUNDING) fail(this.at, `${field} must not be negative`);
    return number && Math.max(0, number);
  }

  /** What is left of a budget, which may be overspent. */
  remainder(field: string): number | undefined {
    const number = this.number(field);
    return number && Math.max(0, number);
  }

  moment(field: string): Moment | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    return (
      parseIsoMoment(text) ??
      fail(this.at, `${field} must be a date ${DATE_RANGE}, like 2027-03-01 08:00, not ${quote(text)}`)
    );
  }
}

export function readTables({ path, text }: TextFile): Tables {
  const tables = Object.fromEntries(READ.map((name) => [name, [] as XerRow[]])) as Tables;
  let rows: XerRow[] | undefined;
  let fields: Map<string, number> | undefined;
  const lines = text.split("\n");
  for (let index = 0; index < lines.length; index++) {
    const at = { file: path, line: index + 1 };
    let line = (lines[index] ?? "").trimStart();
    // A line break in a text carries the row on.
    while (line.startsWith("%R") && index + 1 < lines.length && !/^\s*%[TFRE](\t|\s*$)/.test(lines[index + 1] ?? ""))
      line += ` ${lines[++index]}`;
    const [mark, ...cells] = line.split("\t");
    if (mark?.trim() === "%E") return tables;
    if (mark === "%T") {
      const name = READ.find((each) => each === cells[0]?.trim().toUpperCase());
      [rows, fields] = [name && tables[name], undefined];
    } else if (mark === "%F")
      fields = new Map(cells.flatMap((name, position) => (name.trim() ? [[name.trim().toLowerCase(), position]] : [])));
    else if (mark === "%R" && rows !== undefined) {
      if (fields === undefined) fail(at, "this row comes before the %F line of its table");
      if (cells.slice(fields.size).some((cell) => cell.trim()))
        fail(at, `this row has ${cells.length} cells, and its table has ${fields.size} fields`);
      rows.push(new XerRow(at, fields, cells));
    }
  }
  const end = { file: path, line: lineAt(text, text.trimEnd().length) };
  return fail(end, "the end mark %E is missing; is the file cut short?");
}

export const rowsBy = (rows: readonly XerRow[], field: string) => groupBy(rows, (row) => row.text(field));

export function indexBy(rows: readonly XerRow[], field: string): Map<string | undefined, XerRow> {
  const index = new Map<string | undefined, XerRow>();
  for (const row of rows) {
    const key = row.required(field);
    if (index.has(key)) fail(row.at, `the ${field} ${quote(key)} is also at line ${index.get(key)?.at.line}`);
    index.set(key, row);
  }
  return index;
}
