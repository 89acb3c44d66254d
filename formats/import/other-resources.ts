// What the other files of a portfolio say about resources. A table's columns and units are read in the light of that.

import { cached } from "../../base/collections.ts";
import { InputError } from "../../base/errors.ts";
import { factsOf } from "../settings/correct-files.ts";
import { optionsWithSettings } from "../settings/reading.ts";
import { type KnownResource, namesInColumns } from "../sheets/resources/known-resources.ts";
import { Notes } from "./dated/notes.ts";
import type { PlanFile } from "./dated/plan.ts";
import type { Draft } from "./draft.ts";
import { readFile } from "./read-file.ts";
import type { ReadOptions } from "./read-options.ts";

/** Gives the option `otherResources` for each of the paths. The other files are read ahead only if a table asks. */
export function resourcesBeside(given: readonly Draft[], paths: readonly string[], options: ReadOptions) {
  const byPath = new Map<string, KnownResource[]>();
  const corrected = options.settings?.settings.resources.flatMap(({ id, units, capacity = units?.length, skills }) => {
    const known = { name: id, capacity, isListed: true, ...factsOf({ id, units, skills }) };
    return (capacity ?? skills) === undefined ? [] : known;
  });
  return (own: string) => (): KnownResource[] => [
    ...(corrected ?? []),
    ...given.flatMap(resourcesIn),
    ...paths.flatMap((path) => (path === own ? [] : cached(byPath, path, () => readAhead(path, options)))),
  ];
}

/** A fault is reported when the file has its turn. */
function readAhead(path: string, options: ReadOptions): KnownResource[] {
  let inColumns: KnownResource[] = [];
  const onColumns: ReadOptions["onColumns"] = (_, columns) => {
    inColumns = [...inColumns, ...namesInColumns(columns)];
  };
  try {
    const quiet = { ...optionsWithSettings(options, path), onLayout: undefined, onWarning: undefined, onColumns };
    return [...resourcesIn(readFile(path, quiet, new Notes()).content), ...inColumns];
  } catch (error) {
    if (error instanceof InputError) return inColumns;
    throw error;
  }
}

function resourcesIn(file: Draft | PlanFile): KnownResource[] {
  if ("counts" in file) return file.resources.map((each) => ({ ...each, isListed: file.projects.length === 0 }));
  return file.resources.map(({ id, name, aliases = [], capacity }) => ({
    name: id,
    aliases: name === undefined ? aliases : [name, ...aliases],
    capacity,
    isListed: true,
  }));
}
