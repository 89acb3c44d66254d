import { existsSync } from "node:fs";
import { join } from "node:path";
import { WHAT_IF_FILE } from "../../formats/results/what-if-file.ts";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { readTextFile, type TextFile } from "../../formats/text/text-file.ts";
import {
  type ReportData,
  type ReportedSchedule,
  type RevisionSummary,
  revisionOf,
  type SearchHistory,
  scheduleSchema,
} from "../../monitor/report/data.ts";
import { isAbout, whatIfSchema } from "../../monitor/report/what-if-data.ts";
import { formatPage } from "../../web/server/page.ts";
import type { OutputFolder } from "./output-folder.ts";

export const REPORT_FILE = "report.html";

/** Earlier revisions are read from the folder. Later ones there are from another run. */
export function reportDataOf(file: TextFile, folder: string, history?: SearchHistory): ReportData {
  const schedule = parseLargeDocument(file, scheduleSchema);
  const revisions: RevisionSummary[] = [];
  let before: ReportedSchedule | undefined;
  for (let number = 1; number < Math.min(10_000, schedule.revision ?? 1); number++) {
    const path = join(folder, `revision-${number}.json`);
    const earlier = existsSync(path) ? parseLargeDocument(readTextFile(path), scheduleSchema) : undefined;
    if (earlier) revisions.push(revisionOf(earlier, before));
    before = earlier;
  }
  const path = join(folder, WHAT_IF_FILE);
  const answers = existsSync(path) ? parseLargeDocument(readTextFile(path), whatIfSchema) : undefined;
  const whatIf = answers && isAbout(answers, schedule.projects) ? answers : undefined;
  return { schedule, history, whatIf, revisions: [...revisions, revisionOf(schedule, before)] };
}

export function formatReport(file: TextFile, folder: string, history?: SearchHistory): string {
  return formatPage("report", reportDataOf(file, folder, history));
}

/** `text` is that of the folder's schedule.json. */
export function saveReport(out: OutputFolder, text: string, history?: SearchHistory): void {
  out.replace(REPORT_FILE, formatReport({ path: out.pathOf("schedule.json"), text }, out.folder, history));
}
