// The history of the negotiation: its cost, its bids, and the tables that its mechanism has given.
import { areaY, dot, line, rectY, ruleY } from "@observablehq/plot";
import type { SearchHistory } from "../../monitor/report/data.ts";
import { chart, costChart, timeScale } from "../components/charts.ts";
import { el, empty, guarded } from "../components/dom.ts";
import { colourAt, MUTED } from "../components/palette.ts";
import type { Context } from "./context.ts";

type Rows = Context["schedule"]["tables"][string];

const MOST_NAMED = 12;
const MOODS = ["content", "hopeful", "watchful", "discontent"];
const PERCENT = { label: "%", percent: true };

const keyOf = (labels: readonly string[]) => labels.map((label, index) => [label, colourAt(index)] as const);
const endsOf = (rows: Rows) =>
  [
    rows.reduce((slot, { from }) => Math.min(slot, Number(from)), Infinity),
    rows.reduce((slot, { to }) => Math.max(slot, Number(to)), 0),
  ] as const;

/** By the name of the table. */
const PLOTS: Readonly<Record<string, (rows: Rows, context: Context) => HTMLElement[]>> = {
  prices: (rows, { axis, resourceName }) => {
    const ids = [...new Set(rows.map(({ resource }) => String(resource)))];
    const steps = rows.flatMap((row) => [row, { ...row, from: row.to }]);
    const stroke = ({ resource }: Rows[number]) => colourAt(ids.indexOf(String(resource)));
    return [
      chart("Prices of the shared resources", {
        x: timeScale(axis, ...endsOf(rows)),
        y: { label: `for a unit and ${axis.length(1)}` },
        marks: [line(steps, { x: "from", y: "price", z: "resource", stroke, strokeWidth: 2 }), ruleY([0])],
        key: keyOf(ids.slice(0, MOST_NAMED).map(resourceName)),
      }),
    ];
  },
  rounds: (rows) => {
    const x = { label: "round" };
    const curve = (y: string, index: number) => line(rows, { x: "round", y, stroke: colourAt(index), strokeWidth: 2 });
    const key = keyOf(["best plan", "dual value"]);
    return [
      chart("Best plan and dual value", { x, y: { label: "cost" }, marks: ["cost", "dual"].map(curve), key }),
      chart("Duality gap", { x, y: PERCENT, marks: [curve("gap", 0), ruleY([0])] }),
    ];
  },
  stages: (rows) => {
    const x = { label: "stage" };
    const shares = rows.flatMap((row) =>
      MOODS.map((mood, index) => ({ stage: row.stage, share: row[mood], colour: colourAt(index) })),
    );
    const moods = areaY(shares, { x: "stage", y: "share", fill: "colour", curve: "step" });
    const costs = line(rows, { x: "stage", y: "total", stroke: colourAt(0) });
    return [
      chart("Moods of the agents", { x, y: PERCENT, marks: [moods], key: keyOf(MOODS) }),
      chart("Cost of each stage", { x, y: { label: "cost" }, marks: [costs] }),
    ];
  },
  bids: (rows, { axis }) => {
    const x = timeScale(axis, ...endsOf(rows));
    const bars = (y: string, fill: string) => rectY(rows, { x1: "from", x2: "to", y, fill });
    const winning = rows.filter(({ won }) => won);
    const prices = dot(winning, { x: ({ from, to }) => (from + to) / 2, y: "winning price", fill: colourAt(0), r: 3 });
    return [
      chart("Bids for activities", {
        x,
        y: { label: "bids" },
        marks: [bars("bids", MUTED), bars("won", colourAt(0)), ruleY([0])],
        key: [...keyOf(["won"]), ["lost", MUTED]],
      }),
      chart("Mean winning price", { x, y: { label: "price" }, marks: [prices, ruleY([0])] }),
    ];
  },
};

function costChartOf(costs: SearchHistory["costs"], { calendar, objective }: Context["schedule"]): HTMLElement {
  if (calendar === undefined || objective !== "delay") return costChart(costs);
  const inDays = costs.map((each) => ({ ...each, cost: each.cost / calendar.slotsPerDay }));
  return costChart(inDays, "weighted days, with missed deadlines and moves");
}

export function negotiation(context: Context): HTMLElement {
  const { history, schedule, axis, colourOf, projectName } = context;
  const { costs = [], bids = [] } = history ?? {};
  const bidChart = () => {
    const title = ({ project, finish }: (typeof bids)[number]) =>
      `${projectName(project)}\nfinish ${axis.closing(finish)}`;
    const finishes = bids.map(({ finish }) => finish);
    const y = timeScale(axis, Math.min(...finishes), Math.max(...finishes) + 1, 6);
    const fill = ({ project }: (typeof bids)[number]) => colourOf(project);
    const marks = [dot(bids, { x: "seconds", y: "finish", fill, r: 3.5, fillOpacity: 0.8, title, tip: true })];
    const ids = [...new Set(bids.map(({ project }) => project))].slice(0, MOST_NAMED);
    const key = ids.map((id) => [projectName(id), colourOf(id)] as const);
    const x = { label: "seconds", zero: true, ticks: 6 };
    return chart("Finish offered in each logged bid", { marginLeft: 64, inset: 8, x, y, marks, key });
  };
  const charts = [
    ...(costs.length > 0 ? [guarded(() => costChartOf(costs, schedule))] : []),
    ...Object.entries(PLOTS).flatMap(([name, draw]) =>
      schedule.tables[name]?.length ? draw(schedule.tables[name], context) : [],
    ),
    ...(bids.length > 0 ? [guarded(bidChart)] : []),
  ];
  return charts.length > 0
    ? el("div", { class: "charts" }, ...charts)
    : empty("There is no message log beside this schedule, so the history of the negotiation is not shown.");
}
