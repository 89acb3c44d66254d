import { el } from "../dom.ts";
import { isMilestone, type Row } from "./outline.ts";

/** `placeOf` gives the style that puts a mark at a slot, or over the slots up to another. The track ends at `end`. */
export function drawRow(
  row: Row,
  colour: string,
  end: number,
  placeOf: (slot: number, until?: number) => string,
): HTMLElement {
  const { project, id, name, kind, level, start, finish, earlier, activity } = row;
  const due = kind === "project" ? project.due : activity?.due;
  const shape = activity ? (isMilestone(activity) ? "milestone" : "bar") : "summary";
  const doneUntil = activity?.finished ? finish : activity?.resume;
  const track = el(
    "div",
    { class: "track" },
    earlier !== undefined && el("i", { class: "earlier", style: placeOf(earlier, earlier + finish - start) }),
    start <= finish
      ? el("i", {
          class: shape === "milestone" && activity?.finished ? "milestone reached" : shape,
          style: placeOf(start, shape === "milestone" ? undefined : finish),
          ...(kind === "activity" && { "data-project": project.id, "data-activity": id }),
        })
      : el("em", {}, project.withdrawn ? "withdrawn" : "rejected"),
    shape === "bar" && doneUntil !== undefined && el("i", { class: "done", style: placeOf(start, doneUntil) }),
    ...(activity?.pauses ?? []).map(({ from, to }) => el("i", { class: "pause", style: placeOf(from, to) })),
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
