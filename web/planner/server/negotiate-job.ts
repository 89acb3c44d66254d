// Negotiates as `solve` does, and keeps in memory what `--out` would write.

import { messageOf } from "../../../base/text.ts";
import { fflate } from "../../../formats/libraries.ts";
import { DIARY_FILE, formatDiaryFile } from "../../../formats/results/diary-file.ts";
import { canReturn } from "../../../formats/returned/return-file.ts";
import type { SourceFile } from "../../../formats/returned/source.ts";
import { formatSettings } from "../../../formats/settings/file.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import type { Schedule } from "../../../model/schedule/schedule.ts";
import { entryOf } from "../../../monitor/log/message-log.ts";
import { revisionOf, scheduleSchema } from "../../../monitor/report/data.ts";
import { SearchHistoryRecorder } from "../../../monitor/report/search-history.ts";
import type { MarketOptions, Solution } from "../../../run/local-market.ts";
import type { Output } from "../../../run/output/output-folder.ts";
import { type PlanFormat, preparePlanFiles } from "../../../run/output/plan-files.ts";
import { purposeOf } from "../../../run/output/purpose.ts";
import { REPORT_FILE } from "../../../run/output/report-file.ts";
import { scheduleFileOf } from "../../../run/output/run-folder.ts";
import { solvePortfolio } from "../../../run/solve-portfolio.ts";
import { formatPage } from "../../server/page.ts";
import type { ResultView } from "../state.ts";
import { type Inputs, readInputs, SETTINGS_NAME } from "./inputs.ts";
import { agreedBy, negotiationOf } from "./negotiation-settings.ts";

const ZIP_NAME = "entente-results.zip";

export type RunOptions = Pick<MarketOptions, "bus" | "signal" | "onProgress">;

export interface NegotiateOutcome {
  readonly view: ResultView;
  readonly schedule: Schedule;
  /** By the names of the view's downloads. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export async function negotiateJob(inputs: Inputs, options: RunOptions): Promise<NegotiateOutcome> {
  const [sources, warnings]: [SourceFile[], string[]] = [[], []];
  const warn = (text: string) => void warnings.push(text);
  const portfolio = readInputs(inputs, { onSource: (source) => sources.push(source) });
  const history = new SearchHistoryRecorder();
  const solution = await solvePortfolio(portfolio, {
    ...options,
    settings: negotiationOf({ path: SETTINGS_NAME, settings: inputs.settings }),
    agreed: agreedBy(inputs.settings, portfolio),
    onWarning: warn,
    observer: {
      receive: (route, payload) => history.take(entryOf(route, payload, Date.now())),
      includeTentative: false,
    },
  });
  const repeatability = repeatabilityOf(solution, options.signal?.aborted ?? false);

  const written = new Map<string, Uint8Array>();
  const out: Output = {
    pathOf: (name) => name,
    has: (name) => written.has(name),
    replace: (name, contents) => void written.set(name, Buffer.from(contents)),
    warn,
  };
  writePlans(out, portfolio, solution, sources, inputs.settings.reading.start);
  const text = scheduleFileOf(portfolio, solution, sources);
  const schedule = scheduleSchema.parse(JSON.parse(text));
  const report = { schedule, history: history.committed, revisions: [revisionOf(schedule)] };
  out.replace(REPORT_FILE, formatPage("report", report));
  out.replace("schedule.json", text);
  const diary = formatDiaryFile(portfolio, solution.projects);
  if (diary !== undefined) out.replace(DIARY_FILE, diary);
  out.replace(SETTINGS_NAME, formatSettings(inputs.settings));
  const zipped = [...written].map(([path, bytes]) => [path.replaceAll("\\", "/"), bytes]);
  out.replace(ZIP_NAME, fflate().zipSync(Object.fromEntries(zipped)));

  const purposes = new Map([
    [SETTINGS_NAME, "The settings of this run"],
    [ZIP_NAME, "All of these"],
  ]);
  const downloads = [...written].map(([name, { length }]) => ({
    name,
    purpose: purposes.get(name) ?? purposeOf(name),
    bytes: length,
  }));
  const words = inputs.settings.files.map(({ name }) => shellWordOf(name));
  const command = `entente solve ${words.join(" ")} --settings ${SETTINGS_NAME} --out out --format original`;
  return { view: { report, downloads, warnings, command, repeatability }, schedule: solution, files: written };
}

/** A project whose own file cannot be returned gets a workbook. A file that fails does not cost the schedule. */
function writePlans(out: Output, portfolio: Portfolio, schedule: Schedule, all: readonly SourceFile[], start?: string) {
  const sources = all.filter(canReturn);
  const returned = new Set(sources.flatMap(({ projects }) => projects.map(({ id }) => id)));
  for (const format of ["original", "xlsx"] satisfies PlanFormat[]) {
    const projects = portfolio.projects.filter(({ id }) => returned.has(id) === (format === "original"));
    try {
      preparePlanFiles(out, [format], { ...portfolio, projects }, { sources, start })(portfolio, schedule);
    } catch (error) {
      out.warn(messageOf(error));
    }
  }
}

function repeatabilityOf({ settings }: Solution, wasStopped: boolean): string {
  if (wasStopped) return "You stopped this search early. The command runs it to its end, so its schedule may differ.";
  return settings.timeLimitMs === undefined
    ? "With the same files and the same release of Entente, it gives exactly this schedule."
    : "This search was bounded by time, so the command's schedule may differ. Bound it by rounds to repeat it exactly.";
}

function shellWordOf(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  if (/^[\p{L}\p{N}_./-]+$/u.test(path)) return path;
  // Double quotes work in every shell, Windows' too, as long as nothing in them is expanded.
  return /["$`!%]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}
