// The history of the negotiation: its cost, its bids, and the tables that its mechanism has given.
import { areaY, dot, line, rectY, ruleY } from "@observablehq/plot";
import { chart, costChart, timeScale } from "../components/charts.ts";
import { el, empty, guarded } from "../components/dom.ts";
import { colourAt, legend, MUTED } from "../components/palette.ts";
import type { Context } from "./context.ts";

type Rows = Context["schedule"]["tables"][string];

const MOST_NAMED = 12;
const MOODS = ["content", "hopeful", "watchful", "discontent"];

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
    const marks = [
      line(steps, {
        x: "from",
        y: "price",
        z: "resource",
        stroke: ({ resource }) => colourAt(ids.indexOf(resource)),
        strokeWidth: 2,
      }),
      ruleY([0]),
    ];
    const names = legend(ids.slice(0, MOST_NAMED).map((id, index) => [resourceName(id), colourAt(index)]));
    return [
      chart(
        "Prices of the shared resources",
        { x: timeScale(axis, ...endsOf(rows)), y: { label: "for a unit and slot" }, marks },
        names,
      ),
    ];
  },
  rounds: (rows) => [
    chart(
      "Best plan and dual value",
      {
        x: { label: "round" },
        y: { label: "cost" },
        marks: ["cost", "dual"].map((y, index) =>
          line(rows, { x: "round", y, stroke: colourAt(index), strokeWidth: 2 }),
        ),
      },
      legend([
        ["best plan", colourAt(0)],
        ["dual value", colourAt(1)],
      ]),
    ),
    chart("Duality gap", {
      x: { label: "round" },
      y: { label: "%", percent: true },
      marks: [line(rows, { x: "round", y: "gap", stroke: colourAt(0), strokeWidth: 2 }), ruleY([0])],
    }),
  ],
  stages: (rows) => {
    const shares = rows.flatMap((row) =>
      MOODS.map((mood, index) => ({ stage: row.stage, share: row[mood], colour: colourAt(index) })),
    );
    return [
      chart(
        "Moods of the agents",
        {
          x: { label: "stage" },
          y: { label: "%", percent: true },
          marks: [areaY(shares, { x: "stage", y: "share", fill: "colour", curve: "step" })],
        },
        legend(MOODS.map((mood, index) => [mood, colourAt(index)])),
      ),
      chart("Cost of each stage", {
        x: { label: "stage" },
        y: { label: "cost" },
        marks: [line(rows, { x: "stage", y: "total", stroke: colourAt(0) })],
      }),
    ];
  },
  bids: (rows, { axis }) => {
    const x = timeScale(axis, ...endsOf(rows));
    const bars = [
      rectY(rows, { x1: "from", x2: "to", y: "bids", fill: MUTED }),
      rectY(rows, { x1: "from", x2: "to", y: "won", fill: colourAt(0) }),
      ruleY([0]),
    ];
    const prices = dot(
      rows.filter(({ won }) => won),
      { x: ({ from, to }) => (from + to) / 2, y: "winning price", fill: colourAt(0), r: 3 },
    );
    return [
      chart(
        "Bids for activities",
        { x, y: { label: "bids" }, marks: bars },
        legend([
          ["won", colourAt(0)],
          ["lost", MUTED],
        ]),
      ),
      chart("Mean winning price", { x, y: { label: "price" }, marks: [prices, ruleY([0])] }),
    ];
  },
};

export function negotiation(context: Context): HTMLElement {
  const { history, schedule, axis, colourOf, projectName } = context;
  const { costs = [], bids = [] } = history ?? {};
  const bidChart = () => {
    const title = ({ project, finish }: (typeof bids)[number]) =>
      `${projectName(project)}\nfinish ${axis.closing(finish)}`;
    const finishes = bids.map(({ finish }) => finish);
    const y = timeScale(axis, Math.min(...finishes), Math.max(...finishes) + 1, 6);
    const marks = [
      dot(bids, {
        x: "seconds",
        y: "finish",
        fill: ({ project }) => colourOf(project),
        r: 3.5,
        fillOpacity: 0.8,
        title,
        tip: true,
      }),
    ];
    const ids = [...new Set(bids.map(({ project }) => project))].slice(0, MOST_NAMED);
    return chart(
      "Finish offered in each logged bid",
      { marginLeft: 64, inset: 8, x: { label: "seconds", zero: true, ticks: 6 }, y, marks },
      legend(ids.map((id) => [projectName(id), colourOf(id)])),
    );
  };
  const charts = [
    ...(costs.length > 0 ? [guarded(() => costChart(costs))] : []),
    ...Object.entries(PLOTS).flatMap(([name, draw]) =>
      schedule.tables[name]?.length ? draw(schedule.tables[name], context) : [],
    ),
    ...(bids.length > 0 ? [guarded(bidChart)] : []),
  ];
  return charts.length > 0
    ? el("div", { class: "charts" }, ...charts)
    : empty("There is no message log beside this schedule, so the history of the negotiation is not shown.");
}
