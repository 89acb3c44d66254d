// What the chart's marks, columns, filters and details all say of a row.
import type { OwnCalendar } from "../../../model/schedule/own-calendar.ts";
import type { End } from "../../../model/time/ticks.ts";
import type { ReportedActivity, ReportedLink } from "../../../monitor/report/data.ts";
import { finishOf, submittedFinishOf } from "../../../monitor/report/own-calendar.ts";
import type { TimeAxis } from "../../components/time-axis.ts";
import type { Context } from "../context.ts";
import type { Row } from "./outline.ts";

export function linksOf({ after = [] }: ReportedActivity): ReportedLink[] {
  return after.map((link) => (typeof link === "string" ? { activity: link, type: "FS", lag: 0 } : link));
}

/** Work that was done before slot 0 has no slots either, but its dates differ. */
export function isMilestone({
  start,
  finish,
  startDate,
  startTime,
  finishDate,
  finishTime,
}: ReportedActivity): boolean {
  return start === finish && startDate === finishDate && startTime === finishTime;
}

export const isFinished = ({ finished, reportedFinish, done }: ReportedActivity): boolean =>
  finished === true || reportedFinish === true || done === 1;

/** From 0 to 1, if it is known. */
export const shareDone = (activity: ReportedActivity): number | undefined => (isFinished(activity) ? 1 : activity.done);

export const hasBegun = (activity: ReportedActivity): boolean =>
  isFinished(activity) ||
  activity.resume !== undefined ||
  (activity.startSetBy?.kind === "date" && activity.startSetBy.date === "actual");

export const isFixed = (activity: ReportedActivity): boolean => activity.pinned === true && !hasBegun(activity);

/** In its own days. Pauses do not count, unless it has begun. */
export function durationOf(activity: ReportedActivity, calendar: OwnCalendar): number {
  const { start, finish, times, resume, workDays, pauses = [] } = activity;
  if (times === undefined)
    return calendar.ofSlots(pauses.reduce((slots, { from, to }) => slots - (to - from), finish - start));
  return resume === undefined && workDays !== undefined
    ? workDays
    : calendar.between(times.start, times.finish, "start");
}

/** In its own days. Work that has begun has none. */
export function floatOf(activity: ReportedActivity, calendar: OwnCalendar): number | undefined {
  const { float, latestStart, times, start, resume = start, startSetBy: cause } = activity;
  if (float === undefined || isFinished(activity) || (!float && cause?.kind === "date" && cause.date === "actual"))
    return undefined;
  return latestStart && times
    ? calendar.between(times.resume ?? times.start, latestStart, "start")
    : calendar.between(resume, resume + float, "start");
}

/** It has the time of day, unless that ends the day's work. */
export function dueText(
  { due, dueTime }: { due?: number; dueTime?: string },
  calendar: OwnCalendar,
  axis: TimeAxis,
): string | undefined {
  if (dueTime === undefined) return due === undefined ? undefined : axis.closing(due);
  return axis.dateOf(dueTime, "finish") + calendar.finishText(dueTime).slice(10);
}

/** Only finished work reads 100%. */
export const percentText = (share: number): string => `${share < 1 ? Math.min(99, Math.round(100 * share)) : 100}%`;

/** Where the critical chain begins at a resource that other projects have, or that is away: the slots in which it was so. */
export function waitOf({ critical, startSetBy: cause }: ReportedActivity): { from: number; to: number } | undefined {
  if (!critical || cause?.kind !== "resource" || cause.usedBy === "own") return undefined;
  if (!cause.travels) return cause;
  return cause.busyFrom === undefined ? undefined : { from: cause.busyFrom, to: cause.from };
}

/** Since the submitted plan, or in this revision. */
export const hasMoved = ({ activity, earlier }: Row): boolean =>
  activity?.submitted !== undefined || earlier !== undefined;

/** The own days by which it is later than in the submitted plan: its start, or else its finish. */
export function submittedShiftOf(activity: ReportedActivity, calendar: OwnCalendar): { days: number; end: End } {
  const { submitted = activity } = activity;
  // A file's dates may lie before the first slot, and only their times say so.
  const by = (end: End) =>
    calendar.between(submitted.times?.[end] ?? submitted[end], activity.times?.[end] ?? activity[end], end);
  const days = by("start");
  return days === 0 ? { days: by("finish"), end: "finish" } : { days, end: "start" };
}

/** The same for a row, where a project goes by its finish. Undefined if it has not moved. */
export function shiftOf({ kind, project, activity }: Row, { schedule, calendarOf }: Context): number | undefined {
  if (activity?.submitted) return submittedShiftOf(activity, calendarOf(project, activity)).days;
  if (kind !== "project") return undefined;
  const [from, to] = [submittedFinishOf(project), finishOf(schedule, project)];
  return from === undefined || to === null ? undefined : calendarOf(project).between(from, to, "finish") || undefined;
}
