// What is left in a file of the split that an earlier negotiation gave a task.
import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { Interval, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { gapsBetween } from "../../export/pauses.ts";
import type { MarkerNotes } from "../../returned/marker.ts";
import { pausesAmong } from "../../returned/pauses-note.ts";
import type { XmlNode } from "../../text/xml.ts";
import { timephasedWorkOf } from "../read/assignment.ts";
import { momentOf, type TaskFields } from "./fields.ts";

export interface OldSplit {
  readonly pauses: readonly Interval[];
  /** Progress has reached a pause, so the work may go on sooner or later than that ends. */
  readonly isPaused: boolean;
}

/** Call it after the marker is undone. If Project has put `Resume` at the end of a pause, it goes back to `Stop`. */
export function undoSplit(
  task: TaskFields,
  notes: MarkerNotes,
  assignments: readonly XmlNode[],
  clock: WorkClock,
  statusDate: Moment = -Infinity,
): OldSplit {
  const wasPaused = notes.Paused !== undefined && task.get("Resume") !== task.element.value("Resume");
  if (notes.Pauses === undefined) return { pauses: [], isPaused: wasPaused };
  const periods: Interval[] = assignments.flatMap((each) => timephasedWorkOf(each));
  const [start, stop, resume] = ["ActualStart", "Stop", "Resume"].map((name) => momentOf(task.get(name)));
  const hasStopped = start !== undefined && stop !== undefined && resume !== undefined && stop > start;
  // Not every program writes the actual work by day.
  if (hasStopped && periods.every(({ from }) => from >= stop)) periods.push({ from: start, to: stop });
  const pauses = pausesAmong(gapsBetween(periods, clock), notes.Pauses, clock);
  const hasReached =
    hasStopped &&
    resume > stop &&
    pauses.some(({ from, to }) => from < resume && resume <= to && clock.between(from, stop) <= 0);
  if (hasReached) task.set("Resume", task.get("Stop"));
  const today = statusDate === -Infinity ? statusDate : clock.nextStart(statusDate);
  return { pauses, isPaused: wasPaused || hasReached || pauses.some(({ from, to }) => from <= today && today < to) };
}
