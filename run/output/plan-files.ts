// `--format`: each project's schedule as a file for its planner's own tool.

import { formatMspdi } from "../../formats/mspdi/write/writer.ts";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { formatCsv, formatXlsx } from "../../formats/sheets/write/writer.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { OFFICE_WEEK } from "../../model/time/calendar/calendar.ts";
import { dayOf, dayText, weekdayOf } from "../../model/time/calendar/dates.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { prepareOriginalFiles, uniqueName } from "./original-files.ts";
import type { Output } from "./output-folder.ts";

const WRITERS = {
  csv: { extension: "csv", format: formatCsv },
  xlsx: { extension: "xlsx", format: formatXlsx },
  mspdi: { extension: "xml", format: formatMspdi },
} as const;
export type PlanFormat = "original" | keyof typeof WRITERS;
export const PLAN_FORMATS = ["original", ...Object.keys(WRITERS)] as [PlanFormat, ...PlanFormat[]];

const SHARED_FILE = "shared.yaml";
const LONGEST_NAME = 60;

export interface PlanFileOptions {
  readonly start?: string;
  readonly sources?: readonly SourceFile[];
}

/** Tries the names at once, so that a clash with an input costs no search. Gives the function that writes the files. */
export function preparePlanFiles(
  out: Output,
  formats: readonly PlanFormat[],
  portfolio: Portfolio,
  { start, sources = [] }: PlanFileOptions = {},
): (current: Portfolio, schedule: Schedule) => void {
  const taken = new Set<string>();
  const writers = formats.flatMap((format) => (format === "original" ? [] : WRITERS[format]));
  const files = portfolio.projects.flatMap(({ id }) => {
    const stem = uniqueName(safeNameOf(id), taken);
    return writers.map(({ extension, format }) => ({ id, format, name: `${stem}.${extension}` }));
  });
  const writeOriginals = formats.includes("original") ? prepareOriginalFiles(out, sources, portfolio) : undefined;
  if (files.length === 0 && writeOriginals === undefined) return () => {};
  for (const { name } of files) for (const each of [name, SHARED_FILE]) out.pathOf(each);
  const today = dayOf(Date.now() / 60_000);
  const calendar = {
    ...(portfolio.calendar ?? OFFICE_WEEK),
    start: portfolio.calendar?.start ?? start ?? dayText(today + 8 - weekdayOf(today)),
  };
  if ((portfolio.calendar?.start ?? start) === undefined)
    out.warn(
      `the portfolio has no dates, so those in the projects' files count from next Monday, ${calendar.start}; --start sets the day`,
    );
  const timeline = new Timeline(calendar);
  return (current, result) => {
    const { resources: shared, projects } = current;
    if (files.length > 0) out.replace(SHARED_FILE, formatResourcesFile(shared, calendar));
    for (const { id, name, format } of files) {
      const project = projects.find((each) => each.id === id);
      const schedule = result.projects.find((each) => each.id === id);
      const { shareable } = sources.flatMap((source) => source.projects).find((each) => each.id === id) ?? {};
      if (project && schedule?.accepted) out.replace(name, format({ project, schedule, shared, timeline, shareable }));
      else if (out.has(name)) out.warn(`${out.pathOf(name)} is that of an earlier run`);
    }
    writeOriginals?.(current, result, timeline);
  };
}

/** A name that any file system takes. */
export function safeNameOf(id: string): string {
  const plain = [...id.replace(/[^\p{L}\p{M}\p{N} ._-]/gu, "_")].slice(0, LONGEST_NAME).join("");
  return plain.replace(/^(?=[ .-]|(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, "_");
}
