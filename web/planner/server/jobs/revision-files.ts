// What `solve --out` would write for a schedule, but for the report, in memory.
import { messageOf } from "../../../../base/text.ts";
import { DIARY_FILE, formatDiaryFile } from "../../../../formats/results/diary-file.ts";
import { canReturn } from "../../../../formats/returned/return-file.ts";
import type { SourceFile } from "../../../../formats/returned/source.ts";
import { formatSettings } from "../../../../formats/settings/file.ts";
import { formatRegister } from "../../../../formats/settings/register-file.ts";
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import type { Portfolio } from "../../../../model/plan/portfolio.ts";
import type { Schedule } from "../../../../model/schedule/schedule.ts";
import type { Solution } from "../../../../run/local-market.ts";
import type { Output } from "../../../../run/output/output-folder.ts";
import { type PlanFormat, preparePlanFiles } from "../../../../run/output/plan-files.ts";
import { scheduleFileOf } from "../../../../run/output/run-folder.ts";
import { SETTINGS_NAME } from "../inputs.ts";

export const SCHEDULE_NAME = "schedule.json";
export const REGISTER_NAME = "resources.yaml";
/** In the zip file. */
export const PLANS_FOLDER = "plans";
export const EARLIER_NAME = "earlier-schedule.json";

export function filesOf(
  portfolio: Portfolio,
  solution: Solution,
  { sources, settings }: { sources: readonly SourceFile[]; settings: RunSettings },
  warn: (text: string) => void,
): Map<string, Uint8Array> {
  const written = new Map<string, Uint8Array>();
  const out: Output = {
    pathOf: (name) => name,
    has: (name) => written.has(name),
    // A portfolio may be opened on another system.
    replace: (name, contents) => void written.set(name.replaceAll("\\", "/"), Buffer.from(contents)),
    warn,
  };
  writePlans(out, portfolio, solution, sources, settings.reading.start);
  out.replace(SCHEDULE_NAME, scheduleFileOf(portfolio, solution, sources));
  const diary = formatDiaryFile(portfolio, solution.projects);
  if (diary !== undefined) out.replace(DIARY_FILE, diary);
  out.replace(REGISTER_NAME, formatRegister(portfolio, settings));
  out.replace(SETTINGS_NAME, formatSettings(settings));
  return written;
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
