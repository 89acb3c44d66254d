// Parts that are drawn only when somebody looks, or prints.
import { bullets, button, type Child, el, fill, guarded, table } from "./dom.ts";
import { onPrint } from "./printing.ts";

const drawers = new WeakMap<Element, () => void>();

/** Draws the lazy parts up to the end of the element. */
export function drawLazyBefore(element: Element): void {
  for (const part of document.querySelectorAll("[data-prints]"))
    if (element.contains(part) || part.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING)
      drawers.get(part)?.();
}

/** It is drawn when it comes near the window. Until then it holds a place of about its height. */
export function lazily(draw: () => Child, heightPixels: number): HTMLElement {
  const element = el("div", { style: `min-height:${heightPixels}px` });
  const drawOnce = () => {
    observer.disconnect();
    if (!element.hasChildNodes()) fill(element, [guarded(draw)]).removeAttribute("style");
  };
  const observer = new IntersectionObserver((entries) => entries.some((each) => each.isIntersecting) && drawOnce(), {
    rootMargin: "300px",
  });
  observer.observe(element);
  onPrint(element, drawOnce);
  drawers.set(element, drawOnce);
  return element;
}

/** A table of the first `count` items, with a button for the rest. Paper gets all. */
export function shortTable<Item>(
  titles: readonly string[],
  items: readonly Item[],
  cellsOf: (item: Item) => readonly Child[],
  count: number,
): HTMLElement {
  return shortened(items, (shown) => table(titles, shown.map(cellsOf)), count);
}

/** The same for a list of texts. */
export const shortList = (texts: readonly string[], count: number): HTMLElement => shortened(texts, bullets, count);

function shortened<Item>(items: readonly Item[], drawAll: (items: readonly Item[]) => Child, count: number) {
  const element = el("div", { class: "short-table" });
  // A button takes as much room as two more rows.
  const isLong = items.length > count + 2;
  let isWhole = !isLong;
  const toggle = button("", () => {
    isWhole = !isWhole;
    draw(isWhole);
    toggle.focus();
  });
  const draw = (whole: boolean) => {
    toggle.textContent = whole ? `Show the first ${count}` : `Show all ${items.length}`;
    fill(element, [drawAll(whole ? items : items.slice(0, count)), isLong && toggle]);
  };
  onPrint(
    element,
    () => draw(true),
    () => draw(isWhole),
  );
  draw(isWhole);
  return element;
}
