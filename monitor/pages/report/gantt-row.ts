import { el } from "../dom.ts";
import type { Row } from "./outline.ts";

/** `placeOf` gives the style that puts a mark at a slot, or over the slots up to another. The track ends at `end`. */
export function drawRow(
  row: Row,
  colour: string,
  end: number,
  placeOf: (slot: number, until?: number) => string,
): HTMLElement {
  const { project, id, name, kind, level, start, finish, earlier } = row;
  const due = kind === "project" ? project.due : row.activity?.due;
  const shape = kind === "activity" ? (start === finish ? "milestone" : "bar") : "summary";
  const track = el(
    "div",
    { class: "track" },
    earlier !== undefined && el("i", { class: "earlier", style: placeOf(earlier, earlier + finish - start) }),
    start <= finish
      ? el("i", {
          class: shape,
          style: placeOf(start, shape === "milestone" ? undefined : finish),
          ...(kind === "activity" && { "data-project": project.id, "data-activity": id }),
        })
      : el("em", {}, project.withdrawn ? "withdrawn" : "rejected"),
    due !== undefined &&
      kind === "project" &&
      finish > due &&
      el("i", { class: "late", style: placeOf(Math.max(start, due), finish) }),
    due !== undefined && start <= finish && due <= end && el("i", { class: "due", style: placeOf(due) }),
  );
  const attributes = {
    class: `row ${kind}`,
    role: "treeitem",
    "aria-level": level + 1,
    "aria-describedby": "details",
    style: `--colour:${colour};--level:${level}`,
  };
  return el("div", attributes, el("div", { class: "label" }, name), track);
}
