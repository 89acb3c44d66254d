// Parts of a page that draw more, or otherwise, on paper. The window holds on to none of them, so they can be replaced.
import { el } from "./dom.ts";

const actions = new WeakMap<Element, { before: () => void; after?: () => void }>();
/** What is being printed in place of the page. */
let alone: HTMLElement | undefined;

/** `before` runs when the page is about to be printed with `element` in it, and `after` when that is over. */
export function onPrint(element: HTMLElement, before: () => void, after?: () => void): void {
  element.dataset.prints = "";
  actions.set(element, { before, after });
}

/** Opens the print dialogue for an element that is not in the page. */
export function printAlone(element: HTMLElement): void {
  alone?.remove();
  alone = el("div", { class: "printed-alone" }, element);
  document.body.append(alone);
  print();
}

/** A part can draw further parts, which get their turn too. */
function tell(moment: "before" | "after", within: ParentNode, told = new Set<Element>()): void {
  for (const element of within.querySelectorAll("[data-prints]")) {
    if (told.has(element)) continue;
    told.add(element);
    actions.get(element)?.[moment]?.();
    tell(moment, element, told);
  }
}

addEventListener("beforeprint", () => alone ?? tell("before", document));
addEventListener("afterprint", () => {
  if (alone === undefined) tell("after", document);
  alone?.remove();
  alone = undefined;
});
