// The activities that are not at their submitted places.

import { datesOf } from "../../../monitor/report/own-calendar.ts";
import { bullets, el } from "../../components/dom.ts";
import { shortTable } from "../../components/lazy.ts";
import type { Context } from "../context.ts";
import { submittedShiftOf } from "../gantt/facts.ts";
import { causesSinceSubmission } from "./move-causes.ts";

export const MOVES_AT_FIRST = 10;

export function movedActivities(context: Context): HTMLElement {
  const { schedule, axis, labelOf, calendarOf, wordingOf } = context;
  const causes = causesSinceSubmission(context);
  const moved = schedule.projects.flatMap((project) =>
    project.activities
      .flatMap((activity) => (activity.submitted ? { project, activity, before: datesOf(activity.submitted) } : []))
      .sort((a, b) => a.activity.start - b.activity.start),
  );
  const cellsOf = (work: (typeof moved)[number]) => {
    const { project, activity, before } = work;
    const [calendar, after] = [calendarOf(project, activity), datesOf(activity)];
    const { days, end } = submittedShiftOf(activity, calendar);
    return [
      labelOf(project.id),
      wordingOf(project).activity(activity.id),
      axis.datesText(before),
      axis.datesText(after),
      days === 0
        ? "days off only"
        : `${end === "finish" && activity.finish > activity.start ? "finishes " : ""}${calendar.shiftBy(days)}`,
      bullets(causes.of(work)),
    ];
  };
  const list = shortTable(
    ["Project", "Task", "Submitted#", "Agreed#", "Shift#", "Cause"],
    moved,
    cellsOf,
    MOVES_AT_FIRST,
  );
  return el("div", { class: "changes" }, list);
}
