// Files that the user picks, or drops anywhere on the page.
import { button, el } from "../../components/dom.ts";

type Take = (files: File[]) => void;

export function pickButton(label: string, take: Take, { multiple = true, primary = false } = {}): HTMLElement {
  const input = el("input", { type: "file", multiple, hidden: true });
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
    input.value = "";
  });
  const attributes = { class: primary ? "primary" : undefined, "data-key": label };
  return el(
    "span",
    {},
    button(label, () => input.click(), attributes),
    input,
  );
}

export function acceptDrops(take: Take): void {
  const mark = (isOver: boolean) => document.body.classList.toggle("dropping", isOver);
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget === null && mark(false));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(false);
    take([...(event.dataTransfer?.files ?? [])]);
  });
}
