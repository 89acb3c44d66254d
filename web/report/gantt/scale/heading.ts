// The row above the chart: the columns' titles and the time scale.
import { el, fill } from "../../../components/dom.ts";
import type { Column } from "../columns.ts";
import { cellsOf } from "../row.ts";
import type { Span } from "./positions.ts";
import { tiersOf } from "./ticks.ts";
import type { View } from "./view.ts";

/** A label that is cut would read as another. */
const LETTER_PIXELS = 6.5;

export class Heading {
  readonly scale = el("div", { class: "track" });
  readonly element: HTMLElement;

  constructor(columns: readonly Column[]) {
    const titles = cellsOf("Task", columns, ({ title }) => title);
    this.element = el("div", { class: "row axis", "aria-hidden": "true" }, titles, this.scale);
  }

  /** Draws the part in view, so that the name of a month stays at the left edge. */
  draw(view: View, [left, right]: Span = view.span): void {
    const tiers = tiersOf(view.positions, view.unitPixels).map((tier, index, all) => {
      const namesPeriods = index === 0 && all.length > 1;
      const labels = tier([left, right]).flatMap(({ from, to, text }) => {
        if (from < left && !namesPeriods) return [];
        const [start, end] = [Math.max(from, left), Math.min(to, view.span[1])];
        const fits = (end - start) * view.unitPixels >= text.length * LETTER_PIXELS + 3;
        return el("span", { style: view.placeOf(start, end) }, fits && text);
      });
      return fill(el("div", { class: "tier" }), labels);
    });
    fill(this.scale, [!view.positions.timeline && el("div", { class: "tier" }, el("span", {}, "Slot")), ...tiers]);
  }
}
