import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "csv-parse/sync";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { findPython } from "../../formats/mpxj/mpxj.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { overviewOf } from "../../model/schedule/overview.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { dayOfText, dayText, isoText } from "../../model/time/calendar/dates.ts";
import { type Dating, datingsOf } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { OutputFolder } from "../../run/output/output-folder.ts";
import { type PlanFormat, preparePlanFiles } from "../../run/output/plan-files.ts";
import { fileWith, folderWith } from "./files.ts";
import { solve } from "./solve.ts";

export const hasMpxj = findPython() !== undefined && spawnSync("java", ["-version"]).status === 0;
export const hasLibreOffice = spawnSync("which", ["soffice"]).status === 0;

/** Plans without dates begin on this Monday. */
const START = "2027-03-01";

/** A resources file with one crane, which is away from the start of 2027 until the morning of this day. */
export function craneAwayUntil(day: string): string {
  return fileWith(
    `Resource,Capacity,From,To\nCrane,1,,\nCrane,0,2027-01-01,${dayText(dayOfText(day) - 1)}\n`,
    "crane.csv",
  );
}

/** By `PROJECT/ID`. */
function datesOf(portfolio: Portfolio, schedules: readonly ProjectSchedule[]): Map<string, Dating> {
  const timeline = Timeline.of(portfolio.calendar)!;
  return new Map(
    portfolio.projects.flatMap((project, index) =>
      [...datingsOf(timeline, project, schedules[index]!.activities)].map(
        ([id, dating]) => [`${project.id}/${id}`, dating] as const,
      ),
    ),
  );
}

/** What `entente solve PATHS --format original` does, in this process. */
export async function negotiate(
  paths: readonly string[],
  {
    out = folderWith(),
    formats = ["original"],
    ...options
  }: ReadOptions & { out?: string; formats?: PlanFormat[] } = {},
) {
  const sources: SourceFile[] = [];
  const portfolio = readPortfolio(paths, { start: START, ...options, onSource: (source) => sources.push(source) });
  const write = preparePlanFiles(new OutputFolder(out, paths), formats, portfolio, { sources });
  const solution = await solve(portfolio, { rounds: 2 });
  write(portfolio, solution);
  const pathOf = (input: string) => join(out, "original", basename(input));
  const dates = datesOf(portfolio, solution.projects);
  return {
    out,
    portfolio,
    dates,
    sources,
    pathOf,
    startOf: (task: string) => isoText(dates.get(task)!.start).slice(0, -3),
    bytesOf: (input: string) => readFileSync(pathOf(input)),
    textOf: (input: string) => readFileSync(pathOf(input), "utf8"),
    changesOf: (input: string): Record<string, string>[] =>
      parse(readFileSync(`${pathOf(input)}.changes.csv`), { bom: true, columns: true }),
  };
}

/** The dates that `entente inspect` shows. */
export function inspectedDates(paths: readonly string[], options: ReadOptions = {}): Map<string, Dating> {
  const portfolio = readPortfolio(paths, { start: START, ...options, keepNegotiated: true });
  return datesOf(
    portfolio,
    overviewOf(portfolio).projects.map(({ schedule }) => schedule),
  );
}
