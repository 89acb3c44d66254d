// Entente's dates with unlimited resources beside those that a planner's tool stored in the file.
// The stored dates are taken from the text here, apart from the readers.

import { readFileSync } from "node:fs";
import { QuestionError } from "../../formats/import/question.ts";
import type { Decisions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { overviewOf } from "../../model/schedule/overview.ts";
import { dayOf } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";

interface Stored {
  readonly project?: string;
  readonly id: string;
  readonly start?: string;
  readonly finish?: string;
}

export interface DateComparison {
  /** The unfinished tasks that take time and have stored dates. */
  readonly tasks: number;
  /** Those whose first or last day differs. `isExplained` if a warning names the task with a cause. */
  readonly differing: readonly { readonly project: string; readonly id: string; readonly isExplained: boolean }[];
}

/** For an XER file or MS Project XML. Saves of one job are compared one at a time. */
export function compareWithStoredDates(path: string): DateComparison {
  try {
    return compare(path, {});
  } catch (error) {
    if (!(error instanceof QuestionError)) throw error;
    const saves = error.questions.flatMap(({ choices }) => choices).filter(({ decisions }) => decisions.leaveOut);
    const results = saves.map(({ decisions }) => compare(path, decisions));
    return {
      tasks: results.reduce((sum, { tasks }) => sum + tasks, 0),
      differing: results.flatMap(({ differing }) => differing),
    };
  }
}

function compare(path: string, decisions: Decisions): DateComparison {
  const warnings: string[] = [];
  const portfolio = readPortfolio([path], { ...decisions, everyName: true, onWarning: (text) => warnings.push(text) });
  const explained = warnings.filter((warning) => warning.includes("dates differ")).join();
  const text = readFileSync(path, "latin1");
  const stored = text.startsWith("ERMHDR") ? storedInXer(text) : storedInXml(text);
  const momentOf = (written: string) => Date.parse(`${written.replace(" ", "T")}Z`) / 60_000;
  const timeline = Timeline.of(portfolio.calendar)!;
  const results = overviewOf(portfolio).projects.flatMap(({ project, schedule }) => {
    const datings = datingsOf(timeline, project, schedule.activities);
    const own = stored.filter(
      (each) => (portfolio.projects.length === 1 && !decisions.leaveOut) || each.project === project.id,
    );
    const clock = clockOf(project);
    const byId = new Map(own.map((each) => [each.id, each]));
    return project.activities.flatMap(({ id, done, modes }) => {
      const { start, finish } = byId.get(id) ?? {};
      const dating = datings.get(id)!;
      if (!start || !finish || done === 1 || dating.start === dating.finish) return [];
      // After a start-to-finish link, MS Project writes a finish as the next working morning, which is the same time.
      const nextMorning = clock.calendarInTool(modes[0], timeline).nextStart(dating.finish);
      const isEqual =
        dating.firstDay === dayOf(momentOf(start)) &&
        (dating.lastDay === dayOf(momentOf(finish) - 1) || momentOf(finish) === nextMorning);
      const isExplained = explained.includes(`(${id})`) || explained.includes(`(${project.id}, ${id})`);
      return { project: project.id, id, isEqual, isExplained };
    });
  });
  return { tasks: results.length, differing: results.filter(({ isEqual }) => !isEqual) };
}

function storedInXer(text: string): Stored[] {
  const rowsOf = (table: string) => {
    const lines = text.replaceAll("\r", "").split(`%T\t${table}\n`)[1]!.split("\n%T")[0]!.split("\n");
    const [fields, ...rows] = lines.map((line) => line.split("\t"));
    return rows.map((cells) => Object.fromEntries(fields!.map((field, index) => [field, cells[index]?.trim()])));
  };
  const projects = new Map(rowsOf("PROJECT").map((row) => [row.proj_id, row.proj_short_name]));
  return rowsOf("TASK").map((row) => ({
    ...{ project: projects.get(row.proj_id), id: row.task_code ?? "" },
    ...{ start: row.act_start_date || row.early_start_date, finish: row.early_end_date },
  }));
}

function storedInXml(text: string): Stored[] {
  return [...text.matchAll(/<Task>.*?<\/Task>/gs)].map(([task]) => {
    const field = (name: string) => new RegExp(`<${name}>([^<]+)`).exec(task)?.[1];
    return { id: field("UID") ?? "", start: field("Start"), finish: field("Finish") };
  });
}
