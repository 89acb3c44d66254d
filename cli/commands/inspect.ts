import { Command } from "commander";
import { jsonOf } from "../../deploy/settings.ts";
import { describeSlot } from "../../formats/dated/slot-converter.ts";
import type { FileCounts } from "../../formats/draft.ts";
import { readPortfolio } from "../../formats/read-portfolio.ts";
import type { TaskListLayout } from "../../formats/sheets/layout.ts";
import { formatShifts } from "../../formats/text/shift-text.ts";
import { type Calendar, OFFICE_HOURS } from "../../model/calendar.ts";
import { dayText } from "../../model/dates.ts";
import { datingsOf } from "../../model/dating.ts";
import { overviewOf } from "../../model/overview.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { counted } from "../../model/text.ts";
import { Timeline } from "../../model/timeline.ts";
import { addReadingOptions, FILES_HELP, type ReadingFlags, readOptionsOf } from "../options/reading.ts";
import { type Column, formatTable } from "../output/table.ts";
import { describeColumns } from "../output/task-list-columns.ts";
import { printWarning } from "../output/terminal.ts";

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
    process.stdout.write(
      jsonOf({
        version: 1,
        files,
        taskLists: layouts.map(({ file, sheet, headerLine, columns }) => ({ file, sheet, headerLine, columns })),
        calendar,
        projects,
        resources,
        activities: flags.activities ? activities : undefined,
        warnings,
        notes,
      }),
    );
    return;
  }
  const overloaded = resources.filter(({ overloadedSlots }) => overloadedSlots > 0).length;
  const sections = [
    tableOf(files),
    ...layouts.map(describeColumns),
    calendar && describeCalendar(calendar),
    tableOf(projects),
    flags.activities && tableOf(activities),
    tableOf(
      resources.map(({ varies, projects, ...row }) => ({
        ...row,
        capacity: varies ? `up to ${row.capacity}` : String(row.capacity),
        projects: projects.length,
      })),
    ),
    notes.map((note) => `note: ${note}`).join("\n"),
    `With every activity at its earliest, ${overloaded === 1 ? "1 resource is" : `${overloaded} resources are`} overloaded.`,
  ];
  process.stdout.write(`${sections.filter(Boolean).join("\n\n")}\n`);
}

function rowsOf(portfolio: Portfolio) {
  const overview = overviewOf(portfolio);
  const timeline = Timeline.of(portfolio.calendar);
  const daysOf = (start: number, finish: number, release: number) => {
    const last = Math.max(release, finish - 1);
    return { firstDay: timeline?.dateOf(Math.min(start, last)), lastDay: timeline?.dateOf(last) };
  };
  const exact = new Map(
    overview.projects.map(({ project, schedule }) => [
      project.id,
      timeline && project.time && datingsOf(timeline, project, schedule.activities),
    ]),
  );
  /** For a project that keeps its own time: the days of one activity, or of all. */
  const exactDaysOf = (project: string, id?: string) => {
    const datings = exact.get(project);
    const all = id === undefined ? [...(datings?.values() ?? [])] : [datings?.get(id) ?? []].flat();
    if (all.length === 0) return undefined;
    return {
      firstDay: dayText(all.reduce((day, { firstDay }) => Math.min(day, firstDay), Infinity)),
      lastDay: dayText(all.reduce((day, { lastDay }) => Math.max(day, lastDay), -Infinity)),
    };
  };
  return {
    projects: overview.projects.map(({ project: { id, name, activities, groups, release, due }, finish }) => ({
      project: id,
      name,
      activities: activities.length,
      groups: groups.length,
      links: activities.reduce((sum, { links }) => sum + links.length, 0),
      release,
      finish,
      due,
      ...(exactDaysOf(id) ?? daysOf(release, finish, release)),
    })),
    activities: overview.projects.flatMap(({ project, placements }) =>
      placements.map(({ activity: { id, name, links }, mode, scheduled: { start, finish } }) => ({
        project: project.id,
        activity: id,
        name,
        start,
        finish,
        ...(exactDaysOf(project.id, id) ?? daysOf(start, finish, project.release)),
        after: links
          .filter(({ implied }) => !implied)
          .map(
            ({ predecessor, type, lag }) =>
              `${predecessor}${type === "FS" && !lag ? "" : ` ${type}`}${lag > 0 ? "+" : ""}${lag || ""}`,
          )
          .join(", "),
        needs: mode?.demands.map(({ resource }) => resource).join(", "),
      })),
    ),
    resources: overview.resources.map(({ id, owner, projects, capacity, varies, peak, overloads: all }) => ({
      resource: id,
      scope: owner === undefined ? "shared" : `local to ${owner}`,
      projects,
      capacity,
      varies,
      peak,
      overloadedSlots: all.reduce((sum, { from, to }) => sum + to - from, 0),
      firstOverload: all[0] && (timeline?.dateOf(all[0].from) ?? all[0].from),
    })),
  };
}

/** The fields' names, as words, head the columns. */
function tableOf<Row extends Record<string, string | number | undefined>>(rows: readonly Row[]): string {
  const columns = Object.keys(rows[0] ?? {}).map(
    (key): Column<Row> => ({
      title: key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
      align: rows.some((row) => typeof row[key] === "number") ? "right" : "left",
      cell: (row) => row[key],
    }),
  );
  return rows.length === 0 ? "" : formatTable(rows, columns);
}

function describeCalendar(calendar: Calendar): string {
  const { start, workingDays, holidays, hours = OFFICE_HOURS } = calendar;
  const days = workingDays.map((day) => ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day - 1]).join(" ");
  const dates = `From ${start}, work is on ${days}, ${formatShifts(hours)}, with ${counted(holidays.length, "holiday")}.`;
  return `A slot is ${describeSlot(calendar)}. ${start === undefined ? "There are no dates." : dates}`;
}
