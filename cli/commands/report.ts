import { existsSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { printable } from "../../base/text.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { linesOf } from "../../monitor/log/file.ts";
import { parseEntry } from "../../monitor/log/message-log.ts";
import type { SearchHistory } from "../../monitor/report/data.ts";
import { SearchHistoryRecorder } from "../../monitor/report/search-history.ts";
import { OutputFolder } from "../../run/output/output-folder.ts";
import { formatReport, REPORT_FILE } from "../../run/output/report-file.ts";
import { print } from "../output/terminal.ts";

export function reportCommand(): Command {
  return new Command("report")
    .description(`draw ${REPORT_FILE} again, from the schedule.json and the other files of a run`)
    .argument("<dir>", "the --out of solve or simulate, or a project's folder in a standing market")
    .addHelpText("after", "\nExample:\n  entente report out")
    .action(async (folder: string) => {
      const schedule = readTextFile(join(folder, "schedule.json"));
      const out = new OutputFolder(folder, []);
      out.replace(REPORT_FILE, formatReport(schedule, folder, await readSearchHistory(folder)));
      print(printable(out.pathOf(REPORT_FILE)));
    });
}

export async function readSearchHistory(folder: string): Promise<SearchHistory | undefined> {
  const path = join(folder, "messages.jsonl");
  const recorder = new SearchHistoryRecorder();
  for await (const { text } of existsSync(path) ? linesOf(path) : []) {
    const entry = parseEntry(text);
    if (entry !== undefined) recorder.take(entry);
  }
  return recorder.committed;
}
