// How the settings change the reading of files. An option that the caller gives overrules them.

import { basename } from "node:path";
import { quote } from "../../base/text.ts";
import { joinDecisions } from "../import/question.ts";
import type { PlanOptions, ReadOptions } from "../import/read-options.ts";
import type { RunSettings } from "./schema.ts";

/** The name by which the settings, and the planner's page, know a file. */
export const fileNameOf = (path: string) => basename(path).normalize("NFC");

/** The options for all files, or for the one at `path`. */
export function optionsWithSettings(options: ReadOptions, path?: string): ReadOptions {
  const { reading, files = [] } = options.settings?.settings ?? {};
  if (reading === undefined) return options;
  const {
    columns: ownColumns,
    sheets,
    encoding,
    dateOrder,
  } = files.find(({ name }) => path !== undefined && name === fileNameOf(path)) ?? {};
  const own = { columns: ownColumns, sheets, encoding, dateOrder };
  const layers: Pick<RunSettings["reading"], "columns">[] = [reading, own, options];
  const given = layers.flatMap((layer) => Object.entries(layer)).filter(([, value]) => value !== undefined);
  const columns = mergeColumns(layers.map((layer) => layer.columns));
  return { ...Object.fromEntries(given), ...joinDecisions([reading, options]), columns };
}

/** The last meaning that a header is given counts. */
export function mergeColumns(layers: readonly RunSettings["reading"]["columns"][]): PlanOptions["columns"] {
  const meanings = new Map(
    layers
      .flatMap((layer) => Object.entries(layer ?? {}))
      .flatMap(([meaning, headers = []]) => headers.map((header) => [header, meaning] as const)),
  );
  const columns: Record<string, string[]> = {};
  for (const [header, meaning] of meanings) columns[meaning] = [...(columns[meaning] ?? []), header];
  return meanings.size === 0 ? undefined : columns;
}

/** A search depends on the order of the projects, so the settings keep it. Files that they do not list come last. */
export function inOrderOfSettings(paths: readonly string[], { settings: file, onWarning }: ReadOptions): string[] {
  const names = file?.settings.files.map(({ name }) => name) ?? [];
  const missing = names.filter((name) => !paths.some((path) => fileNameOf(path) === name));
  if (missing.length > 0)
    onWarning?.(`${file?.path}: these settings were made with further files: ${missing.map(quote).join(", ")}`);
  const rankOf = (path: string) => (names.includes(fileNameOf(path)) ? names.indexOf(fileNameOf(path)) : names.length);
  return paths.toSorted((a, b) => rankOf(a) - rankOf(b));
}
