// A negotiation puts no open work before the status date or the market's first day. The planner's tool may know neither.
import type { Moment } from "../../model/time/calendar/dates.ts";
import { differs, type Period, type TaskUpdate } from "./task-update.ts";

export interface InFile {
  readonly stored: Partial<Period>;
  readonly wasMarked: boolean;
  /** The tool starts nothing before this. */
  readonly toolStart?: Moment;
  /** One that the tool does not heed. */
  readonly statusDate?: Moment;
}

/** The task, which waits if the tool would start it before that day. */
export function heldAtFirstDay(task: TaskUpdate, file: InFile): TaskUpdate {
  const { stored, wasMarked, toolStart = Infinity, statusDate = -Infinity } = file;
  if (task.wait !== undefined || task.kind === "summary" || task.kind === "finished") return task;
  const first = Math.max(statusDate, task.marketStart);
  const isHeld = first > toolStart && differs(task, toolStart, first) && !differs(task, first, task.resume);
  const isThereAnyway = !wasMarked && !differs(task, stored.finish, task.finish);
  if (!isHeld || isThereAnyway) return task;
  const day = first === statusDate ? "the status date" : "the first day of the shared calendar";
  return { ...task, wait: `is not done, so it cannot lie before ${day}` };
}
