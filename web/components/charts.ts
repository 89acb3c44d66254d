// The charts that the report and the live page share. They are SVG, so they print sharply and scale with the page.
import { areaY, dot, line, type PlotOptions, plot, pointerX, rect, ruleY, tip } from "@observablehq/plot";
import { outagesOf, usualCapacityOf } from "../../model/capacity/outages.ts";
import { areaWithin, type Profile, periodsOf } from "../../model/capacity/profile.ts";
import type { SearchHistory } from "../../monitor/report/data.ts";
import { el, formatNumber } from "./dom.ts";
import { colourAt, INK, legend } from "./palette.ts";
import type { TimeAxis } from "./time-axis.ts";

/** A longer horizon is averaged over runs of slots. */
const MOST_STEPS = 500;

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
const tickText = (value: number | string) => (typeof value === "number" ? COMPACT.format(value) : value);

interface ChartOptions extends PlotOptions {
  /** What the colours stand for. */
  readonly key?: Parameters<typeof legend>[0];
}

export function chart(title: string, { key, ...options }: ChartOptions): HTMLElement {
  const y = { grid: true, ticks: 5, tickFormat: tickText, ...options.y };
  const svg = plot({
    width: 600,
    height: 210,
    marginLeft: 50,
    marginRight: 28,
    marginTop: 24,
    marginBottom: 34,
    style: "font:12px system-ui,sans-serif",
    ...options,
    y,
  });
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", title);
  // Plot labels its groups of marks, which a screen reader should not read out.
  for (const group of svg.children) group.setAttribute("aria-hidden", "true");
  return el("figure", {}, el("figcaption", {}, title), svg, key && legend(key));
}

export function timeScale(axis: TimeAxis, from: number, to: number, count = 8): PlotOptions["x"] {
  const ticks = axis.ticks(from, to, count);
  return {
    domain: [from, to],
    ticks: [...ticks.keys()],
    tickFormat: (slot: number) => ticks.get(slot) ?? "",
    label: axis.title,
  };
}

export interface Use {
  readonly label: string;
  readonly colour: string;
  readonly profile: Profile;
}

/** Each project's use, stacked under the capacity. Profiles count in `parts` of a unit. */
export function usageChart(
  title: string,
  { capacity, parts }: { capacity: Profile; parts: number },
  uses: readonly Use[],
  axis: TimeAxis,
  [from, to]: readonly [number, number],
): HTMLElement {
  const width = Math.ceil((to - from) / MOST_STEPS);
  const count = Math.ceil((to - from) / width);
  const stepsOf = (profile: Profile) => {
    const steps = new Array<number>(count).fill(0);
    for (const period of periodsOf(profile)) {
      for (let slot = Math.max(from, period.from); period.value !== 0 && slot < Math.min(period.to, to); ) {
        const index = Math.floor((slot - from) / width);
        const [start, end] = [from + index * width, Math.min(to, from + (index + 1) * width)];
        const next = Math.min(period.to, end);
        steps[index] = (steps[index] ?? 0) + (period.value * (next - slot)) / (end - start) / parts;
        slot = next;
      }
    }
    return [...steps, steps.at(-1) ?? 0];
  };
  const slots = Array.from({ length: count + 1 }, (_, index) => Math.min(to, from + index * width));
  const limits = stepsOf(capacity);
  let tops = slots.map(() => 0);
  const layers = uses.map(({ label, colour, profile }) => {
    const [own, floors] = [stepsOf(profile), tops];
    tops = floors.map((floor, index) => floor + (own[index] ?? 0));
    return { label, own, mark: areaY(slots, { x: slots, y1: floors, y2: tops, fill: colour, curve: "step-after" }) };
  });
  const describe = (slot: number, index: number) =>
    [
      `${axis.period(slot, slot + width)}: ${formatNumber(tops[index] ?? 0)} of ${formatNumber(limits[index] ?? 0)}`,
      ...layers.flatMap(({ label, own }) => (own[index] ? `${label}: ${formatNumber(own[index])}` : [])).slice(0, 10),
    ].join("\n");
  const offered = areaWithin(capacity, from, to);
  const share = offered && uses.reduce((sum, { profile }) => sum + areaWithin(profile, from, to), 0) / offered;
  return chart(`${title} · ${Math.round(100 * share)}% booked`, {
    height: 180,
    x: timeScale(axis, from, to),
    y: {
      label: width > 1 ? `units, mean of ${axis.length(width)}` : "units",
      domain: [0, Math.max(usualCapacityOf(capacity) / parts, ...limits, ...tops) || 1],
      ticks: 4,
    },
    marks: [
      // An outage keeps its exact place, however short it is.
      rect(
        outagesOf(capacity).filter((each) => each.from < to && each.to > from),
        {
          x1: (each) => Math.max(from, each.from),
          x2: (each) => Math.min(to, each.to),
          y1: ({ value }) => value / parts,
          y2: usualCapacityOf(capacity) / parts,
          fill: "#fdecea",
          stroke: "#e8b4b0",
        },
      ),
      ...layers.map(({ mark }) => mark),
      line(slots, { x: slots, y: limits, curve: "step-after", stroke: INK, strokeWidth: 1.5, strokeDasharray: "5 3" }),
      ruleY([0]),
      tip(slots.slice(0, -1), pointerX({ x: (slot: number) => slot + width / 2, y: tops, title: describe })),
    ],
  });
}

export function costChart(costs: SearchHistory["costs"], unit = "cost"): HTMLElement {
  const title = ({ stage, rounds, cost }: SearchHistory["costs"][number]) =>
    `cost ${formatNumber(cost)}\n${stage}, round ${rounds}`;
  return chart("Cost of the best plan so far", {
    x: { label: "seconds", zero: true, ticks: 6 },
    y: { label: unit, nice: true, zero: costs.every(({ cost }) => cost === costs[0]?.cost) },
    marks: [
      line(costs, { x: "seconds", y: "cost", curve: "step-after", stroke: colourAt(0), strokeWidth: 2 }),
      dot(costs.slice(-1), { x: "seconds", y: "cost", fill: colourAt(0), r: 4 }),
      tip(costs, pointerX({ x: "seconds", y: "cost", title })),
    ],
  });
}
