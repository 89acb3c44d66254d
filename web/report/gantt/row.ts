// One row of the Gantt chart: its name, its columns and its marks.

import type { ReportedActivity } from "../../../monitor/report/data.ts";
import { type Child, el } from "../../components/dom.ts";
import { travelsFor } from "../resources/travel.ts";
import type { Column } from "./columns.ts";
import { hasBegun, isFinished, isFixed, isMilestone, waitOf } from "./facts.ts";
import type { Row } from "./outline.ts";
import type { Span } from "./scale/positions.ts";
import type { View } from "./scale/view.ts";

export function cellsOf(name: string, columns: readonly Column[], textOf: (column: Column) => string | undefined) {
  const cells = columns.map((column) =>
    el("div", { class: "cell", style: `width:${column.pixels}px`, "data-column": column.title }, textOf(column)),
  );
  return el("div", { class: "cells" }, el("div", { class: "label" }, name), ...cells);
}

export function drawRow(row: Row, colour: string, columns: readonly Column[], view: View): HTMLElement {
  const { name, kind, level, activity, children, open } = row;
  const attributes = {
    class: `row ${kind}${activity?.critical ? " critical" : ""}${activity && isFinished(activity) ? " finished" : ""}${activity && !hasBegun(activity) ? " movable" : ""}`,
    role: "treeitem",
    tabindex: -1,
    "aria-level": level + 1,
    "aria-expanded": children.length > 0 && String(open),
    "aria-describedby": "details",
    style: `--colour:${colour};--level:${level}`,
  };
  const marks = activity ? activityMarks(row, activity, view) : summaryMarks(row, view);
  return el(
    "div",
    attributes,
    cellsOf(name, columns, ({ textOf }) => textOf(row)),
    el("div", { class: "track" }, ...marks),
  );
}

const markerIn = (view: View) => (kind: string, from: number, to?: number) =>
  el("i", { class: kind, style: view.placeOf(from, to) });

function summaryMarks({ project, kind, from, to, finish, submitted }: Row, view: View): Child[] {
  if (from > to) return [el("em", {}, project.withdrawn ? "withdrawn" : "rejected")];
  const [mark, { positions }] = [markerIn(view), view];
  const when = kind === "project" ? (project.dueTime ?? project.due) : undefined;
  const due = when === undefined ? undefined : positions.ofWhen(when, "finish");
  const isLate = project.dueTime !== undefined || finish > (project.due ?? finish);
  return [
    kind === "project" && (submitted[0] !== from || submitted[1] !== to) && mark("submitted", ...submitted),
    mark("summary", from, to),
    due !== undefined && isLate && to > due && mark("late", Math.max(from, due), to),
    due !== undefined && mark("due", due),
  ];
}

function activityMarks(
  { project, from, to, earlier, submitted }: Row,
  activity: ReportedActivity,
  view: View,
): Child[] {
  const [mark, { positions }] = [markerIn(view), view];
  const { id, finish, float, due, dueTime, pauses = [] } = activity;
  const isPoint = isMilestone(activity);
  const other = (kind: string, [begin, end]: readonly [number, number]) =>
    isPoint ? mark(`${kind} point`, begin) : mark(kind, begin, end);
  const bar = isPoint ? mark("milestone", from) : mark("bar", from, to);
  Object.assign(bar.dataset, { project: project.id, activity: id });
  const doneUntil = isPoint ? undefined : doneUntilOf(activity, from, to, view);
  const earlierSpan = (dates: NonNullable<typeof earlier>): Span => {
    const begin = positions.ofWhen(dates.start, "start");
    return [begin, dates.finish === undefined ? begin + to - from : positions.ofWhen(dates.finish, "finish")];
  };
  const wait = waitOf(activity);
  return [
    activity.submitted && other("submitted", submitted),
    earlier && other("earlier", earlierSpan(earlier)),
    ...travelsFor(activity, project).map((each) =>
      mark("travel", positions.opening(each.from), positions.closing(each.to)),
    ),
    wait && mark("wait", positions.opening(wait.from), Math.min(from, positions.closing(wait.to))),
    float ? mark("float", to, positions.closing(finish + float)) : undefined,
    bar,
    doneUntil !== undefined && mark("done", from, doneUntil),
    ...pauses
      .filter((pause) => !view.isShaded(project, positions.spanOf({ start: pause.from, finish: pause.to })))
      .map((pause) => mark("pause", positions.closing(pause.from), positions.opening(pause.to))),
    due !== undefined && mark("due", positions.ofWhen(dueTime ?? due, "finish")),
    isFixed(activity) && mark("fixed", from),
  ];
}

function doneUntilOf(activity: ReportedActivity, from: number, to: number, { positions }: View): number | undefined {
  const { done, resume } = activity;
  if (isFinished(activity)) return to;
  if (done !== undefined) return done > 0 ? from + done * (to - from) : undefined;
  return resume === undefined ? undefined : Math.min(to, positions.closing(resume));
}
