// What the Gantt chart tells of the row under the pointer or the focus.
import { dayOfText } from "../../../model/dates.ts";
import { el, fill, formatNumber } from "../dom.ts";
import { wholeDate } from "../time-axis.ts";
import type { Context } from "./context.ts";
import { isMilestone, type Row } from "./outline.ts";

const GAP_PIXELS = 14;
const MOST_PAUSES = 4;

export class Tooltip {
  readonly element = el("div", { class: "tooltip", role: "tooltip", id: "details", hidden: true });

  constructor(private readonly context: Context) {}

  /** Beside a point of the window. Without a row, it hides. */
  show(row: Row | undefined, x: number, y: number): void {
    const { element } = this;
    element.hidden = row === undefined;
    if (row === undefined) return;
    const entries = detailsOf(row, this.context).flatMap(([term, text]) => [el("dt", {}, term), el("dd", {}, text)]);
    fill(element, [el("strong", {}, row.name), el("dl", {}, ...entries)]);
    const fitsBelow = y + GAP_PIXELS + element.offsetHeight <= innerHeight;
    element.style.left = `${Math.max(0, Math.min(x + GAP_PIXELS, innerWidth - element.offsetWidth - GAP_PIXELS))}px`;
    element.style.top = `${fitsBelow ? y + GAP_PIXELS : y - GAP_PIXELS - element.offsetHeight}px`;
  }
}

function pausesText(pauses: readonly string[]): string {
  const more = pauses.length > MOST_PAUSES ? `, and ${pauses.length - MOST_PAUSES} more` : "";
  return pauses.slice(0, MOST_PAUSES).join(", ") + more;
}

function detailsOf(
  { project, kind, id, name, activity, start, finish, earlier }: Row,
  { axis, nameOf, resourceName }: Context,
): [string, string][] {
  const dateOf = (date?: string, time = "") => date && `${wholeDate(dayOfText(date))} ${time}`.trim();
  const due = kind === "project" ? project.due : activity?.due;
  const needs = Object.entries(activity?.needs ?? {}).map(
    ([resource, units]) => `${resourceName(resource)} × ${formatNumber(units)}`,
  );
  const details = {
    Project: kind === "project" ? undefined : nameOf(project),
    Id: id === name ? undefined : id,
    ...(start <= finish && {
      Start: dateOf(activity?.startDate, activity?.startTime) ?? axis.opening(start),
      Finish: dateOf(activity?.finishDate, activity?.finishTime) ?? axis.closing(finish),
      Duration:
        finish > start ? axis.length(finish - start) : activity && isMilestone(activity) ? "milestone" : undefined,
      Progress: activity?.finished
        ? "finished"
        : activity?.resume === undefined
          ? undefined
          : `goes on ${axis.opening(activity.resume)}`,
      Pauses: activity?.pauses && pausesText(activity.pauses.map(({ from, to }) => axis.period(from, to))),
      Due:
        due === undefined
          ? undefined
          : `${axis.closing(due)}${finish > due ? `, missed by ${axis.length(finish - due)}` : ""}`,
    }),
    Needs: needs.join(", "),
    Mode: activity?.modeName,
    Moved: earlier === undefined ? undefined : `from ${axis.opening(earlier)}`,
    [project.withdrawn ? "Withdrawn" : "Rejected"]: kind === "project" ? project.reason : undefined,
  };
  return Object.entries(details).filter((entry): entry is [string, string] => Boolean(entry[1]));
}
