// The figures at the top of the report.

import { formatDelayCost, formatMoney } from "../../model/schedule/costs.ts";
import { ownDelayOf } from "../../monitor/report/own-calendar.ts";
import { type Figure, figures, formatNumber } from "../components/dom.ts";
import type { Context } from "./context.ts";

export function headline(context: Context): HTMLElement {
  const { schedule, axis, span } = context;
  const { projects, calendar, currency, metrics = {} } = schedule;
  const accepted = projects.filter((project) => project.accepted);
  const delays = accepted.map((project) => ownDelayOf(schedule, project));
  const lastDate = accepted
    .flatMap(({ finishDate }) => finishDate ?? [])
    .sort()
    .at(-1);
  const { utilisation, delayCost, resourceCost, moves, moveCost } = metrics;
  const items: Figure[] = [
    [
      "On time",
      `${delays.filter((delay) => delay === 0).length} of ${accepted.length}`,
      accepted.length < projects.length ? `${projects.length - accepted.length} not accepted` : undefined,
    ],
  ];
  const [first] = accepted;
  if (first !== undefined)
    items.push(
      ["Mean delay", context.calendarOf(first).length(delays.reduce((sum, delay) => sum + delay) / delays.length)],
      [
        "Last finish",
        axis.closing(span[1], lastDate),
        axis.hasDates ? undefined : `after ${axis.length(span[1] - span[0])}`,
      ],
    );
  if (utilisation) items.push(["Shared resources", `${Math.round(100 * utilisation)}%`, "booked"]);
  if (delayCost) items.push(costFigure("Delay cost", formatDelayCost(delayCost, calendar)));
  if (resourceCost) items.push(costFigure("Resource cost", `${formatMoney(resourceCost, currency)}, for time in use`));
  if (typeof moves === "number")
    items.push(["Moves of units", moves, moveCost ? `for ${formatMoney(moveCost, currency)}` : undefined]);
  return figures([...items, ...searchFigures(context)]);
}

/** The unit stands under the amount. */
function costFigure(label: string, cost: string): Figure {
  const [amount, ...unit] = cost.split(" ");
  return [label, amount, unit.join(" ")];
}

/** A plan with dates is told only that no better one exists. */
function searchFigures({ schedule: { figures: own = {} }, axis }: Context): Figure[] {
  const { optimal, objective, bound, ...others } = own;
  const hasBound = optimal !== undefined && objective !== undefined && bound !== undefined;
  const rest = Object.entries(hasBound ? others : own).map(
    ([name, value]): Figure => [
      name,
      /gap|share|AUGRV/.test(name) ? `${formatNumber(100 * value)}%` : formatNumber(value),
    ],
  );
  if (axis.hasDates) return optimal ? [["Search", "complete", "no better plan exists"]] : [];
  if (!hasBound) return rest;
  return [
    ["Objective", formatNumber(objective), optimal ? "proven optimal" : `lower bound ${formatNumber(bound)}`],
    ...rest,
  ];
}
