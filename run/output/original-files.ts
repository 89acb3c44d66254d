// `--format original`: each planner's own file with its new dates, and beside it the list of what has moved.
import { extname, join } from "node:path";
import { printable, quote } from "../../base/text.ts";
import { canReturn, returnedNameOf, returnFiles } from "../../formats/returned/return-file.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import type { Output } from "./output-folder.ts";

const FOLDER = "original";

/** Gives the function that writes the files, or undefined if none can be returned. */
export function prepareOriginalFiles(out: Output, sources: readonly SourceFile[], { projects }: Portfolio) {
  const plans = sources.filter((source) => source.projects.length > 0);
  const taken = new Set<string>();
  const files = plans.filter(canReturn).map((source) => {
    const wanted = returnedNameOf(source);
    const name = join(FOLDER, uniqueName(wanted, taken, extname(wanted)));
    return { source, name, changes: `${name}.changes.csv` };
  });
  // The names are tried at once, so that a clash with an input costs no search.
  for (const { name, changes } of files) for (const each of [name, changes]) out.pathOf(each);
  for (const { path } of plans.filter((source) => !canReturn(source)))
    out.warn(`${printable(path)}: of workbooks, only xlsx can be returned; save it as that, or use --format xlsx`);
  const others = projects.filter(({ id }) => !plans.some((plan) => plan.projects.some((each) => each.id === id)));
  if (others.length > 0) {
    const names = others.map(({ id }) => quote(id)).join(", ");
    out.warn(`--format original is for planners' files, and returns nothing for ${names}`);
  }
  if (files.length === 0) return undefined;

  return (portfolio: Portfolio, schedule: Schedule, timeline: Timeline): void => {
    const returned = returnFiles(portfolio, schedule, timeline);
    // If one file cannot be written, the others still are.
    const errors: unknown[] = [];
    for (const { source, name, changes } of files) {
      try {
        const file = returned(source);
        if (file !== undefined) {
          out.replace(name, file.bytes);
          out.replace(changes, file.changes);
        } else if (out.has(name)) out.warn(`${printable(out.pathOf(name))} is that of an earlier run`);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  };
}

/** Adds a number before the extension until the name differs from those taken, even where a file system ignores case. */
export function uniqueName(wanted: string, taken: Set<string>, extension = ""): string {
  const stem = wanted.slice(0, wanted.length - extension.length);
  let name = wanted;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}${extension}`;
  taken.add(name.toLowerCase());
  return name;
}
