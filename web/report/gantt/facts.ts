// What the chart's marks, columns, filters and details all say of a row.
import type { ReportedActivity } from "../../../monitor/report/data.ts";
import type { Row } from "./outline.ts";
import type { Positions } from "./scale/positions.ts";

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

/** Work that has begun has none. */
export function floatOf(activity: ReportedActivity): number | undefined {
  const { float, startSetBy: cause } = activity;
  return isFinished(activity) || (!float && cause?.kind === "date" && cause.date === "actual") ? undefined : float;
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

/** The slots by which it is later than in the submitted plan: an activity's start, or else its finish; a project's finish. */
export function shiftOf({ kind, project, activity }: Row, positions: Positions): number | undefined {
  if (kind === "project")
    return project.submitted && project.finish !== null
      ? project.finish - project.submitted.finish || undefined
      : undefined;
  const { submitted } = activity ?? {};
  if (activity === undefined || submitted === undefined) return undefined;
  const by = (end: "start" | "finish") => positions.slotOf(activity, end) - positions.slotOf(submitted, end);
  return by("start") || by("finish");
}
