// The part of the chart that scrolls. Only the blocks near the view exist, and the one that holds the current row.
import { el } from "../../components/dom.ts";
import { BLOCK_ROWS, Block, type Sheet } from "./block.ts";
import type { Column } from "./columns.ts";
import type { Row } from "./outline.ts";
import { Heading } from "./scale/heading.ts";
import { ROW_PIXELS } from "./scale/view.ts";

const BLOCK_PIXELS = BLOCK_ROWS * ROW_PIXELS;
/** Drawn above and below the view, so that scrolling shows no gap. */
const MARGIN_PIXELS = 200;

export class Viewport {
  readonly element: HTMLElement;
  readonly tree = el("div", { role: "tree", "aria-label": "Projects and tasks" });
  private readonly heading: Heading;
  private readonly blocks = new Map<number, Block>();
  private readonly rowOf = new WeakMap<Element, Row>();
  private sheet: Sheet | undefined;
  /** The index of the row that the Tab key reaches. */
  private current = 0;
  private selected: Row | undefined;
  private scaleAt: number | undefined;

  constructor(columns: readonly Column[]) {
    this.heading = new Heading(columns);
    this.element = el("div", { class: "viewport" }, el("div", { class: "sheet" }, this.heading.element, this.tree));
    this.element.addEventListener("scroll", () => this.update());
  }

  /** The width in which the bars are seen; 0 until the chart is in a page. */
  get trackPixels(): number {
    return Math.max(0, this.element.clientWidth - this.heading.scale.offsetLeft);
  }

  rowAt({ target }: Event): Row | undefined {
    return target instanceof Element ? this.rowOf.get(target.closest(".row") ?? target) : undefined;
  }

  /** Draws anew. The current row stays so, and keeps the focus, if it is still shown. */
  show(sheet: Sheet, scrollLeft = this.element.scrollLeft): void {
    const hadFocus = this.tree.contains(document.activeElement);
    const row = this.sheet?.rows[this.current];
    [this.sheet, this.current, this.scaleAt] = [sheet, Math.max(0, row ? sheet.rows.indexOf(row) : 0), undefined];
    this.blocks.clear();
    this.tree.replaceChildren();
    this.tree.style.height = `${sheet.rows.length * ROW_PIXELS}px`;
    this.element.style.setProperty("--track", `${sheet.view.width}px`);
    this.element.scrollLeft = scrollLeft;
    this.update();
    if (hadFocus) this.currentElement()?.focus({ preventScroll: true });
  }

  focus(row: Row | undefined): void {
    const index = row === undefined ? -1 : (this.sheet?.rows.indexOf(row) ?? -1);
    if (index < 0) return;
    this.currentElement()?.setAttribute("tabindex", "-1");
    this.current = index;
    this.update();
    this.currentElement()?.firstElementChild?.scrollIntoView({ block: "nearest" });
    this.currentElement()?.focus({ preventScroll: true });
  }

  /** Scrolls sideways to the row's bar, unless some of it is in view. */
  reveal({ from, to }: Row): void {
    const { element, sheet, trackPixels } = this;
    if (sheet === undefined || from > to) return;
    const [left, right] = [sheet.view.pixelOf(from), sheet.view.pixelOf(to)];
    if (right < element.scrollLeft || left > element.scrollLeft + trackPixels)
      element.scrollLeft = left - trackPixels / 4;
  }

  /** Without a row, the selected one has its arrows brought out. */
  pointAt(row: Row | undefined): void {
    for (const block of this.blocks.values()) block.pointAt(row ?? this.selected);
  }

  select(row: Row | undefined): void {
    this.selected = row;
    for (const block of this.blocks.values()) block.select(row);
    this.pointAt(row);
  }

  private currentElement(): HTMLElement | undefined {
    const row = this.sheet?.rows[this.current];
    return row && this.blocks.get(Math.floor(this.current / BLOCK_ROWS))?.rows.get(row);
  }

  private update(): void {
    const { sheet, blocks, trackPixels } = this;
    if (sheet === undefined) return;
    const { scrollTop, scrollLeft, clientHeight } = this.element;
    const wanted = new Set(sheet.rows.length > 0 ? [Math.floor(this.current / BLOCK_ROWS)] : []);
    const bottom = Math.min(scrollTop + clientHeight + MARGIN_PIXELS, sheet.rows.length * ROW_PIXELS);
    for (
      let number = Math.floor(Math.max(0, scrollTop - MARGIN_PIXELS) / BLOCK_PIXELS);
      number * BLOCK_PIXELS < bottom;
      number++
    )
      wanted.add(number);
    for (const number of wanted) if (!blocks.has(number)) this.add(new Block(sheet, number), number);
    this.currentElement()?.setAttribute("tabindex", "0");
    for (const [number, { element }] of blocks) if (!wanted.has(number) && blocks.delete(number)) element.remove();

    if (scrollLeft === this.scaleAt) return;
    this.scaleAt = scrollLeft;
    const { span, unitPixels, width } = sheet.view;
    const left = span[0] + scrollLeft / unitPixels;
    this.heading.draw(sheet.view, [left, Math.min(span[1], left + (trackPixels || width) / unitPixels)]);
  }

  /** The blocks stand in order, as a screen reader goes by that. */
  private add(block: Block, number: number): void {
    const next = Math.min(...[...this.blocks.keys()].filter((each) => each > number));
    block.element.style.top = `${number * BLOCK_PIXELS}px`;
    this.tree.insertBefore(block.element, this.blocks.get(next)?.element ?? null);
    this.blocks.set(number, block);
    block.select(this.selected);
    block.pointAt(this.selected);
    for (const [row, element] of block.rows) this.rowOf.set(element, row);
  }
}
