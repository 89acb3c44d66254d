// Parts of a page that draw more, or otherwise, on paper. The window holds on to none of them, so they can be replaced.

const actions = new WeakMap<Element, { before: () => void; after?: () => void }>();

/** `before` runs when the page is about to be printed with `element` in it, and `after` when that is over. */
export function onPrint(element: HTMLElement, before: () => void, after?: () => void): void {
  element.dataset.prints = "";
  actions.set(element, { before, after });
}

for (const moment of ["before", "after"] as const)
  addEventListener(`${moment}print`, () => {
    for (const element of document.querySelectorAll("[data-prints]")) actions.get(element)?.[moment]?.();
  });
