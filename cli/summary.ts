import { datesOf } from "../model/calendar.ts";
import type { Metrics } from "../model/metrics.ts";
import type { Portfolio } from "../model/portfolio.ts";
import type { Schedule } from "../model/schedule.ts";
import { delayOf } from "../model/terms.ts";
import { printable } from "../model/text.ts";
import { formatTable } from "./table.ts";
import { formatNumber } from "./terminal.ts";

/** A table of the projects, then the figures of the whole. */
export function formatSummary(portfolio: Portfolio, schedule: Schedule, metrics: Metrics): string {
  const dateOf = portfolio.calendar && datesOf(portfolio.calendar);
  const rows = portfolio.projects.flatMap((project) => {
    const result = schedule.projects.find(({ id }) => id === project.id);
    return result === undefined ? [] : { ...project, ...result };
  });
  const table = formatTable(rows, [
    { title: "project", align: "left", cell: ({ id }) => id },
    { title: "name", align: "left", cell: ({ name }) => name },
    { title: "release", align: "right", cell: ({ release }) => release },
    { title: "due", align: "right", cell: ({ due }) => due },
    { title: "finish", align: "right", cell: ({ finish }) => finish ?? "rejected" },
    { title: "delay", align: "right", cell: (row) => (row.finish === null ? "" : delayOf(row, row.finish)) },
    {
      title: "last day",
      align: "left",
      cell: ({ finish, release }) => (finish === null ? undefined : dateOf?.(Math.max(release, finish - 1))),
    },
  ]);
  const notes = rows.flatMap(({ id, reason }) =>
    reason === undefined ? [] : printable(`${id} was rejected: ${reason}.`),
  );
  return [table, notes.join("\n"), formatMetrics(portfolio, metrics)].filter(Boolean).join("\n\n");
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
