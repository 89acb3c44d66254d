import { counted, printable } from "../../base/text.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { delayOf } from "../../model/plan/terms.ts";
import { describeUnsharing, unsharingIn, usesOf } from "../../model/schedule/headline.ts";
import type { Metrics } from "../../model/schedule/metrics.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
import { dayOf, dayText } from "../../model/time/calendar/dates.ts";
import { firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import { formatAccounts } from "./accounts.ts";
import { describeFigures, describeTables, type MechanismResults } from "./mechanism-results.ts";
import { answerOf, describeConflicts, describeMissed, explainFinish } from "./project-notes.ts";
import { formatTable, left, right } from "./table.ts";
import { formatNumber, paragraphs } from "./terminal.ts";

/** What must not be overlooked, a table of the projects, then the figures of the whole. */
export function formatSummary(
  portfolio: Portfolio,
  schedule: Schedule & MechanismResults & { metrics: Metrics; accounts?: readonly SiteAccount[] },
): string {
  const { metrics, accounts } = schedule;
  const format = new SlotFormat(portfolio.calendar);
  const rows = portfolio.projects.flatMap((project) => {
    const result = schedule.projects.find(({ id }) => id === project.id);
    return result === undefined ? [] : { ...project, ...result, project, due: result.due ?? project.due };
  });
  const table = formatTable(rows, [
    left("project", ({ id }) => id),
    left("name", ({ name }) => name),
    right("agreed weight", ({ agreed }) => agreed?.weight),
    right("release", ({ project }) => format.start(firstSlotOf(project))),
    right("due", ({ due }) => format.finish(due)),
    right("alone", ({ finishAlone }) => (finishAlone === undefined ? undefined : format.finish(finishAlone))),
    right("finish", (row) => (row.finish === null ? answerOf(row) : finishOf(row, row.finish, format))),
    right("delay", (row) => (row.finish === null ? "" : format.lengthCell(delayOf(row, row.finish)))),
    right("moved", ({ moved }) => moved?.length),
    ...[...new Set(rows.flatMap(({ costs = {} }) => Object.keys(costs)))].map((kind) =>
      right(kind, ({ costs }: ProjectSchedule) => formatNumber(costs?.[kind] ?? 0)),
    ),
  ]);
  const resourceNameOf = (id: string) => portfolio.resources.find((each) => each.id === id)?.name ?? id;
  const notes = rows.flatMap((row) => [
    ...describeConflicts(row, format).map((text) => `${text}.`),
    ...explainFinish(row, format, resourceNameOf),
  ]);
  const totals = [formatMetrics(portfolio, metrics, format, schedule), ...describeFigures(schedule)].join("   ");
  return paragraphs(
    headlineOf(portfolio, schedule).join("\n"),
    table,
    notes.map(printable).join("\n"),
    accounts && formatAccounts(accounts),
    ...describeTables(schedule),
    totals,
  );
}

export function headlineOf(portfolio: Portfolio, schedule: Schedule): string[] {
  const format = new SlotFormat(portfolio.calendar);
  const missed = portfolio.projects.flatMap((project) => {
    const result = schedule.projects.find(({ id }) => id === project.id);
    return result === undefined ? [] : describeMissed(project, result, format);
  });
  return [...describeUnsharing(unsharingIn(usesOf(portfolio))), ...missed].map(printable);
}

/** A project with a calendar of its own can finish on a day that has no slot. */
function finishOf({ activities }: ProjectSchedule, finish: number, format: SlotFormat): string {
  const last = activities.reduce((moment, { times }) => Math.max(moment, times?.finish ?? -Infinity), -Infinity);
  return last === -Infinity ? format.finish(finish) : dayText(dayOf(last - 1));
}

function formatMetrics(
  { projects }: Portfolio,
  { apd, tms, dpd, delayCost, resourceCost, totalValue, moves, moveCost }: Metrics,
  format: SlotFormat,
  schedule: Schedule,
): string {
  const weighted =
    schedule.projects.some(({ agreed }) => agreed) ||
    projects.some(({ weight, delayCost }) => weight !== 1 || delayCost !== "linear");
  const finishes = schedule.projects.flatMap((each) =>
    each.finish === null ? [] : finishOf(each, each.finish, format),
  );
  const inDays = [`average delay ${format.length(apd)} (APD ${apd.toFixed(2)})`];
  if (finishes.length > 0) inDays.push(`last finish ${finishes.sort().at(-1)}`);
  return [
    ...(format.timeline ? inDays : [`APD ${apd.toFixed(2)}`, `TMS ${tms}`, `DPD ${dpd.toFixed(2)}`]),
    ...(weighted ? [`delay cost ${formatNumber(delayCost)}`] : []),
    ...(resourceCost > 0 ? [`resource cost ${formatNumber(resourceCost)}`] : []),
    ...(moves === undefined
      ? []
      : [`${counted(moves, "move")} of units${moveCost ? ` for ${formatNumber(moveCost)}` : ""}`]),
    ...(projects.some(({ value }) => value !== undefined) ? [`total value ${formatNumber(totalValue)}`] : []),
  ].join("   ");
}
