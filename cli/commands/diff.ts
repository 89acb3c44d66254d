import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { ARCHIVE_FOLDER, revisionsIn } from "../../deploy/site/revision-archive.ts";
import { diffRevisions, type Revision, readRevision } from "../../deploy/site/revision-file.ts";
import { folderOption } from "../options/connection.ts";
import { formatDiff } from "../output/revision-diff.ts";
import { printJson } from "../output/terminal.ts";

export function diffCommand(): Command {
  return new Command("diff")
    .description("show what differs between two revisions of a site, or between two schedules")
    .argument("[old]", "a revision's number, or a schedule.json or its folder (default: the revision before the last)")
    .argument("[new]", "the same (default: the last revision)")
    .addOption(folderOption())
    .option("--json", "print JSON instead of the table")
    .addHelpText(
      "after",
      "\nExamples:\n  entente diff --dir market/project-school\n  entente diff 3 7 --dir market/resource-crane\n  entente diff monday tuesday/schedule.json",
    )
    .action((old: string | undefined, next: string | undefined, { dir, json }: { dir: string; json?: boolean }) => {
      const after = next === undefined ? lastIn(dir) : named(next, dir);
      const before = old === undefined ? previousTo(after, dir) : named(old, dir);
      const diff = diffRevisions(before, after);
      if (json) printJson({ from: before.revision, to: after.revision, ...diff });
      else process.stdout.write(formatDiff(before, after, diff));
    });
}

function keptIn(folder: string): Map<number, string> {
  const archive = join(folder, ARCHIVE_FOLDER);
  return revisionsIn(existsSync(archive) ? archive : folder);
}

function named(name: string, folder: string): Revision {
  if (!/^\d+$/.test(name))
    return statSync(name, { throwIfNoEntry: false })?.isDirectory() ? lastIn(name) : readRevision(name);
  const kept = keptIn(folder);
  const path = kept.get(Number(name));
  if (path !== undefined) return readRevision(path);
  const numbers = [...kept.keys()];
  if (numbers.length === 0) throw noRevisionIn(folder);
  const [below, above] = [numbers.findLast((each) => each < Number(name)), numbers.find((each) => each > Number(name))];
  const nearest = [below, above].filter((each) => each !== undefined).join(" or ");
  throw new InputError(folder, undefined, `revision ${name} is not kept here; the nearest is ${nearest}`);
}

function lastIn(folder: string): Revision {
  const path = ["schedule.json", "bookings.json"].map((name) => join(folder, name)).find((each) => existsSync(each));
  if (path === undefined) throw noRevisionIn(folder);
  return readRevision(path);
}

function previousTo({ revision = 0 }: Revision, folder: string): Revision {
  const [, path] = [...keptIn(folder)].findLast(([number]) => number < revision) ?? [];
  if (path === undefined) throw new InputError(folder, undefined, "no earlier revision is kept here");
  return readRevision(path);
}

const noRevisionIn = (folder: string) =>
  new InputError(folder, undefined, "no revision is kept here; name a project's or a resource's folder with --dir");
