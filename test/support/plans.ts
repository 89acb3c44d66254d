import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { sheetJs } from "../../formats/libraries.ts";
import { type Element, formatXml } from "../../formats/mspdi/write/xml.ts";
import { typeOfLink } from "../../model/plan/link.ts";
import { overviewOf } from "../../model/schedule/overview.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { folderWith, ROOT } from "./files.ts";
import { solvedDays } from "./sheets.ts";

export const PLANNERS = readdirSync(join(ROOT, "examples/planners")).map((name) =>
  join(ROOT, "examples/planners", name),
);

/** Reads files by name and contents. `tasks` are the first project's, each at its earliest. */
export function readPlans(files: Record<string, string | Uint8Array>, options: ReadOptions = {}) {
  const folder = folderWith(files);
  const warnings: string[] = [];
  const paths = Object.keys(files).map((name) => join(folder, name));
  const portfolio = readPortfolio(paths, { ...options, onWarning: (text) => warnings.push(text) });
  const project = portfolio.projects[0]!;
  const scales = new Map([...portfolio.resources, ...project.resources].map(({ id, scale }) => [id, scale]));
  const tasks = overviewOf(portfolio).projects[0]!.placements.map(
    ({ activity, mode, scheduled: { start, finish } }) => ({
      ...{ ...activity, start, finish, duration: mode!.duration },
      after: activity.links.map(
        (link) => `${link.predecessor} ${typeOfLink(link)} ${clockOf(project).slotsOfLag(link)}`,
      ),
      needs: Object.fromEntries(mode!.demands.map(({ resource, units }) => [resource, units / scales.get(resource)!])),
    }),
  );
  return { portfolio, project, tasks, warnings: warnings.join("\n") };
}

/** Solves files by name and contents, and gives each task's first and last day by its name, without the year. */
export async function solvePlans(files: Record<string, string>, options: ReadOptions = {}) {
  const folder = folderWith(files);
  const paths = Object.keys(files).map((name) => join(folder, name));
  const days = Object.entries(await solvedDays(paths, options));
  return Object.fromEntries(days.map(([name, each]) => [name, each.map((day) => day.slice(5))]));
}

export function workbookOf(sheets: Record<string, unknown[][]>, bookType: "xlsx" | "xls" | "ods" = "xlsx"): Buffer {
  const { utils, write } = sheetJs();
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: "buffer", bookType });
}

/** A project that starts on Monday 2027-03-01. A task's UID is its position, and its `days` have 8 hours. */
export function mspdiOf(tasks: readonly (Element & { days?: number })[], rest: Element = {}): string {
  const Task = tasks.map(({ days = 1, ...task }, index) => ({
    UID: index + 1,
    Name: `t${index + 1}`,
    OutlineLevel: 1,
    Duration: `PT${days * 8}H0M0S`,
    ...task,
  }));
  return formatXml("Project", "http://schemas.microsoft.com/project", {
    SaveVersion: 14,
    StartDate: "2027-03-01T08:00:00",
    Tasks: { Task },
    ...rest,
  });
}

export function xerOf(tables: Record<string, readonly Record<string, string | number>[]>): string {
  const lines = Object.entries(tables).flatMap(([name, rows]) => {
    const fields = [...new Set(rows.flatMap(Object.keys))];
    return [["%T", name], ["%F", ...fields], ...rows.map((row) => ["%R", ...fields.map((field) => row[field] ?? "")])];
  });
  return `ERMHDR\t20.12\r\n${lines.map((cells) => `${cells.join("\t")}\r\n`).join("")}%E\r\n`;
}
