// The Gantt chart: which rows and arrows it shows, at which zoom, and what the pointer and the keys do.
import { counted } from "../../../base/text.ts";
import { button, el, empty, field, fill } from "../../components/dom.ts";
import { onPrint } from "../../components/printing.ts";
import type { Context } from "../context.ts";
import { BLOCK_ROWS, Block, type Sheet } from "./block.ts";
import { type Column, columnsOf, pixelsOf } from "./columns.ts";
import { Details } from "./details/details.ts";
import { Panel } from "./details/panel.ts";
import { Tooltip } from "./details/tooltip.ts";
import { dragStarts } from "./drag.ts";
import { Filter } from "./filter.ts";
import { keyOf } from "./key.ts";
import { type Arrow, arrowsOf, type ShownArrow } from "./links.ts";
import { outlineOf, type Row, rowsUnder } from "./outline.ts";
import { Heading } from "./scale/heading.ts";
import { Positions, type Span } from "./scale/positions.ts";
import { spanOf } from "./scale/span.ts";
import { View } from "./scale/view.ts";
import { Viewport } from "./viewport.ts";

/** With more activities, several projects begin closed. */
const MOST_OPEN = 20_000;
/** The zoom ends where a day or a slot is so wide, or the whole chart. */
const MOST_PIXELS = { day: 640, slot: 80, chart: 400_000 };
/** About what is left beside the names on a page in landscape. It also serves until the chart knows its width. */
const PAPER_PIXELS = 760;

export function gantt(context: Context): HTMLElement {
  const count = context.schedule.projects.reduce((sum, { activities }) => sum + activities.length, 0);
  return count === 0
    ? empty("No project is accepted, so there is nothing to draw.")
    : new Gantt(context, count).element;
}

class Gantt {
  readonly element: HTMLElement;
  private readonly positions: Positions;
  private readonly tops: readonly Row[];
  private readonly arrows: readonly Arrow[];
  private readonly columns: readonly Column[];
  private readonly span: Span;
  private readonly filter: Filter;
  private readonly viewport: Viewport;
  private readonly tooltip: Tooltip;
  private readonly panel: Panel;
  private readonly showsLinks = el("input", { type: "checkbox", checked: true });
  private readonly status = el("p", { class: "count", role: "status" });
  private passing: ReadonlySet<Row> | undefined;
  /** The activities among those rows. */
  private found: readonly Row[] = [];
  private shown: Pick<Sheet, "rows" | "arrows"> = { rows: [], arrows: [] };
  private view: View;
  private zoom = 1;

  constructor(
    private readonly context: Context,
    private readonly count: number,
  ) {
    const { schedule } = context;
    const positions = new Positions(schedule);
    this.positions = positions;
    this.tops = schedule.projects.map((each, _, all) =>
      outlineOf(each, positions, count <= MOST_OPEN || all.length === 1, context),
    );
    const rows = rowsUnder(this.tops);
    this.arrows = arrowsOf(rows);
    this.columns = columnsOf(rows, context);
    this.span = spanOf(rows, positions, schedule.now);
    this.view = new View(positions, this.span, PAPER_PIXELS);
    this.filter = new Filter(context, rows, () => this.applyFilter());
    this.viewport = new Viewport(this.columns);
    const details = new Details(context);
    this.tooltip = new Tooltip(details);
    this.panel = new Panel(
      context,
      rows,
      details,
      (row) => this.goTo(row),
      (row) => {
        this.viewport.select(undefined);
        this.focus(row);
      },
    );
    const paper = el("div", { class: "paper" });
    this.element = el(
      "div",
      {
        class: context.hooks ? "gantt editable" : "gantt",
        style: `--columns:${pixelsOf(this.columns)}px`,
      },
      el("div", { class: "toolbar" }, this.filter.element, this.status, this.controls()),
      keyOf(rows, this.arrows, context),
      paper,
      el("div", { class: "panes" }, this.viewport.element, this.panel.element),
      this.tooltip.element,
    );
    onPrint(
      this.element,
      () => fill(paper, this.pages()),
      () => fill(paper, []),
    );
    this.listen();
    this.applyFilter();
  }

  private controls(): HTMLElement {
    this.showsLinks.addEventListener("change", () => this.showRows());
    const showsColumns = el("input", { type: "checkbox", checked: true });
    showsColumns.addEventListener("change", () => {
      this.element.classList.toggle("names-only", !showsColumns.checked);
      this.setZoom(this.zoom);
    });
    return el(
      "div",
      { class: "controls" },
      this.arrows.length > 0 && field("Links", this.showsLinks),
      field("Columns", showsColumns),
      button("−", () => this.setZoom(this.zoom / 2), { "aria-label": "Zoom out" }),
      button("+", () => this.setZoom(this.zoom * 2), { "aria-label": "Zoom in" }),
      button("Fit", () => this.fit()),
      button("Open all", () => this.setAll(true)),
      button("Close all", () => this.setAll(false)),
    );
  }

  private listen(): void {
    const { viewport } = this;
    const { tree, element } = viewport;
    const point = (event?: Event) => {
      const row = event && viewport.rowAt(event);
      const target = event?.target as Element | undefined;
      const box = target?.closest(".row")?.firstElementChild?.getBoundingClientRect();
      if (row && box && row !== this.panel.row) this.tooltip.show(row, box, !target?.closest(".track"));
      else this.tooltip.hide();
      viewport.pointAt(row);
    };
    const { hooks } = this.context;
    if (hooks) dragStarts(viewport, () => this.view, this.tooltip, hooks);
    tree.addEventListener("click", (event) => {
      const row = viewport.rowAt(event);
      this.toggle(row);
      if (row?.activity) this.select(row);
    });
    tree.addEventListener("pointermove", (event) => event.buttons === 0 && point(event));
    tree.addEventListener("focusin", (event) => (event.target as Element).matches(":focus-visible") && point(event));
    for (const name of ["pointerleave", "focusout"]) tree.addEventListener(name, () => point());
    tree.addEventListener("keydown", (event) => {
      const row = viewport.rowAt(event);
      if (event.key === "Escape") point();
      else if (row && !event.ctrlKey && !event.metaKey && this.press(event.key, row)) event.preventDefault();
    });
    const zoomByWheel = (event: WheelEvent) => {
      point();
      if (!event.ctrlKey) return;
      event.preventDefault();
      const fromRight = element.getBoundingClientRect().left + element.clientWidth - event.clientX;
      this.setZoom(this.zoom * (event.deltaY < 0 ? 1.25 : 0.8), Math.max(0, viewport.trackPixels - fromRight));
    };
    element.addEventListener("wheel", zoomByWheel, { passive: false });
    new ResizeObserver(() => viewport.trackPixels > 0 && this.setZoom(this.zoom)).observe(element);
  }

  /** False for a key that means nothing here. */
  private press(key: string, row: Row): boolean {
    const { rows } = this.shown;
    const step = (by: number) => () => this.focus(rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(row) + by))]);
    const isOpen = row.open && row.children.length > 0;
    const actions: Record<string, () => void> = {
      ArrowDown: step(1),
      ArrowUp: step(-1),
      PageDown: step(15),
      PageUp: step(-15),
      Home: step(-Infinity),
      End: step(Infinity),
      ArrowRight: isOpen ? step(1) : () => this.toggle(row),
      ArrowLeft: () => (isOpen ? this.toggle(row) : this.focus(row.parent)),
      Enter: () => (row.activity ? this.select(row).focus() : this.toggle(row)),
      "+": () => this.setZoom(this.zoom * 2),
      "-": () => this.setZoom(this.zoom / 2),
    };
    actions[key]?.();
    return key in actions;
  }

  private focus(row: Row | undefined): void {
    this.viewport.focus(row);
    if (row?.activity) this.viewport.reveal(row);
  }

  private select(row: Row): HTMLElement {
    this.tooltip.hide();
    this.viewport.select(row);
    return this.panel.show(row);
  }

  /** A filter that hides the row is cleared, and the rows above it are opened. */
  private goTo(row: Row): void {
    if (this.passing && !this.passing.has(row)) this.filter.clear();
    for (let each = row.parent; each; each = each.parent) each.open = true;
    this.showRows();
    this.focus(row);
    this.select(row).focus({ preventScroll: true });
  }

  private toggle(row: Row | undefined): void {
    if (row?.children.length) {
      row.open = !row.open;
      this.showRows();
    }
    this.focus(row);
  }

  private setAll(open: boolean): void {
    for (const row of rowsUnder(this.tops)) row.open = open || row.kind !== "project";
    this.showRows();
  }

  /** What is found is opened. */
  private applyFilter(): void {
    this.passing = this.filter.passing();
    this.found = [...(this.passing ?? [])].filter(({ activity }) => activity);
    for (const row of this.passing ?? []) row.open = true;
    const all = counted(this.count, "task");
    this.status.textContent = this.passing ? `${this.found.length} of ${all}: ${this.filter.description}` : "";
    this.viewport.element.scrollTop = 0;
    this.showRows();
    const [first] = this.found;
    if (first !== undefined) this.viewport.reveal(first);
  }

  private showRows(): void {
    const rows = rowsUnder(
      this.tops,
      (row) => this.passing?.has(row) ?? true,
      ({ open }) => open,
    );
    const indexes = new Map(rows.map((row, index) => [row, index]));
    const arrows: ShownArrow[] = [];
    for (const arrow of this.arrows) {
      const [sourceIndex, targetIndex] = [indexes.get(arrow.source), indexes.get(arrow.target)];
      const isWanted = this.showsLinks.checked || arrow.kind.startsWith("chain");
      if (isWanted && sourceIndex !== undefined && targetIndex !== undefined)
        arrows.push({ arrow, sourceIndex, targetIndex });
    }
    this.shown = { rows, arrows };
    this.viewport.show(this.sheetIn(this.view));
  }

  /** The time of the activities that are found, or else the whole. */
  private get shownSpan(): Span {
    return this.found.length > 0 ? spanOf(this.found, this.positions) : this.span;
  }

  private fit(): void {
    const [{ span }, [from, to]] = [this, this.shownSpan];
    this.setZoom((span[1] - span[0]) / (to - from));
    this.viewport.element.scrollLeft = this.view.pixelOf(from);
  }

  /** What lies `anchor` pixels from the left of the bars stays there. */
  private setZoom(zoom: number, anchor = this.viewport.trackPixels / 2): void {
    const { viewport, positions, span } = this;
    const fitted = viewport.trackPixels || PAPER_PIXELS;
    const widest = Math.min(MOST_PIXELS.chart, (span[1] - span[0]) * MOST_PIXELS[positions.timeline ? "day" : "slot"]);
    const share = (viewport.element.scrollLeft + anchor) / this.view.width;
    this.zoom = Math.max(1, Math.min(widest / fitted, zoom));
    this.view = new View(positions, span, Math.floor(fitted * this.zoom));
    viewport.show(this.sheetIn(this.view), share * this.view.width - anchor);
  }

  private sheetIn(view: View): Sheet {
    return { context: this.context, columns: this.columns, ...this.shown, view };
  }

  /** Every row that is shown, over all its time, with the scale on each page. */
  private pages(): HTMLElement[] {
    const pixels = PAPER_PIXELS - (this.element.classList.contains("names-only") ? 80 : pixelsOf(this.columns));
    const sheet = this.sheetIn(new View(this.positions, this.shownSpan, pixels));
    return Array.from({ length: Math.ceil(sheet.rows.length / BLOCK_ROWS) }, (_, number) => {
      const heading = new Heading(this.columns);
      heading.draw(sheet.view);
      return el("div", { class: "page" }, heading.element, new Block(sheet, number).element);
    });
  }
}
