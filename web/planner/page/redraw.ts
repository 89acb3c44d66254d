// Drawing a part of the page anew must not take the field from under the user's hands.
import { type Child, el, fill } from "../../components/dom.ts";

const CONTROLS = "[data-key], button, a";

const opened = new Map<string, boolean>();
/** The latest for each disclosure, as its element may be one of an earlier drawing. */
const contents = new Map<string, () => Child>();

const keyOf = (control: Element) =>
  control.getAttribute("data-key") ?? control.getAttribute("aria-label") ?? control.textContent;

export function redraw(container: HTMLElement, children: readonly Child[]): void {
  const next = fill(el("div"), children);
  const focused = document.activeElement;
  const key = focused !== null && container.contains(focused) ? keyOf(focused) : undefined;
  const twin = [...next.querySelectorAll<HTMLElement>(CONTROLS)].find((each) => keyOf(each) === key);
  const [oldPath, newPath] = [pathTo(focused, container), pathTo(twin, next)];
  // Keeping any other control saves a click or an open list that has just begun.
  const canStay = twin !== undefined && (focused instanceof HTMLInputElement || twin.isEqualNode(focused));
  if (!canStay || oldPath.length !== newPath.length) {
    container.replaceChildren(...next.childNodes);
    twin?.focus({ preventScroll: true });
    return;
  }
  // A field that was emptied has the file's own value again.
  if (focused instanceof HTMLInputElement && focused.value + focused.defaultValue === "" && !focused.validity.badInput)
    focused.value = focused.defaultValue = twin.getAttribute("value") ?? "";
  // The control and its ancestors stay in the document, and all else is replaced around them.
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
  contents.set(key, content);
  const details = el("details", { open: isOpen }, el("summary", { "data-key": key }, summary), isOpen && content());
  details.addEventListener("toggle", () => {
    opened.set(key, details.open);
    if (details.open && details.childNodes.length === 1)
      details.append(...fill(el("div"), [contents.get(key)?.()]).childNodes);
  });
  return details;
}
