import type { Metrics } from "../../model/metrics.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { Project } from "../../model/project.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule.ts";
import { delayOf } from "../../model/terms.ts";
import { counted, printable } from "../../model/text.ts";
import { Timeline } from "../../model/timeline.ts";
import { describeFigures, describeTables, type MechanismResults } from "./mechanism-results.ts";
import { formatTable } from "./table.ts";
import { formatNumber } from "./terminal.ts";

const MOST_NAMED = 3;

/** A table of the projects, then the figures of the whole. */
export function formatSummary(
  portfolio: Portfolio,
  schedule: Schedule & MechanismResults & { metrics: Metrics },
): string {
  const { metrics } = schedule;
  const timeline = Timeline.of(portfolio.calendar);
  const rows = portfolio.projects.flatMap((project) => {
    const result = schedule.projects.find(({ id }) => id === project.id);
    return result === undefined
      ? []
      : { ...project, ...result, missed: describeMissed(project, result), due: result.due ?? project.due };
  });
  const table = formatTable(rows, [
    { title: "project", align: "left", cell: ({ id }) => id },
    { title: "name", align: "left", cell: ({ name }) => name },
    { title: "release", align: "right", cell: ({ release }) => release },
    { title: "due", align: "right", cell: ({ due }) => due },
    { title: "alone", align: "right", cell: ({ finishAlone }) => finishAlone },
    { title: "finish", align: "right", cell: (row) => row.finish ?? answerOf(row) },
    { title: "delay", align: "right", cell: (row) => (row.finish === null ? "" : delayOf(row, row.finish)) },
    { title: "moved", align: "right", cell: ({ moved }) => moved?.length },
    {
      title: "last day",
      align: "left",
      cell: ({ finish, release }) => (finish === null ? undefined : timeline?.dateOf(Math.max(release, finish - 1))),
    },
    ...[...new Set(rows.flatMap(({ costs = {} }) => Object.keys(costs)))].map((kind) => ({
      title: kind,
      align: "right" as const,
      cell: ({ costs }: ProjectSchedule) => formatNumber(costs?.[kind] ?? 0),
    })),
  ]);
  const notes = rows
    .flatMap((row) => [...describeConflicts(row).map((text) => `${text}.`), noteOn(row) ?? [], row.missed].flat())
    .map(printable);
  const totals = [formatMetrics(portfolio, metrics), ...describeFigures(schedule)].join("   ");
  return [table, notes.join("\n"), ...describeTables(schedule), totals].filter(Boolean).join("\n\n");
}

function describeConflicts({ id, conflicts = [] }: ProjectSchedule): string[] {
  return conflicts.map(
    ({ activity, resource, began }) =>
      `${activity} of ${id}, begun in slot ${began}, has lost ${resource} and starts again`,
  );
}

function describeMissed({ id, activities }: Project, schedule: ProjectSchedule): string[] {
  const dues = new Map(activities.map((activity) => [activity.id, activity.done === 1 ? undefined : activity.due]));
  const late = schedule.activities.flatMap(({ id, name, finish }) => {
    const delay = finish - (dues.get(id) ?? finish);
    return delay > 0 ? `${name ?? id} (by ${counted(delay, "slot")})` : [];
  });
  const more = late.length > MOST_NAMED ? ` and ${late.length - MOST_NAMED} more` : "";
  return late.length === 0 ? [] : [`${id} misses the deadline of ${late.slice(0, MOST_NAMED).join(", ")}${more}.`];
}

function answerOf({ accepted, provisional, withdrawn }: ProjectSchedule): string {
  return withdrawn ? "withdrawn" : `${accepted ? "accepted" : "rejected"}${provisional ? " for now" : ""}`;
}

/** The answers that are new in a revision, and its conflicts. */
export function describeChanges(before: Schedule | undefined, { projects }: Schedule): string[] {
  return projects.flatMap((project) => {
    const old = before?.projects.find(({ id }) => id === project.id);
    const isNew =
      old === undefined
        ? before !== undefined || answerOf(project) !== "accepted"
        : answerOf(old) !== answerOf(project);
    return [...(isNew ? [`${project.id} ${answerOf(project)}`] : []), ...describeConflicts(project)];
  });
}

/** Why a project is rejected or late. schedule.json has the whole list of periods. */
function noteOn({
  id,
  reason,
  withdrawn,
  due,
  finish,
  finishAlone,
  waitedUntil,
  heldUpBy = [],
}: ProjectSchedule & { due: number }) {
  if (reason !== undefined) return `${id} is ${withdrawn ? "out" : "rejected"}: ${reason}.`;
  if (finish === null || finishAlone === undefined || finish <= due || finish === finishAlone) return undefined;
  const causes = heldUpBy.slice(0, MOST_NAMED).map(({ resource, periods }) => {
    const longest = periods.toSorted((a, b) => b.to - b.from - (a.to - a.from)).slice(0, MOST_NAMED);
    const ranges = longest
      .sort((a, b) => a.from - b.from)
      .map(({ from, to }) => (to - from > 1 ? `${from}-${to - 1}` : from));
    return `${resource} (${ranges.join(", ")}${periods.length > longest.length ? ", ..." : ""})`;
  });
  if (waitedUntil !== undefined) causes.unshift(`the projects that it follows (until ${waitedUntil})`);
  if (causes.length === 0) return undefined;
  return `${id} finishes ${counted(finish - finishAlone, "slot")} later than alone. It waited for ${causes.join(", ")}.`;
}

function formatMetrics(
  { projects }: Portfolio,
  { apd, tms, dpd, delayCost, resourceCost, totalValue }: Metrics,
): string {
  const weighted = projects.some(({ weight, delayCost }) => weight !== 1 || delayCost !== "linear");
  return [
    `APD ${apd.toFixed(2)}`,
    `TMS ${tms}`,
    `DPD ${dpd.toFixed(2)}`,
    ...(weighted ? [`delay cost ${formatNumber(delayCost)}`] : []),
    ...(resourceCost > 0 ? [`resource cost ${formatNumber(resourceCost)}`] : []),
    ...(projects.some(({ value }) => value !== undefined) ? [`total value ${formatNumber(totalValue)}`] : []),
  ].join("   ");
}
