import { Notes } from "../../formats/import/dated/notes.ts";
import type { PlanFile } from "../../formats/import/dated/plan.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatScheduleFile } from "../../formats/results/schedule-writer.ts";
import type { TaskListLayout } from "../../formats/sheets/headers/layout.ts";
import { readSheets } from "../../formats/sheets/reader.ts";
import { readDelimited } from "../../formats/sheets/tables/delimited.ts";
import { readWorkbook } from "../../formats/sheets/tables/workbook.ts";
import { solve } from "./solve.ts";

/** Reads CSV text or a workbook as far as the dated plan. `tasks` are the first project's, with its summaries. */
export function readSheet(contents: string | Buffer, options: ReadOptions = {}) {
  const tables =
    typeof contents === "string"
      ? [readDelimited({ path: "plan", text: contents }, options)]
      : readWorkbook("plan", contents);
  const [notes, layouts, warnings]: [Notes, TaskListLayout[], string[]] = [new Notes(), [], []];
  const plan: PlanFile = readSheets("plan", tables, { ...options, onLayout: (layout) => layouts.push(layout) }, notes);
  notes.report({ onWarning: (text) => warnings.push(text), onNotes() {} });
  const all = plan.projects[0]!.tasks;
  const names = new Map(all.map(({ id, name }) => [id, name ?? id]));
  const tasks = all.map((task) => ({
    ...task,
    under: names.get(task.parent!),
    after: task.links.map(({ predecessor }) => names.get(predecessor)),
    needs: Object.fromEntries(task.assignments.map(({ resource, units }) => [resource.name, units])),
  }));
  const meanings = layouts[0]!.columns.map(({ meaning }) => meaning ?? "-").join(" ");
  return { plan, tasks, meanings, warnings: warnings.join("\n") };
}

/** Solves the files, and gives each task's first and last day by its name, as schedule.json has them. */
export async function solvedDays(
  paths: readonly string[],
  options: ReadOptions = {},
): Promise<Record<string, string[]>> {
  const portfolio = readPortfolio(paths, options);
  const solution = await solve(portfolio, { rounds: 2 });
  const provenance = { mechanism: "envelope", objective: "delay", bus: "memory", seed: 1, rounds: 2 };
  const { projects } = JSON.parse(formatScheduleFile(portfolio, solution, solution.metrics, provenance));
  const activities: Record<string, string>[] = projects.flatMap(
    (project: { activities: unknown[] }) => project.activities,
  );
  return Object.fromEntries(
    activities.map(({ id, name = id, startDate, finishDate }) => [name, [startDate, finishDate]]),
  );
}
