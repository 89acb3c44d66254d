import { existsSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { readTextFile, type TextFile } from "../../formats/text/text-file.ts";
import { printable } from "../../model/text.ts";
import { linesOf } from "../../monitor/log/file.ts";
import { parseEntry } from "../../monitor/log/message-log.ts";
import { formatPage } from "../../monitor/page.ts";
import { type ReportData, revisionOf, type SearchHistory, scheduleSchema } from "../../monitor/report/data.ts";
import { SearchHistoryRecorder } from "../../monitor/report/search-history.ts";
import { OutputFolder } from "../../run/output/output-folder.ts";

export const REPORT_FILE = "report.html";

export function reportCommand(): Command {
  return new Command("report")
    .description(`draw ${REPORT_FILE} again, from the schedule.json and the other files of a run`)
    .argument("<dir>", "the --out of solve or simulate, or a project's folder in a standing market")
    .addHelpText("after", "\nExample:\n  entente report out")
    .action(async (folder: string) => {
      const schedule = readTextFile(join(folder, "schedule.json"));
      const out = new OutputFolder(folder, []);
      out.replace(REPORT_FILE, formatReport(schedule, folder, await readSearchHistory(join(folder, "messages.jsonl"))));
      process.stdout.write(`${printable(out.pathOf(REPORT_FILE))}\n`);
    });
}

/** Earlier revisions are read from the folder. Later ones there are from another run. */
export function formatReport(file: TextFile, folder: string, course?: SearchHistory): string {
  const schedule = parseLargeDocument(file, scheduleSchema);
  const earlier = Array.from({ length: Math.min(10_000, (schedule.revision ?? 1) - 1) }, (_, index) =>
    join(folder, `revision-${index + 1}.json`),
  )
    .filter((path) => existsSync(path))
    .map((path) => revisionOf(parseLargeDocument(readTextFile(path), scheduleSchema)));
  return formatPage("report", { schedule, course, revisions: [...earlier, revisionOf(schedule)] } satisfies ReportData);
}

async function readSearchHistory(path: string): Promise<SearchHistory | undefined> {
  const recorder = new SearchHistoryRecorder();
  for await (const { text } of existsSync(path) ? linesOf(path) : []) {
    const entry = parseEntry(text);
    if (entry !== undefined) recorder.take(entry);
  }
  return recorder.committed;
}
