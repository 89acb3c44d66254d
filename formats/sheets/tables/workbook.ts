// Workbooks: xlsx, and also xls and ods.

import { InputError } from "../../../base/errors.ts";
import { messageOf, printable } from "../../../base/text.ts";
import { fail } from "../../import/draft.ts";
import { fflate, sheetJs } from "../../libraries.ts";
import { MAX_FILE_BYTES } from "../../limits.ts";
import { type Table, tableOf } from "./table.ts";
import { rowsOf } from "./worksheet.ts";

const CHUNK_BYTES = 16_384;
export const DAYS_FROM_1900_TO_1904 = 1462;

const isZip = (bytes: Buffer) => bytes.toString("latin1", 0, 4) === "PK\x03\x04";

export function isWorkbook(bytes: Buffer): boolean {
  return isZip(bytes) || bytes.toString("hex", 0, 4) === "d0cf11e0";
}

export function readWorkbook(path: string, bytes: Buffer): Table[] {
  if (!isZip(bytes) && bytes.includes("MSProject"))
    throw new InputError(
      path,
      undefined,
      "this is MS Project's own format; in Project, choose Save As and the type XML",
    );
  let book: ReturnType<ReturnType<typeof sheetJs>["read"]>;
  try {
    if (isZip(bytes)) requireModestSize(path, bytes);
    // The styles give the grouping of the rows, and the bars of a painted chart.
    const wanted = { cellNF: true, cellText: false, cellHTML: false, cellStyles: true, sheetStubs: true };
    book = withoutConsole(() => sheetJs().read(bytes, { type: "buffer", ...wanted }));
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
    const rows = rowsOf(book.Sheets[sheet] ?? fail(at, "this sheet is damaged"), at, shift);
    return { ...tableOf(at, rows), isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden) };
  });
}

/** SheetJS prints remarks on number formats and archive sizes, and has no option against that. */
function withoutConsole<Result>(read: () => Result): Result {
  const { error, warn, log } = console;
  Object.assign(console, { error() {}, warn() {}, log() {} });
  try {
    return read();
  } finally {
    Object.assign(console, { error, warn, log });
  }
}

/** Unpacks the archive to find out, as the sizes that it declares may be false. */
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
