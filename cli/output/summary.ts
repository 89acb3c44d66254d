import { printable } from "../../base/text.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { delayOf } from "../../model/plan/terms.ts";
import type { Metrics } from "../../model/schedule/metrics.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
import { dayOf, dayText } from "../../model/time/calendar/dates.ts";
import { firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import { formatAccounts } from "./accounts.ts";
import { describeFigures, describeTables, type MechanismResults } from "./mechanism-results.ts";
import { answerOf, describeConflicts, describeMissed, explainFinish } from "./project-notes.ts";
import { formatTable } from "./table.ts";
import { formatNumber } from "./terminal.ts";

/** A table of the projects, then the figures of the whole. */
export function formatSummary(
  portfolio: Portfolio,
  schedule: Schedule & MechanismResults & { metrics: Metrics; accounts?: readonly SiteAccount[] },
): string {
  const { metrics, accounts } = schedule;
  const format = new SlotFormat(portfolio.calendar);
  const rows = portfolio.projects.flatMap((project) => {
    const result = schedule.projects.find(({ id }) => id === project.id);
    return result === undefined
      ? []
      : {
          ...project,
          ...result,
          project,
          missed: describeMissed(project, result, format),
          due: result.due ?? project.due,
        };
  });
  const table = formatTable(rows, [
    { title: "project", align: "left", cell: ({ id }) => id },
    { title: "name", align: "left", cell: ({ name }) => name },
    { title: "agreed weight", align: "right", cell: ({ agreed }) => agreed?.weight },
    { title: "release", align: "right", cell: ({ project }) => format.start(firstSlotOf(project)) },
    { title: "due", align: "right", cell: ({ due }) => format.finish(due) },
    {
      title: "alone",
      align: "right",
      cell: ({ finishAlone }) => (finishAlone === undefined ? undefined : format.finish(finishAlone)),
    },
    {
      title: "finish",
      align: "right",
      cell: (row) => (row.finish === null ? answerOf(row) : finishOf(row, row.finish, format)),
    },
    {
      title: "delay",
      align: "right",
      cell: (row) => (row.finish === null ? "" : format.lengthCell(delayOf(row, row.finish))),
    },
    { title: "moved", align: "right", cell: ({ moved }) => moved?.length },
    ...[...new Set(rows.flatMap(({ costs = {} }) => Object.keys(costs)))].map((kind) => ({
      title: kind,
      align: "right" as const,
      cell: ({ costs }: ProjectSchedule) => formatNumber(costs?.[kind] ?? 0),
    })),
  ]);
  const notes = rows
    .flatMap((row) =>
      [
        ...describeConflicts(row, format).map((text) => `${text}.`),
        explainFinish(row, format, (id) => portfolio.resources.find((each) => each.id === id)?.name ?? id) ?? [],
        row.missed,
      ].flat(),
    )
    .map(printable);
  const totals = [formatMetrics(portfolio, metrics, format, schedule), ...describeFigures(schedule)].join("   ");
  return [table, notes.join("\n"), accounts && formatAccounts(accounts), ...describeTables(schedule), totals]
    .filter(Boolean)
    .join("\n\n");
}

/** A project that keeps its own time can finish on a day that has no slot. */
function finishOf({ activities }: ProjectSchedule, finish: number, format: SlotFormat): string {
  const last = activities.reduce((moment, { times }) => Math.max(moment, times?.finish ?? -Infinity), -Infinity);
  return last === -Infinity ? format.finish(finish) : dayText(dayOf(last - 1));
}

function formatMetrics(
  { projects }: Portfolio,
  { apd, tms, dpd, delayCost, resourceCost, totalValue }: Metrics,
  format: SlotFormat,
  schedule: Schedule,
): string {
  const weighted =
    schedule.projects.some(({ agreed }) => agreed) ||
    projects.some(({ weight, delayCost }) => weight !== 1 || delayCost !== "linear");
  const finishes = schedule.projects.flatMap((each) =>
    each.finish === null ? [] : finishOf(each, each.finish, format),
  );
  const inDays = [
    `average delay ${format.length(apd)} (APD ${apd.toFixed(2)})`,
    ...finishes
      .sort()
      .slice(-1)
      .map((date) => `last finish ${date}`),
  ];
  return [
    ...(format.timeline ? inDays : [`APD ${apd.toFixed(2)}`, `TMS ${tms}`, `DPD ${dpd.toFixed(2)}`]),
    ...(weighted ? [`delay cost ${formatNumber(delayCost)}`] : []),
    ...(resourceCost > 0 ? [`resource cost ${formatNumber(resourceCost)}`] : []),
    ...(projects.some(({ value }) => value !== undefined) ? [`total value ${formatNumber(totalValue)}`] : []),
  ].join("   ");
}
