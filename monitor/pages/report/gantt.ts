// A tree of rows, each with its bar. Positions are shares of the track's width, so that zooming moves nothing by script.
import { button, el, empty, fill } from "../dom.ts";
import { onPrint } from "../printing.ts";
import type { Context } from "./context.ts";
import { Tooltip } from "./details.ts";
import { drawRow } from "./gantt-row.ts";
import { outlineOf, type Row, visibleRows } from "./outline.ts";

/** With more activities, the projects begin closed. */
const MOST_OPEN = 3000;
const [MOST_ZOOM, TICK_PIXELS] = [64, 76];

export function gantt(context: Context): HTMLElement {
  const { projects } = context.schedule;
  const count = projects.reduce((sum, { activities }) => sum + activities.length, 0);
  if (count === 0) return empty("No project is accepted, so there is nothing to draw.");
  return new Gantt(
    context,
    projects.map((project) => outlineOf(project, count <= MOST_OPEN)),
  ).element;
}

class Gantt {
  readonly element: HTMLElement;
  private readonly scale = el("div", { class: "track" });
  private readonly grid = el("div", { class: "grid" });
  private readonly body = el("div", { role: "tree", "aria-label": "Projects and activities" });
  private readonly tooltip: Tooltip;
  private readonly viewport: HTMLElement;
  private readonly elements = new Map<Row, HTMLElement>();
  private readonly rowOf = new WeakMap<Element, Row>();
  private readonly from: number;
  private readonly to: number;
  private rows: Row[] = [];
  private focused: Row | undefined;
  private zoom = 1;

  constructor(
    private readonly context: Context,
    private readonly tops: readonly Row[],
  ) {
    this.tooltip = new Tooltip(context);
    const [from, last] = context.span;
    // A due date far beyond all work would squeeze the bars.
    const end = tops.reduce(
      (slot, { project: { due = 0 } }) => (due <= 2 * last - from ? Math.max(slot, due) : slot),
      last,
    );
    [this.from, this.to] = [from, end + Math.max(1, Math.ceil((end - from) / 40))];
    const axis = el(
      "div",
      { class: "row axis", "aria-hidden": "true" },
      el("div", { class: "label" }, context.axis.title ? "Slot" : ""),
      this.scale,
    );
    this.viewport = el("div", { class: "gantt" }, el("div", { class: "sheet" }, axis, this.grid, this.body));
    const controls = [
      button("−", () => this.setZoom(this.zoom / 2), { "aria-label": "Zoom out" }),
      button("+", () => this.setZoom(this.zoom * 2), { "aria-label": "Zoom in" }),
      button("Fit", () => this.setZoom(1)),
      button("Open all", () => this.setAll(true)),
      button("Close all", () => this.setAll(false)),
    ];
    const activities = context.schedule.projects.flatMap((project) => project.activities);
    const keys = [
      ["due", "due"],
      ["late", "past due"],
      ["milestone", "milestone"],
      ...(activities.some(({ finished, resume }) => finished || resume !== undefined) ? [["done", "done"]] : []),
      ...(activities.some(({ pauses }) => pauses) ? [["pause", "pause"]] : []),
      ...(context.schedule.now ? [["now", "now"]] : []),
      ...(context.revisions.at(-1)?.moves.length ? [["earlier", "before this revision"]] : []),
    ];
    const key = el(
      "p",
      { class: "legend" },
      ...keys.map(([kind, text]) => el("span", { class: "labelled" }, el("i", { class: `key ${kind}` }), text)),
    );
    this.element = el(
      "div",
      {},
      el("div", { class: "toolbar" }, el("div", { class: "controls" }, ...controls), key),
      this.viewport,
      this.tooltip.element,
    );
    this.listen();
    this.draw();
    this.drawScale();
  }

  private listen(): void {
    const rowAt = ({ target }: Event) =>
      target instanceof Element ? this.rowOf.get(target.closest(".row") ?? target) : undefined;
    this.body.addEventListener("click", (event) => this.toggle(rowAt(event)));
    this.body.addEventListener("pointermove", (event) => this.tooltip.show(rowAt(event), event.clientX, event.clientY));
    this.body.addEventListener("focusin", (event) => {
      const box = (event.target as Element).firstElementChild?.getBoundingClientRect();
      if (box !== undefined && (event.target as Element).matches(":focus-visible"))
        this.tooltip.show(rowAt(event), box.right, box.bottom);
    });
    for (const name of ["pointerleave", "focusout"])
      this.body.addEventListener(name, () => this.tooltip.show(undefined, 0, 0));
    this.body.addEventListener("keydown", (event) => {
      const row = rowAt(event);
      if (row !== undefined && !event.ctrlKey && !event.metaKey && this.press(event.key, row)) event.preventDefault();
    });
    const zoomByWheel = (event: WheelEvent) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.setZoom(this.zoom * (event.deltaY < 0 ? 1.25 : 0.8));
    };
    this.viewport.addEventListener("wheel", zoomByWheel, { passive: false });
    new ResizeObserver(() => this.drawScale()).observe(this.viewport);
    onPrint(this.element, () => this.setZoom(1));
  }

  /** False for a key that means nothing here. */
  private press(key: string, row: Row): boolean {
    const step = (by: number) => () =>
      this.focus(this.rows[Math.max(0, Math.min(this.rows.length - 1, this.rows.indexOf(row) + by))]);
    const isOpen = row.open && row.children.length > 0;
    const actions: Record<string, () => void> = {
      ArrowDown: step(1),
      ArrowUp: step(-1),
      PageDown: step(15),
      PageUp: step(-15),
      Home: step(-Infinity),
      End: step(Infinity),
      ArrowRight: () => (isOpen ? this.focus(row.children[0]) : this.toggle(row)),
      ArrowLeft: () => (isOpen ? this.toggle(row) : this.focus(row.parent)),
      Enter: () => this.toggle(row),
      Escape: () => this.tooltip.show(undefined, 0, 0),
      "+": () => this.setZoom(this.zoom * 2),
      "-": () => this.setZoom(this.zoom / 2),
    };
    actions[key]?.();
    return key in actions;
  }

  private focus(row: Row | undefined): void {
    if (row === undefined) return;
    for (const each of [this.focused, row]) if (each) this.elementOf(each).tabIndex = each === row ? 0 : -1;
    this.focused = row;
    this.elementOf(row).focus({ preventScroll: true });
    this.elementOf(row).firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  private toggle(row: Row | undefined): void {
    if (row?.children.length) {
      row.open = !row.open;
      this.draw();
    }
    this.focus(row);
  }

  private setAll(open: boolean): void {
    const set = (row: Row) => {
      row.open = open || row.kind !== "project";
      row.children.forEach(set);
    };
    this.tops.forEach(set);
    this.draw();
  }

  /** The slot in the middle of the view stays there. */
  private setZoom(zoom: number): void {
    const { viewport, scale } = this;
    const half = (viewport.clientWidth - scale.offsetLeft) / 2;
    const middle = (viewport.scrollLeft + half) / scale.offsetWidth;
    this.zoom = Math.max(1, Math.min(MOST_ZOOM, zoom));
    viewport.style.setProperty("--zoom", String(this.zoom));
    viewport.scrollLeft = middle * scale.offsetWidth - half;
    this.drawScale();
  }

  private drawScale(): void {
    const count = (this.scale.offsetWidth || 900) / TICK_PIXELS;
    // A label at the very end would be cut.
    const last = this.to - (0.7 * (this.to - this.from)) / count;
    const ticks = [...this.context.axis.ticks(this.from, this.to - 1, count)].filter(([slot]) => slot <= last);
    const { now } = this.context.schedule;
    fill(
      this.scale,
      ticks.map(([slot, text]) => el("span", { style: this.placeOf(slot) }, text)),
    );
    fill(this.grid, [
      ...ticks.map(([slot]) => el("i", { style: this.placeOf(slot) })),
      now ? el("i", { class: "now", style: this.placeOf(now) }) : undefined,
    ]);
  }

  private draw(): void {
    this.rows = visibleRows(this.tops);
    fill(
      this.body,
      this.rows.map((row) => this.elementOf(row)),
    );
    if (this.focused === undefined || !this.rows.includes(this.focused)) [this.focused] = this.rows;
    for (const row of this.rows) {
      if (row.children.length > 0) this.elementOf(row).ariaExpanded = String(row.open);
      this.elementOf(row).tabIndex = row === this.focused ? 0 : -1;
    }
  }

  private elementOf(row: Row): HTMLElement {
    const known = this.elements.get(row);
    if (known !== undefined) return known;
    const element = drawRow(row, this.context.colourOf(row.project.id), this.to, (slot, until) =>
      this.placeOf(slot, until),
    );
    this.elements.set(row, element);
    this.rowOf.set(element, row);
    return element;
  }

  private placeOf(slot: number, end?: number): string {
    const percent = (slots: number) => `${((100 * slots) / (this.to - this.from)).toFixed(4)}%`;
    return `left:${percent(slot - this.from)}${end === undefined ? "" : `;width:${percent(end - slot)}`}`;
  }
}
