import { counted, printable } from "../../base/text.ts";
import { bookingsOf, placeProjects } from "../../model/capacity/usage.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { formatDelayCost, formatMoney } from "../../model/schedule/costs.ts";
import { describeUnsharing, unsharingIn, usesOf } from "../../model/schedule/headline.ts";
import type { Metrics } from "../../model/schedule/metrics.ts";
import { OwnDates } from "../../model/schedule/own-dates.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
import { firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import { formatAccounts } from "./accounts.ts";
import { describeFigures, describeTables, type MechanismResults } from "./mechanism-results.ts";
import { answerOf, describeConflicts, describeMissed, explainFinish } from "./project-notes.ts";
import { formatTable, left, right } from "./table.ts";
import { formatNumber, paragraphs } from "./terminal.ts";

type Row = ReturnType<typeof rowsOf>[number];

/** What must not be overlooked, a table of the projects, then the figures of the whole. */
export function formatSummary(
  portfolio: Portfolio,
  schedule: Schedule & MechanismResults & { metrics: Metrics; accounts?: readonly SiteAccount[] },
): string {
  const { metrics, accounts } = schedule;
  const format = new SlotFormat(portfolio.calendar);
  const hasDates = format.timeline !== undefined;
  const rows = rowsOf(portfolio, schedule);
  const finishOf = ({ calendar }: Row, slot: number, time?: string) =>
    time === undefined ? format.finish(slot) : calendar.finishText(time);
  const lastOf = (row: Row) => (row.finish === null ? undefined : finishOf(row, row.finish, row.dates.finishTime));
  const isReplan = rows.some(({ moved }) => moved);
  const table = formatTable(rows, [
    left("project", ({ id }) => id),
    left("name", ({ name }) => name),
    right("agreed weight", ({ agreed }) => agreed?.weight),
    right("release", ({ project }) => format.start(firstSlotOf(project))),
    right("due", (row) => finishOf(row, row.due, row.dueTime)),
    right("alone", (row) =>
      row.finishAlone === undefined
        ? undefined
        : row.finishAlone === row.finish
          ? lastOf(row)
          : finishOf(row, row.finishAlone),
    ),
    right("finish", (row) => lastOf(row) ?? answerOf(row)),
    right("delay", ({ delay, calendar }) => (delay === undefined ? "" : hasDates ? calendar.length(delay) : delay)),
    right("baseline", (row) => (isReplan ? describeBaseline(row, lastOf(row)) : undefined)),
    right("moved", ({ moved }) => moved?.length),
    ...[...new Set(rows.flatMap(({ costs = {} }) => Object.keys(costs)))].map((kind) =>
      right(kind, ({ costs }: ProjectSchedule) => formatNumber(costs?.[kind] ?? 0)),
    ),
  ]);
  const resource = (id: string) => portfolio.resources.find((each) => each.id === id)?.name ?? id;
  const holders = hasDates ? holdersIn(portfolio, schedule) : undefined;
  const notes = rows.flatMap((row) => [
    ...describeConflicts(row, format).map((text) => `${text}.`),
    ...explainFinish(row, format, row.calendar, {
      resource,
      holders: (id, from, to) => holders?.(id, from, to).filter((each) => each !== row.id) ?? [],
    }),
  ]);
  const totals = [
    ...(hasDates
      ? describeDelays(
          rows,
          rows.flatMap((row) => lastOf(row) ?? []),
        )
      : describeBenchmark(metrics)),
    ...describeCosts(portfolio, metrics, rows),
    ...describeFigures(schedule, hasDates),
  ];
  return paragraphs(
    headlineOf(portfolio, schedule).join("\n"),
    table,
    notes.map(printable).join("\n"),
    accounts && `${formatAccounts(accounts)} A delay of ${format.length(1)} at priority 1 costs 1.`,
    ...describeTables(schedule),
    printable(totals.join("   ")),
  );
}

export function headlineOf(portfolio: Portfolio, schedule: Schedule): string[] {
  const missed = rowsOf(portfolio, schedule).flatMap((row) => describeMissed(row.project, row, row.dates));
  return [...describeUnsharing(unsharingIn(usesOf(portfolio))), ...missed].map(printable);
}

/** A row's `delay` is in its own days. */
function rowsOf(portfolio: Portfolio, schedule: Schedule) {
  return portfolio.projects.flatMap((project) => {
    const result = schedule.projects.find(({ id }) => id === project.id);
    if (result === undefined) return [];
    const dates = new OwnDates(portfolio, project, result);
    const [due, dueTime, calendar] = [result.due ?? project.due, dates.dueTime, dates.calendarOf()];
    const delay =
      result.finish === null ? undefined : calendar.delay({ due, dueTime }, result.finish, dates.finishTime);
    return { ...project, ...result, project, dates, calendar, due, dueTime, delay };
  });
}

function describeBaseline({ baseline, finish, calendar }: Row, finishText: string | undefined): string | undefined {
  if (baseline === undefined || finish === null || finishText === undefined) return undefined;
  const { finishDate } = baseline;
  const shift = calendar.shift(finishDate ?? baseline.finish, finishDate ? finishText.slice(0, 10) : finish, "finish");
  return `${finishDate ?? baseline.finish} (${shift ? `now ${shift}` : "kept"})`;
}

/** Gives the ids of the projects that book a shared resource in the slots `[from, to)`. */
function holdersIn(portfolio: Portfolio, schedule: Schedule) {
  const shared = new Set(portfolio.resources);
  const all = shared.size > 0 ? bookingsOf(portfolio, placeProjects(portfolio, schedule)) : [];
  const bookings = new Map([...all].flatMap(([resource, own]) => (shared.has(resource) ? [[resource.id, own]] : [])));
  return (resource: string, from: number, to: number) => [
    ...new Set(bookings.get(resource)?.flatMap((each) => (each.from < to && each.to > from ? each.project.id : []))),
  ];
}

function describeDelays(rows: readonly Row[], finishes: readonly string[]): string[] {
  const delays = rows.flatMap(({ delay }) => delay ?? []);
  const [first] = rows;
  if (first === undefined || delays.length === 0) return [];
  const mean = delays.reduce((sum, delay) => sum + delay) / delays.length;
  return [`average delay ${first.calendar.length(mean)}`, `last finish ${finishes.toSorted().at(-1)?.slice(0, 10)}`];
}

const describeBenchmark = ({ apd, tms, dpd }: Metrics) => [
  `APD ${apd.toFixed(2)}`,
  `TMS ${tms}`,
  `DPD ${dpd.toFixed(2)}`,
];

function describeCosts({ calendar, currency, projects }: Portfolio, metrics: Metrics, rows: readonly Row[]): string[] {
  const { delayCost, resourceCost, totalValue, moves, moveCost } = metrics;
  const isWeighted = rows.some(({ agreed, weight, delayCost }) => agreed || weight !== 1 || delayCost !== "linear");
  const money = (amount: number) => (calendar || currency ? formatMoney(amount, currency) : formatNumber(amount));
  return [
    isWeighted && `delay cost ${calendar ? formatDelayCost(delayCost, calendar) : formatNumber(delayCost)}`,
    resourceCost > 0 && `resource cost ${money(resourceCost)}`,
    moves !== undefined && `${counted(moves, "move")} of units${moveCost ? ` for ${money(moveCost)}` : ""}`,
    projects.some(({ value }) => value !== undefined) && `total value ${formatNumber(totalValue)}`,
  ].filter((text) => text !== false);
}
