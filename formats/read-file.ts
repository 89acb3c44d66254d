// Tells the format of a file by its content, and reads it.
import { isUtf8 } from "node:buffer";
import { InputError } from "../model/errors.ts";
import { quote } from "../model/text.ts";
import { isMpsplib, readMpsplib } from "./benchmarks/mpsplib.ts";
import { isPsplib, readPsplib } from "./benchmarks/psplib.ts";
import { isRcmp, readRcmp } from "./benchmarks/rcmp.ts";
import type { Notes } from "./dated/notes.ts";
import type { PlanFile } from "./dated/plan.ts";
import type { Draft, ReadOptions } from "./draft.ts";
import { isMspdi, readMspdi } from "./mspdi/reader.ts";
import { isNative, readNative } from "./native/reader.ts";
import { peekDelimited, readDelimited } from "./sheets/delimited.ts";
import { isKnownTable, readSheets } from "./sheets/reader.ts";
import { isWorkbook, readWorkbook } from "./sheets/workbook.ts";
import { guessCodePage } from "./text/code-page.ts";
import { decodeText, markedEncoding, readBytes, type TextFile } from "./text/text-file.ts";
import { isXer, readXer } from "./xer/reader.ts";

interface Format {
  readonly name: string;
  readonly recognises: (text: string, options: ReadOptions) => boolean;
  readonly read: (file: TextFile, options: ReadOptions, notes: Notes) => Draft | PlanFile;
  /** The tools that write it use a code page without saying which. */
  readonly hasCodePage?: boolean;
}

const CSV: Format = {
  name: "task lists in CSV or xlsx",
  recognises: (text, options) => [peekDelimited(text, options)].some((table) => table && isKnownTable(table, options)),
  read: (file, options, notes) => readSheets(file.path, [readDelimited(file, options)], options, notes),
  hasCodePage: true,
};

/** Tried in this order. */
const FORMATS: readonly Format[] = [
  { name: "MPSPLIB XML", recognises: isMpsplib, read: readMpsplib },
  { name: "MS Project XML", recognises: isMspdi, read: (file, _, notes) => readMspdi(file, notes), hasCodePage: true },
  { name: "Primavera XER", recognises: isXer, read: (file, _, notes) => readXer(file, notes), hasCodePage: true },
  { name: "PSPLIB .sm", recognises: isPsplib, read: readPsplib },
  { name: "Ghent .rcmp", recognises: isRcmp, read: readRcmp },
  {
    ...CSV,
    recognises: (text, options) =>
      !/^\s*["']?(activities|projects|resources)["']?\s*:\s*([[#]|$)/m.test(text) && CSV.recognises(text, options),
  },
  { name: "its own YAML or JSON", recognises: isNative, read: readNative },
];

const NEAR_MISSES: readonly [RegExp, string][] = [
  [/<APIBusinessObjects/, "this is Primavera's XML; export the project as XER or as MS Project XML"],
  [/<project\s[^>]*view-date/, "this is GanttProject's own format; export the project as MS Project XML"],
];

export function readFile(path: string, options: ReadOptions, notes: Notes): Draft | PlanFile {
  const bytes = readBytes(path);
  if (isWorkbook(bytes)) return readSheets(path, readWorkbook(path, bytes), options, notes);
  const plain = decodeText(path, bytes);
  // Text that is valid UTF-8 beyond ASCII is UTF-8: the option is for the other files of the command.
  const isLegacy = !isUtf8(bytes) && markedEncoding(bytes) === undefined;
  // With more true UTF-8 than faults, it is a damaged UTF-8 file, which no code page would read right.
  const isDamaged = () => plain.text.split("\ufffd").length <= plain.text.split(/[^\0-\x7f\ufffd]/).length;
  const guess =
    isLegacy && plain.undecodableLine !== undefined && options.encoding === undefined && !isDamaged()
      ? guessCodePage(bytes)
      : undefined;
  const encoding = isLegacy ? (options.encoding ?? guess) : undefined;
  const decoded = encoding === undefined ? plain : decodeText(path, bytes, encoding);
  const format = formatOf(decoded, options);
  if (!format.hasCodePage) return format.read(guess === undefined ? decoded : plain, options, notes);
  if (guess !== undefined) {
    const sample = /[^\t\n<>;,]{0,20}[^\0-\x7f]{1}[^\t\n<>;,]{3,20}/u.exec(decoded.text)?.[0].trim();
    const text = `the text is not UTF-8, and is read as ${guess}${sample ? `, as in ${quote(sample)}` : ""}; --encoding names another`;
    notes.add({ file: path, line: plain.undecodableLine ?? 1 }, text);
  }
  return format.read(decoded, options, notes);
}

/** Whether the file looks like one of the known formats. It may still hold faults. */
export function isPortfolioFile(path: string): boolean {
  try {
    const bytes = readBytes(path);
    return isWorkbook(bytes) || FORMATS.some(({ recognises }) => recognises(decodeText(path, bytes).text, {}));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function formatOf({ path, text }: TextFile, options: ReadOptions): Format {
  const format = FORMATS.find(({ recognises }) => recognises(text, options));
  // The name decides nothing but which message helps most.
  if (format !== undefined || /\.[ct]sv$/i.test(path)) return format ?? CSV;
  const known = `the format is unknown, or the file is cut short; Entente reads ${FORMATS.map(({ name }) => name).join(", ")}`;
  throw new InputError(
    path,
    "line 1",
    NEAR_MISSES.find(([pattern]) => pattern.test(text.slice(0, 4096)))?.[1] ?? known,
  );
}
