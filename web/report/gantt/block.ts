// A run of rows over its own backdrop of days off, lines and arrows. The screen draws the blocks in view, and paper one a page.
import { el, fill, svg } from "../../components/dom.ts";
import type { Context } from "../context.ts";
import type { Column } from "./columns.ts";
import { ARROW_KINDS, kindOf, pathsOf, type ShownArrow } from "./links.ts";
import type { Row } from "./outline.ts";
import { drawRow } from "./row.ts";
import { ROW_PIXELS, type View } from "./scale/view.ts";

/** So many fit a page in landscape, under the section's title and key. */
export const BLOCK_ROWS = 22;

/** All that is shown, whether or not it is scrolled into view. */
export interface Sheet {
  readonly context: Context;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly arrows: readonly ShownArrow[];
  readonly view: View;
}

export class Block {
  readonly element: HTMLElement;
  readonly rows: ReadonlyMap<Row, HTMLElement>;
  private readonly first: number;
  private readonly pointed = svg("g", { class: "pointed" });
  private readonly arrows: readonly ShownArrow[];

  constructor(
    private readonly sheet: Sheet,
    number: number,
  ) {
    const { context, columns, view } = sheet;
    const first = number * BLOCK_ROWS;
    const rows = sheet.rows.slice(first, first + BLOCK_ROWS);
    const height = rows.length * ROW_PIXELS;
    this.first = first;
    this.rows = new Map(rows.map((row) => [row, drawRow(row, context.colourOf(row.project.id), columns, view)]));
    this.arrows = sheet.arrows.filter(
      ({ sourceIndex: a, targetIndex: b }) => Math.max(a, b) >= first && Math.min(a, b) < first + BLOCK_ROWS,
    );
    const backdrop = svg(
      "svg",
      { viewBox: `0 0 ${view.width} ${height}`, preserveAspectRatio: "none", "aria-hidden": "true" },
      ...calendarPaths(rows, sheet),
      ...ARROW_KINDS.map((kind) =>
        svg("g", { class: kind }, ...this.pathsOf(this.arrows.filter((arrow) => kindOf(arrow) === kind))),
      ),
      this.pointed,
    );
    this.element = el("div", { class: "block", role: "none" }, backdrop, ...this.rows.values());
  }

  /** Brings out the arrows of one row. */
  pointAt(row: Row | undefined): void {
    const own = this.arrows.filter(({ arrow }) => arrow.source === row || arrow.target === row);
    if (own.length > 0 || this.pointed.hasChildNodes()) fill(this.pointed, this.pathsOf(own));
  }

  select(row: Row | undefined): void {
    for (const [each, element] of this.rows) element.setAttribute("aria-selected", String(each === row));
  }

  private pathsOf(arrows: readonly ShownArrow[]): SVGElement[] {
    const paths = arrows.map((arrow) => pathsOf(arrow, this.sheet.view, this.first));
    return paths.length === 0
      ? []
      : (["line", "head"] as const).map((part) =>
          svg("path", { class: part, d: paths.map((each) => each[part]).join("") }),
        );
  }
}

/** Each project has its own days off and its own data date. */
function calendarPaths(rows: readonly Row[], { view, context }: Sheet): SVGElement[] {
  const paths = { "days-off": "", grid: "", "data-date": "", now: "" };
  for (const project of new Set(rows.map((row) => row.project))) {
    const top = rows.findIndex((row) => row.project === project) * ROW_PIXELS;
    const bottom = (rows.findLastIndex((row) => row.project === project) + 1) * ROW_PIXELS;
    for (const [from, to] of view.shadesOf(project)) paths["days-off"] += `M${from} ${top}H${to}V${bottom}H${from}z`;
    if (project.dataDate)
      paths["data-date"] += `M${view.pixelOf(view.positions.ofText(project.dataDate))} ${top}V${bottom}`;
  }
  const lineAt = (x: number) => `M${x} 0V${rows.length * ROW_PIXELS}`;
  const { now } = context.schedule;
  paths.grid = view.grid.map(lineAt).join("");
  if (now) paths.now = lineAt(view.pixelOf(view.positions.opening(now)));
  return Object.entries(paths).flatMap(([kind, d]) => (d === "" ? [] : svg("path", { class: kind, d })));
}
