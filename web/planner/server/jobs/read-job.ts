// Reads the planner's files. A file with a fault is left out, and the others are read again without it.

import { InputError } from "../../../../base/errors.ts";
import { counted } from "../../../../base/text.ts";
import type { FileCounts } from "../../../../formats/import/draft.ts";
import { QuestionError } from "../../../../formats/import/question.ts";
import type { ReadOptions } from "../../../../formats/import/read-options.ts";
import { parseScheduleFile } from "../../../../formats/results/schedule-reader.ts";
import type { Column } from "../../../../formats/sheets/columns/column.ts";
import type { TextFile } from "../../../../formats/text/text-file.ts";
import type { Portfolio } from "../../../../model/plan/portfolio.ts";
import { withBaselineDues } from "../../../../model/schedule/baseline.ts";
import { inCalendar } from "../../../../model/schedule/in-calendar.ts";
import { SlotFormat } from "../../../../model/time/slots/slot-format.ts";
import type { ColumnView, FileView, Reading, TaskView } from "../../state.ts";
import { type Inputs, readInputs, SETTINGS_NAME, withOnlyFiles } from "../inputs.ts";
import { viewOf } from "./portfolio-view.ts";
import { projectChangesOf } from "./project-changes.ts";

export interface ReadOutcome {
  readonly reading: Reading;
  readonly tasks: readonly TaskView[];
  readonly dataDate?: string;
}

interface ReadInput {
  readonly inputs: Inputs;
  /** That of the standing revision. */
  readonly schedule?: TextFile;
  /** Those of the standing revision, if its files or its projects were others. */
  readonly before?: Inputs;
}

export function readJob({ inputs, schedule, before }: ReadInput): ReadOutcome {
  const standing = schedule && parseScheduleFile(schedule);
  const names = withOnlyFiles(inputs, () => true).settings.files.map(({ name }) => name);
  // A warning is plain text, which begins with the name of its file.
  const fileOf = (message: string) =>
    names.filter((name) => message.startsWith(`${name}: `)).sort((a, b) => b.length - a.length)[0];
  const leftOut = new Map<string, FileView>();
  for (;;) {
    const attempt = tryReading(
      withOnlyFiles(inputs, (name) => !leftOut.has(name)),
      standing,
    );
    const { portfolio, error } = attempt;
    const about = (name: string, messages: readonly string[]) =>
      messages.filter((message) => fileOf(message) === name).map((message) => message.slice(name.length + 2));
    const fileViewOf = (name: string): FileView => ({
      name,
      summary: attempt.summaries.get(name),
      warnings: about(name, attempt.warnings),
      notes: about(name, attempt.notes),
      tables: [...(attempt.tables.get(name) ?? [])].map(([sheet, columns]) => ({ sheet, columns })),
    });
    const isFault = error !== undefined && error.problem === undefined && !(error instanceof QuestionError);
    if (isFault && names.includes(error.file) && !leftOut.has(error.file)) {
      leftOut.set(error.file, { ...fileViewOf(error.file), error: error.detail });
      continue;
    }
    const withoutName = (message: string) => message.replace(`${SETTINGS_NAME}: `, "");
    const { tasks = [], view } = portfolio
      ? viewOf(withBaselineDues(portfolio, standing && inCalendar(standing, portfolio.calendar)))
      : {};
    const earlier = portfolio && before && tryReading(before, standing).portfolio;
    const reading = {
      files: names.map((name) => leftOut.get(name) ?? fileViewOf(name)),
      portfolio: view,
      changes: earlier && projectChangesOf(earlier, portfolio),
      problem: error && problemViewOf(error),
      warnings: attempt.warnings.filter((warning) => fileOf(warning) === undefined).map(withoutName),
    };
    const { reportedUntil, calendar } = portfolio ?? {};
    return { reading, tasks, dataDate: reportedUntil ? new SlotFormat(calendar).start(reportedUntil) : undefined };
  }
}

function problemViewOf(error: InputError): Reading["problem"] {
  if (error instanceof QuestionError) return { message: "answer the questions first", questions: error.questions };
  const { problem, file, detail, message } = error;
  if (problem === undefined) return { message: file === SETTINGS_NAME ? detail : message };
  return problem.code === "no project" ? undefined : { message: problem.summary, resource: problem.resource };
}

function tryReading(inputs: Inputs, standing: ReadOptions["standing"]) {
  const found = {
    warnings: [] as string[],
    notes: [] as string[],
    summaries: new Map<string, string>(),
    tables: new Map<string, Map<string | undefined, ColumnView[]>>(),
    portfolio: undefined as Portfolio | undefined,
    error: undefined as InputError | undefined,
  };
  try {
    found.portfolio = readInputs(inputs, {
      standing,
      onWarning: (warning) => found.warnings.push(warning),
      onNotes: (notes) => found.notes.push(...notes),
      onCounts: (counts) => found.summaries.set(counts.at.file, summaryOf(counts)),
      onColumns: ({ file, sheet }, columns, doubtful) =>
        found.tables.set(file, new Map(found.tables.get(file)).set(sheet, columnViewsOf(columns, doubtful))),
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.error = error;
  }
  return found;
}

function summaryOf({ format, projects, tasks, links, resources }: FileCounts): string {
  const counts = projects === 0 ? [] : [counted(tasks, "task"), counted(links, "link")];
  return [format, ...(projects > 1 ? [`${projects} projects`] : []), ...counts, counted(resources, "resource")].join(
    " · ",
  );
}

/** Without the empty columns, Entente's own marks, and the days or weeks of a painted chart. */
function columnViewsOf(columns: readonly Column[], doubtful: readonly Column[]): ColumnView[] {
  return columns
    .filter(
      ({ meaning, isEmpty, source }) =>
        meaning !== "period" && meaning !== "marker" && (!isEmpty || source === "option"),
    )
    .map((column) => ({
      header: column.title,
      label: column.label,
      examples: [...new Set(column.values)].slice(0, 3).map((text) => text.slice(0, 40)),
      meaning: column.meaning,
      reason: column.source === "option" ? "your choice" : column.reason,
      isAmbiguous: doubtful.includes(column),
    }));
}
