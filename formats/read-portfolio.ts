import { resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import type { Portfolio } from "../model/portfolio.ts";
import type { Project } from "../model/project.ts";
import type { Draft, ReadOptions } from "./draft.ts";
import { isMpsplib, readMpsplib } from "./mpsplib.ts";
import { isNative, readNative } from "./native/reader.ts";
import { formatResourcesFile } from "./native/writer.ts";
import { isPsplib, readPsplib } from "./psplib.ts";
import { isRcmp, readRcmp } from "./rcmp.ts";
import { assemble } from "./resolve/assemble.ts";
import { readTextFile, type TextFile } from "./text-file.ts";

interface Format {
  readonly name: string;
  readonly recognises: (text: string) => boolean;
  readonly read: (file: TextFile, options: ReadOptions) => Draft;
}

/** Tried in this order, on the content alone. */
const FORMATS: readonly Format[] = [
  { name: "MPSPLIB XML", recognises: isMpsplib, read: readMpsplib },
  { name: "PSPLIB .sm", recognises: isPsplib, read: readPsplib },
  { name: "Ghent .rcmp", recognises: isRcmp, read: readRcmp },
  { name: "its own YAML or JSON", recognises: isNative, read: readNative },
];

/** Reads files of any known formats as one portfolio. Throws `InputError` at the first fault. */
export function readPortfolio(paths: readonly string[], options: ReadOptions = {}): Portfolio {
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice !== undefined) throw new InputError(twice, undefined, "this file is named twice");
  const portfolio = assemble(
    paths.map((path) => readDraft(readTextFile(path), options)),
    options,
  );
  if (portfolio.projects.length === 0 && !options.partial)
    throw new InputError(paths.join(", "), undefined, "there is no project to schedule");
  return portfolio;
}

/** A new plan for one project of a portfolio, from a file that holds that project alone. */
export function readPlanBeside(
  path: string,
  id: string,
  { resources, calendar }: Portfolio,
  options: ReadOptions,
): Project {
  const text = formatResourcesFile(resources, calendar);
  const shared = resources.length > 0 || calendar ? [readNative({ path: "the portfolio", text })] : [];
  const draft = readDraft(readTextFile(path), options);
  const [only] = draft.projects;
  if (only === undefined || draft.projects.length > 1 || draft.resources.length > 0)
    throw new InputError(path, undefined, "expected one project, and no shared resources");
  const drafts = [...shared, { ...draft, projects: [{ ...only, id }] }];
  const [project] = assemble(drafts, { ...options, partial: true }).projects;
  if (project === undefined) throw new InputError(path, undefined, "there is no project");
  return project;
}

/** Whether the file looks like one of the known formats. It may still hold faults. */
export function isPortfolioFile(path: string): boolean {
  try {
    const { text } = readTextFile(path);
    return FORMATS.some(({ recognises }) => recognises(text));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function readDraft(file: TextFile, options: ReadOptions): Draft {
  const format = FORMATS.find(({ recognises }) => recognises(file.text));
  if (format !== undefined) return format.read(file, options);
  const known = FORMATS.map(({ name }) => name).join(", ");
  throw new InputError(file.path, "line 1", `the format is unknown, or the file is cut short; Entente reads ${known}`);
}
