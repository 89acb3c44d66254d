// The details of the row under the pointer or the focus.
import { type Child, el, fill } from "../../../components/dom.ts";
import type { Row } from "../outline.ts";
import type { Details } from "./details.ts";

const GAP_PIXELS = 6;

export class Tooltip {
  readonly element = el("div", { class: "tooltip", role: "tooltip", id: "details", hidden: true });
  private row: Row | undefined;

  constructor(private readonly details: Details) {}

  /** Below or above the row's names and columns, which have the `box`, or beside them if those are being read. */
  show(row: Row, box: DOMRect, isBeside: boolean): void {
    const content = row === this.row ? undefined : [el("strong", {}, row.name), this.details.listOf(row, "brief")];
    this.row = row;
    this.place(box, isBeside, content);
  }

  /** A text of its own, beside the box. */
  say(text: string, box: DOMRect): void {
    this.row = undefined;
    this.place(box, true, [text]);
  }

  hide(): void {
    this.element.hidden = true;
  }

  private place(box: DOMRect, isBeside: boolean, content?: readonly Child[]): void {
    const { element } = this;
    element.hidden = false;
    if (content) fill(element, content);
    const { offsetWidth: width, offsetHeight: height } = element;
    const left = isBeside ? box.right + GAP_PIXELS : box.right - GAP_PIXELS - width;
    const fitsBelow = box.bottom + GAP_PIXELS + height <= innerHeight;
    element.style.left = `${Math.max(0, Math.min(left, innerWidth - width - GAP_PIXELS))}px`;
    element.style.top = `${fitsBelow ? box.bottom + GAP_PIXELS : Math.max(0, box.top - GAP_PIXELS - height)}px`;
  }
}
