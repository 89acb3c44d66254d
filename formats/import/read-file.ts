// Tells the format of a file by its content, and reads it.

import { InputError } from "../../base/errors.ts";
import { isMista, readMista } from "../benchmarks/mista.ts";
import { isMpsplib, readMpsplib } from "../benchmarks/mpsplib.ts";
import { isPatterson, readPatterson } from "../benchmarks/patterson.ts";
import { isProgenMax, readProgenMax } from "../benchmarks/progen-max.ts";
import { isPsplib, readPsplib } from "../benchmarks/psplib.ts";
import { isRcmp, readRcmp } from "../benchmarks/rcmp.ts";
import { convert, convertAhead } from "../mpxj/convert.ts";
import { type BridgedFormat, bridgedFormatNamed, bridgedFormatOf } from "../mpxj/formats.ts";
import { isMspdi, readMspdi } from "../mspdi/read/reader.ts";
import { readUnmarkedMspdi } from "../mspdi/update/unmarked.ts";
import { isNative, readNative } from "../native/reader.ts";
import { isChangeList } from "../returned/changes.ts";
import { markedReader, readMarkedSheets } from "../returned/read-marked.ts";
import type { SourceContent } from "../returned/source.ts";
import { isSettingsFile } from "../settings/file.ts";
import { isKnownTable } from "../sheets/reader.ts";
import { peekDelimited, readDelimited } from "../sheets/tables/delimited.ts";
import { isWorkbook, readWorkbook } from "../sheets/tables/workbook.ts";
import { decodeFile } from "../text/decode-file.ts";
import { decodeText, readBytes, type TextFile } from "../text/text-file.ts";
import { isXer, readXer } from "../xer/read/reader.ts";
import { readUnmarkedXer } from "../xer/update/markers.ts";
import type { Notes } from "./dated/notes.ts";
import type { PlanFile } from "./dated/plan.ts";
import type { Draft } from "./draft.ts";
import type { ReadOptions } from "./read-options.ts";

/** What a file holds. A planner's file also has its `source`, from which it can be returned. */
interface ReadFile<Source = SourceContent> {
  readonly content: Draft | PlanFile;
  readonly source?: Source;
}

interface Format {
  readonly name: string;
  readonly recognises: (text: string, options: ReadOptions) => boolean;
  readonly read: (
    file: TextFile,
    options: ReadOptions,
    notes: Notes,
  ) => ReadFile<Omit<SourceContent, "path" | "bytes">>;
  /** The tools that write it use a code page without saying which. */
  readonly hasCodePage?: boolean;
}

const MSPDI: Format = {
  name: "MS Project XML",
  recognises: isMspdi,
  read: markedReader("mspdi", readMspdi, readUnmarkedMspdi),
  hasCodePage: true,
};
const XER: Format = {
  name: "Primavera XER",
  recognises: isXer,
  read: markedReader("xer", readXer, readUnmarkedXer),
  hasCodePage: true,
};
const CSV: Format = {
  name: "task lists in CSV or xlsx",
  recognises(text, options) {
    const isYaml = /^\s*["']?(activities|projects|resources)["']?\s*:\s*([[#]|$)/m.test(text);
    const table = isYaml ? undefined : peekDelimited(text, options);
    return table !== undefined && isKnownTable(table, options);
  },
  read(file, options, notes) {
    const tables = [readDelimited(file, options)];
    const { plan, layouts } = readMarkedSheets(file.path, tables, options, notes);
    return { content: plan, source: { format: "csv", tables, layouts } };
  },
  hasCodePage: true,
};

const asDraft =
  (read: (file: TextFile, options: ReadOptions) => Draft): Format["read"] =>
  (file, options) => ({ content: read(file, options) });

/** Tried in this order. */
const FORMATS: readonly Format[] = [
  { name: "MPSPLIB XML", recognises: isMpsplib, read: asDraft(readMpsplib) },
  MSPDI,
  XER,
  { name: "PSPLIB .sm and .mm", recognises: isPsplib, read: asDraft(readPsplib) },
  { name: "MISTA 2013", recognises: isMista, read: asDraft(readMista) },
  { name: "ProGen/max .sch", recognises: isProgenMax, read: asDraft(readProgenMax) },
  { name: "Patterson .rcp", recognises: isPatterson, read: asDraft(readPatterson) },
  { name: "Ghent .rcmp", recognises: isRcmp, read: asDraft(readRcmp) },
  CSV,
  { name: "its own YAML or JSON", recognises: isNative, read: asDraft(readNative) },
];

export function readFile(path: string, options: ReadOptions, notes: Notes): ReadFile {
  const bytes = options.uploads?.get(path) ?? readBytes(path);
  const bridged = bridgeFor(path, bytes);
  if (bridged !== undefined) return readConverted(path, convert(path, bytes, bridged), bridged, options, notes);
  if (isWorkbook(bytes)) {
    const tables = readWorkbook(path, bytes);
    const { plan, layouts } = readMarkedSheets(path, tables, options, notes);
    return { content: plan, source: { path, bytes, format: "workbook", tables, layouts } };
  }
  const { file, codePage, guess } = decodeFile(path, bytes, options.encoding);
  if (isChangeList(file.text)) {
    notes.routine.add({ file: path, line: 1 }, "this is Entente's list of what has moved, and is not read");
    return { content: { resources: [], projects: [] } };
  }
  if (isSettingsFile(file.text)) {
    if (options.settings === undefined)
      notes.add({ file: path, line: 1 }, "this is a settings file, and counts only if --settings names it");
    return { content: { resources: [], projects: [] } };
  }
  const format = formatOf(file, options);
  if (guess !== undefined && format.hasCodePage) notes.add(guess.at, guess.warning);
  const text = guess === undefined || format.hasCodePage ? file : guess.asUtf8;
  const { content, source } = format.read(text, options, notes);
  return { content, source: source && { ...source, path, bytes, codePage } };
}

/** Does the slow part of reading these files without blocking the process. Any fault shows when they are read. */
export async function prepareReading(paths: readonly string[]): Promise<void> {
  try {
    for (const path of paths) {
      const bytes = readBytes(path);
      const bridged = bridgeFor(path, bytes);
      if (bridged !== undefined) await convertAhead(path, bytes, bridged);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Whether the file looks like one of the known formats. It may still hold faults. */
export function isPortfolioFile(path: string): boolean {
  try {
    const bytes = readBytes(path);
    return bridgedFormatOf(bytes) !== undefined || isWorkbook(bytes) || isKnownText(path, bytes);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function bridgeFor(path: string, bytes: Buffer): BridgedFormat | undefined {
  const named = bridgedFormatNamed(path);
  return bridgedFormatOf(bytes) ?? (named !== undefined && !isKnownText(path, bytes) ? named : undefined);
}

function isKnownText(path: string, bytes: Buffer): boolean {
  try {
    const { text } = decodeText(path, bytes);
    return FORMATS.some(({ recognises }) => recognises(text, {}));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function readConverted(path: string, bytes: Buffer, from: BridgedFormat, options: ReadOptions, notes: Notes): ReadFile {
  const format = from.target === "xer" ? XER : MSPDI;
  const note = `MPXJ has converted this ${from.name} to ${format.name}, and line numbers are those of the conversion`;
  notes.routine.add({ file: path, line: 1 }, note);
  const { content, source } = format.read(decodeText(path, bytes), options, notes);
  return {
    content: "counts" in content ? { ...content, counts: { ...content.counts, format: from.name } } : content,
    source: source && { ...source, path, bytes, isConverted: true },
  };
}

function formatOf({ path, text }: TextFile, options: ReadOptions): Format {
  const format = FORMATS.find(({ recognises }) => recognises(text, options));
  // The CSV reader can say better than this function what such a file lacks.
  if (format !== undefined || /\.[ct]sv$/i.test(path)) return format ?? CSV;
  const known = FORMATS.map(({ name }) => name).join(", ");
  const cause = `the format is unknown, or the file is cut short; Entente reads ${known}`;
  throw new InputError(path, "line 1", `${cause}, and through MPXJ .mpp, Primavera XML, .gan and .pp`);
}
