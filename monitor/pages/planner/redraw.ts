// Drawing a part of the page anew must not take the field from under the user's hands. Controls have a `data-key` for this.
import { type Child, el, fill } from "../dom.ts";

const opened = new Map<string, boolean>();

export function redraw(container: HTMLElement, children: readonly Child[]): void {
  const next = fill(el("div"), children);
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && container.contains(focused) ? focused.dataset.key : undefined;
  const twin = [...next.querySelectorAll<HTMLElement>("[data-key]")].find((each) => each.dataset.key === key);
  const [oldPath, newPath] = [pathTo(focused, container), pathTo(twin, next)];
  if (!(focused instanceof HTMLInputElement) || twin === undefined || oldPath.length !== newPath.length) {
    container.replaceChildren(...next.childNodes);
    twin?.focus({ preventScroll: true });
    return;
  }
  // A field that was emptied has the file's own value again.
  if (focused.value + focused.defaultValue === "" && !focused.validity.badInput)
    focused.value = focused.defaultValue = twin.getAttribute("value") ?? "";
  // The field and its ancestors stay in the document, and all else is replaced around them.
  for (const [depth, kept] of oldPath.entries()) {
    const fresh = newPath[depth] ?? kept;
    const siblings = [...(fresh.parentNode?.childNodes ?? [])];
    for (const sibling of [...(kept.parentNode?.childNodes ?? [])]) if (sibling !== kept) sibling.remove();
    kept.before(...siblings.slice(0, siblings.indexOf(fresh)));
    kept.after(...siblings.slice(siblings.indexOf(fresh) + 1));
    kept.className = fresh.className;
  }
}

function pathTo(element: Element | null | undefined, root: Element): Element[] {
  return !element || element === root ? [] : [element, ...pathTo(element.parentElement, root)];
}

/** It stays as the user has left it, and its content is drawn only when it is open. */
export function disclosure(key: string, summary: Child, content: () => Child, isOpenAtFirst = false): HTMLElement {
  const isOpen = opened.get(key) || (isOpenAtFirst && !opened.has(key));
  if (isOpen) opened.set(key, true);
  const details = el("details", { open: isOpen }, el("summary", { "data-key": key }, summary), isOpen && content());
  details.addEventListener("toggle", () => {
    opened.set(key, details.open);
    if (details.open && details.childNodes.length === 1) details.append(...fill(el("div"), [content()]).childNodes);
  });
  return details;
}
