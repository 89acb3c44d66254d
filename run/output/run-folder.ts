import { DIARY_FILE, formatDiaryFile } from "../../formats/results/diary-file.ts";
import { formatScheduleFile } from "../../formats/results/schedule-writer.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { type Entry, MessageLog } from "../../monitor/log/message-log.ts";
import { SearchHistoryRecorder } from "../../monitor/report/search-history.ts";
import type { Solution } from "../local-market.ts";
import { warn } from "../standard-error.ts";
import { OutputFolder } from "./output-folder.ts";
import type { PlanFileOptions } from "./plan-files.ts";
import { type PlanFormat, preparePlanFiles } from "./plan-files.ts";
import { saveReport } from "./report-file.ts";

export function scheduleFileOf(portfolio: Portfolio, solution: Solution, sources: readonly SourceFile[] = []): string {
  const { settings, bus, revision, rounds, figures, tables } = solution;
  const { mechanism, objective, seed } = settings;
  const provenance = { mechanism, objective, bus, seed, revision, rounds, figures, tables };
  return formatScheduleFile(portfolio, solution, solution.metrics, provenance, sources);
}

/** The `--out` of `solve` and `simulate`. */
export class RunFolder {
  private readonly out: OutputFolder;
  private readonly writePlans: ReturnType<typeof preparePlanFiles>;
  private readonly logFile: ReturnType<OutputFolder["openLog"]>;
  private readonly log: MessageLog;
  private readonly history = new SearchHistoryRecorder();
  private isStale: boolean;

  constructor(
    folder: string,
    inputs: readonly string[],
    portfolio: Portfolio,
    private readonly flags: PlanFileOptions & { readonly format?: readonly PlanFormat[] },
  ) {
    this.out = new OutputFolder(folder, inputs);
    this.isStale = this.out.has("schedule.json");
    this.writePlans = preparePlanFiles(this.out, flags.format ?? [], portfolio, flags);
    this.logFile = this.out.openLog("messages.jsonl");
    this.log = new MessageLog(this.logFile.write);
  }

  record(entry: Entry): void {
    this.log.record(entry);
    this.history.take(entry);
  }

  /** With `numbered`, it also writes revision-N.json, which later revisions leave in place. */
  save(portfolio: Portfolio, solution: Solution, numbered = false): void {
    const text = scheduleFileOf(portfolio, solution, this.flags.sources);
    if (numbered) this.out.replace(`revision-${solution.revision}.json`, text);
    this.out.replace("schedule.json", text);
    this.isStale = false;
    saveReport(this.out, text, this.history.committed);
    const diary = formatDiaryFile(portfolio, solution.projects);
    if (diary !== undefined) this.out.replace(DIARY_FILE, diary);
    else if (this.out.has(DIARY_FILE)) warn(`${this.out.pathOf(DIARY_FILE)} is that of an earlier run`);
    this.writePlans(portfolio, solution);
  }

  close(): void {
    const fault = this.logFile.close();
    if (fault !== undefined) warn(fault);
    if (this.isStale) warn(`${this.out.pathOf("schedule.json")} is that of an earlier run`);
  }
}
