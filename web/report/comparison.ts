// comparison.html of `entente bench`.
import { barX, dot, ruleX, text } from "@observablehq/plot";
import type { ComparisonData } from "../../monitor/report/data.ts";
import { chart } from "../components/charts.ts";
import { el, empty, guarded, masthead, pageData, section, table } from "../components/dom.ts";
import { colourAt, INK } from "../components/palette.ts";

const { methods, rows, notes } = pageData<ComparisonData>();
const points = rows.flatMap(({ label, delays }) =>
  delays.flatMap((delay, index) => (typeof delay === "number" ? { label, delay, method: methods[index] } : [])),
);
const color = { domain: methods, range: methods.map((_, index) => colourAt(index)) };
const widthOf = (labels: readonly string[]) => Math.min(220, 24 + 7 * Math.max(...labels.map(({ length }) => length)));
const x = { label: "mean delay (APD)", grid: true, zero: true };

function overall() {
  const all = points.filter(({ label }) => label === "all").sort((a, b) => a.delay - b.delay);
  if (all.length === 0) return empty("No method has a result for every instance yet.");
  return chart("All instances", {
    width: 1200,
    height: 60 + 30 * all.length,
    marginLeft: widthOf(methods),
    marginRight: 60,
    color,
    x,
    y: { label: null, grid: false, ticks: undefined, domain: all.map(({ method }) => method) },
    marks: [
      barX(all, { x: "delay", y: "method", fill: "method" }),
      text(all, {
        x: "delay",
        y: "method",
        text: ({ delay }) => delay.toFixed(2),
        dx: 6,
        textAnchor: "start",
        fill: INK,
      }),
      ruleX([0]),
    ],
  });
}

function bySubset() {
  const labels = rows.map(({ label }) => label);
  if (points.length === 0) return undefined;
  return chart("By subset", {
    width: 1200,
    height: 60 + 26 * rows.length,
    marginLeft: widthOf(labels),
    color,
    x: { ...x, type: "sqrt", label: `${x.label}, square-root scale` },
    symbol: { domain: methods, legend: true },
    y: { label: null, ticks: undefined, domain: labels },
    marks: [
      dot(points, { x: "delay", y: "label", stroke: "method", symbol: "method", r: 5, strokeWidth: 2, tip: true }),
    ],
  });
}

const cells = rows.map(({ label, instances, delays }) => [
  label,
  instances,
  ...delays.map((delay) => delay?.toFixed(2)),
]);
document.body.append(
  masthead("Mechanisms compared", "Mean project delay; lower is better", []),
  el(
    "main",
    {},
    section(
      "chart",
      "Comparison",
      "A method is shown only where it has a result for every instance of the row.",
      guarded(overall),
      guarded(bySubset),
    ),
    section(
      "table",
      "Figures",
      notes.join(". "),
      table(["Subset", "Instances#", ...methods.map((method) => `${method}#`)], cells),
    ),
  ),
);
