// How the settings change the reading of files. An option that the caller gives overrules them.

import { basename } from "node:path";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { projectIdOf } from "../import/dated/outline/identity.ts";
import type { PlanFile, PlanTask } from "../import/dated/plan.ts";
import type { Draft } from "../import/draft.ts";
import { joinDecisions } from "../import/question.ts";
import type { PlanOptions, ReadOptions } from "../import/read-options.ts";
import type { RunSettings, SettingsFile } from "./schema.ts";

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

/** A name without its extension, and without what a browser or a file manager adds to that of a copy. */
const stemOf = (name: string) => projectIdOf(name).replace(/( ?\(\d+\)| - copy| copy( \d+)?)+$/i, "");

/**
 * The paths in the order of the settings, as a search depends on it; those that they do not list come last. A file like
 * `flats (1).csv` takes the place of an absent `flats.csv`, and the settings are given back with its name.
 */
export function matchFiles(paths: readonly string[], file: SettingsFile): { paths: string[]; file: SettingsFile } {
  const given = paths.map(fileNameOf);
  const unlisted = new Set(given.filter((name) => !file.settings.files.some((each) => each.name === name)));
  const files = file.settings.files.map((entry) => {
    if (given.includes(entry.name)) return entry;
    const [name, twin] = [...unlisted].filter((each) => stemOf(each) === stemOf(entry.name));
    if (name === undefined || twin !== undefined) {
      const cause = `${quote(entry.name)} is not among the files; give it too, or change or remove its entry here`;
      throw new InputError(file.path, "files", cause);
    }
    unlisted.delete(name);
    const id = projectIdOf(entry.name);
    return { ...entry, name, projects: { [projectIdOf(name)]: idIn(entry.projects, id), ...entry.projects } };
  });
  const names = files.map(({ name }) => name);
  const rankOf = (path: string) => (names.includes(fileNameOf(path)) ? names.indexOf(fileNameOf(path)) : names.length);
  return {
    paths: paths.toSorted((a, b) => rankOf(a) - rankOf(b)),
    file: { ...file, settings: { ...file.settings, files } },
  };
}

const idIn = (ids: Readonly<Record<string, string>> = {}, id: string) => new Map(Object.entries(ids)).get(id) ?? id;

/** What the file at `path` holds, with the ids that its projects have in the portfolio. */
export function withProjectIds(content: Draft | PlanFile, path: string, { settings }: ReadOptions): Draft | PlanFile {
  const ids = settings?.settings.files.find(({ name }) => name === fileNameOf(path))?.projects;
  if (ids === undefined) return content;
  if (!("counts" in content))
    return { ...content, projects: content.projects.map((each) => ({ ...each, id: each.id && idIn(ids, each.id) })) };
  const taskOf = (task: PlanTask) => ({
    ...task,
    externalLinks: task.externalLinks?.map((link) => ({ ...link, project: idIn(ids, link.project) })),
  });
  const projects = content.projects.map((each) => ({ ...each, id: idIn(ids, each.id), tasks: each.tasks.map(taskOf) }));
  return { ...content, projects };
}
