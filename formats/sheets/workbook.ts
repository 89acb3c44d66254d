// Workbooks: xlsx, and also xls and ods.

import type { CellObject, WorkSheet } from "@e965/xlsx";
import { clockText, DAY_MINUTES, isoText } from "../../model/dates.ts";
import { InputError } from "../../model/errors.ts";
import { messageOf, printable } from "../../model/text.ts";
import { SERIAL_OF_DAY_ZERO } from "../dated/moments.ts";
import { timeUnitOf } from "../dated/span-text.ts";
import { fail } from "../draft.ts";
import { fflate, sheetJs } from "../libraries.ts";
import { MAX_COLUMNS, MAX_FILE_BYTES, MAX_TASKS } from "../limits.ts";
import { type Table, tableOf, UNCALCULATED } from "./table.ts";

const CHUNK_BYTES = 16_384;
const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_SERIAL = 2_958_465;

const isZip = (bytes: Buffer) => bytes.toString("latin1", 0, 4) === "PK\x03\x04";

export function isWorkbook(bytes: Buffer): boolean {
  return isZip(bytes) || bytes.toString("hex", 0, 4) === "d0cf11e0";
}

export function readWorkbook(path: string, bytes: Buffer): (Table & { readonly hidden: boolean })[] {
  if (!isZip(bytes) && bytes.includes("MSProject"))
    throw new InputError(
      path,
      undefined,
      "this is MS Project's own format; in Project, choose Save As and the type XML",
    );
  let book: ReturnType<ReturnType<typeof sheetJs>["read"]>;
  try {
    if (isZip(bytes)) requireModestSize(path, bytes);
    book = sheetJs().read(bytes, {
      type: "buffer",
      cellNF: true,
      cellText: false,
      cellHTML: false,
      sheetStubs: true,
      WTF: false,
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = /password|encrypt/i.test(messageOf(error))
      ? "it has a password; save a copy without one"
      : printable(messageOf(error).slice(0, 80));
    throw new InputError(path, undefined, `this workbook cannot be read, or is cut short: ${cause}`);
  }
  const shift = book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
  return book.SheetNames.map((sheet, index) => {
    const at = { file: path, line: 1, sheet };
    const cells = cellsOf(book.Sheets[sheet] ?? fail(at, "this sheet is damaged"), shift, (line, cause) =>
      fail({ ...at, line }, cause),
    );
    const rows = [...cells]
      .sort(([a], [b]) => a - b)
      .map(([row, texts]) => ({ at: { ...at, line: row + 1 }, cells: Array.from(texts, (text) => text ?? "") }));
    return { ...tableOf(at, rows), hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden) };
  });
}

/** By unpacking it, since the sizes that an archive declares may be false. */
function requireModestSize(path: string, bytes: Buffer): void {
  const { Unzip, UnzipInflate, unzipSync } = fflate();
  const counter = () => {
    let total = 0;
    return (size: number) => {
      total += size;
      if (total > MAX_FILE_BYTES)
        throw new InputError(path, undefined, `it unpacks to more than ${MAX_FILE_BYTES / 2 ** 20} MiB`);
      return false;
    };
  };
  const [declared, actual] = [counter(), counter()];
  unzipSync(bytes, { filter: ({ originalSize }) => declared(originalSize) });
  const unzip = new Unzip((entry) => {
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      actual(chunk.length);
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  for (let from = 0; from < bytes.length; from += CHUNK_BYTES)
    unzip.push(bytes.subarray(from, from + CHUNK_BYTES), from + CHUNK_BYTES >= bytes.length);
}

/** Texts by row and column. A cell that is merged down the rows stands in each of them. */
function cellsOf(
  sheet: WorkSheet,
  shift: number,
  refuse: (line: number, cause: string) => never,
): Map<number, (string | undefined)[]> {
  const { utils } = sheetJs();
  const rows = new Map<number, (string | undefined)[]>();
  for (const address in sheet) {
    const text = address.startsWith("!") ? "" : textOf(sheet[address] as CellObject, shift);
    if (text === "") continue;
    const { r: row, c: column } = utils.decode_cell(address);
    if (column >= MAX_COLUMNS) refuse(row + 1, `this row has more than ${MAX_COLUMNS} cells`);
    const cells = rows.get(row) ?? [];
    cells[column] = text;
    if (rows.set(row, cells).size > MAX_TASKS) refuse(row + 1, `there are more than ${MAX_TASKS} rows`);
  }
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    for (let row = first.r + 1; row <= last.r && rows.has(row); row++) {
      const [cells, text] = [rows.get(row) ?? [], rows.get(first.r)?.[first.c]];
      if (text !== undefined) cells[first.c] = text;
    }
  }
  return rows;
}

function textOf({ t: type, v: value, f: formula, z: written }: CellObject, shift: number): string {
  if (type === "e") return "#VALUE!";
  if (type === "z" || value === undefined) return formula === undefined ? "" : UNCALCULATED;
  if (typeof value !== "number") return value instanceof Date ? value.toISOString().slice(0, -5) : String(value);
  const format = String(written ?? "");
  const codes = format.replace(/"[^"]*"|\\.|\[[^\]]{3,}\]/g, "");
  if (codes.includes("%")) return `${Number((value * 100).toPrecision(12))}%`;
  if (value >= 0 && value <= LAST_SERIAL && sheetJs().SSF.is_date(format)) {
    if (!/[dy]/i.test(codes) && value < 10_000) return clockText(value * DAY_MINUTES);
    return isoText(Math.round((value + shift - SERIAL_OF_DAY_ZERO) * DAY_MINUTES)).replace("T00:00:00", "");
  }
  // A format like 0 "days" holds the unit.
  const unit =
    format
      .split(";")[0]
      ?.match(/"[^"]*"|\\./g)
      ?.join("")
      .replace(/["\\]/g, "")
      .trim() ?? "";
  return `${Number(value.toPrecision(15))}${timeUnitOf(unit) ? ` ${unit}` : ""}`;
}
