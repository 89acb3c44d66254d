import { Command } from "commander";
import type { FileCounts } from "../../formats/import/draft.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { TaskListLayout } from "../../formats/sheets/headers/layout.ts";
import { describeCalendar, rowsOf } from "../../run/inspection.ts";
import { printWarning } from "../../run/standard-error.ts";
import { addReadingOptions, FILES_HELP, type ReadingFlags, readOptionsOf } from "../options/reading.ts";
import { formatTable, left, right } from "../output/table.ts";
import { describeColumns } from "../output/task-list-columns.ts";
import { paragraphs, print, printJson } from "../output/terminal.ts";

export function inspectCommand(): Command {
  const command = new Command("inspect")
    .description("show what Entente understands of the files: columns, projects, links, resources and overloads")
    .argument("<file...>", FILES_HELP)
    .option("--activities", "also list each activity, at its dates with unlimited resources")
    .option("--json", "print JSON instead of the tables")
    .addHelpText("after", "\nExample:\n  entente inspect site-a.xlsx site-b.xml site-c.xer")
    .action(inspect);
  return addReadingOptions(command);
}

function inspect(paths: string[], flags: ReadingFlags & { activities?: boolean; json?: boolean }): void {
  const counts: FileCounts[] = [];
  const warnings: string[] = [];
  const notes: string[] = [];
  const layouts: TaskListLayout[] = [];
  const portfolio = readPortfolio(paths, {
    ...readOptionsOf(flags),
    partial: true,
    keepNegotiated: true,
    everyName: true,
    onCounts: (each) => counts.push(each),
    onLayout: (layout) => layouts.push(layout),
    onNotes: (all) => notes.push(...all),
    onWarning: (text) => {
      warnings.push(text);
      printWarning(text);
    },
  });
  const files = counts.map(({ at, ...rest }) => ({ file: at.file, ...rest }));
  const { projects, resources, activities } = rowsOf(portfolio);
  const { calendar } = portfolio;
  if (flags.json) {
    const taskLists = layouts.map(({ file, sheet, headerLine, columns }) => ({ file, sheet, headerLine, columns }));
    printJson({
      files,
      taskLists,
      calendar,
      projects,
      resources,
      ...(flags.activities && { activities }),
      warnings,
      notes,
    });
    return;
  }
  const overloaded = resources.filter(({ overloadedSlots }) => overloadedSlots > 0).length;
  const resourceRows = resources.map(({ varies, projects, ...row }) => ({
    ...row,
    capacity: varies ? `up to ${row.capacity}` : String(row.capacity),
    projects: projects.length,
  }));
  const sections = [
    tableOf(files),
    ...layouts.map(describeColumns),
    calendar && describeCalendar(calendar),
    tableOf(projects),
    flags.activities && tableOf(activities),
    tableOf(resourceRows),
    notes.map((note) => `note: ${note}`).join("\n"),
    `With every activity at its earliest, ${overloaded === 1 ? "1 resource is" : `${overloaded} resources are`} overloaded.`,
  ];
  print(paragraphs(...sections));
}

/** The fields' names, as words, head the columns. */
function tableOf<Row extends Record<string, string | number | undefined>>(rows: readonly Row[]): string {
  const columns = Object.keys(rows[0] ?? {}).map((key) => {
    const title = key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    return (rows.some((row) => typeof row[key] === "number") ? right : left)(title, (row: Row) => row[key]);
  });
  return formatTable(rows, columns);
}
