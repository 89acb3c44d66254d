// What makes MS Project arrive at a task's negotiated dates.
import { isoText, type Moment } from "../../../model/time/calendar/dates.ts";
import type { FieldGroup } from "../../returned/marker.ts";
import { differs, type Period, type TaskUpdate } from "../../returned/task-update.ts";
import { flagIn } from "../read/fields.ts";
import { momentOf, type TaskFields } from "./fields.ts";

export const MUST_START_ON = "2";
const [AS_SOON_AS_POSSIBLE, MUST_FINISH_ON] = ["0", "3"];
const [START_NO_EARLIER, START_NO_LATER, FINISH_NO_EARLIER, FINISH_NO_LATER] = ["4", "5", "6", "7"];
/** The constraints that limit how late a task may be, with the end that each limits. Project puts them above links. */
const LATE_LIMITS: ReadonlyMap<string, keyof Period> = new Map([
  [MUST_START_ON, "start"],
  [START_NO_LATER, "start"],
  [MUST_FINISH_ON, "finish"],
  [FINISH_NO_LATER, "finish"],
]);

/** Nothing, if its links and the planner's constraints do that. */
export function constraintsFor(task: TaskUpdate, fields: TaskFields): FieldGroup[] {
  if (task.kind === "under way" && task.wait !== undefined)
    return [{ Resume: isoText(task.resume), Stop: fields.get("Stop") || fields.get("ActualStart") }];
  if (task.kind !== "not started") return [];
  const start = isoText(task.start);
  // Project does not move a manually scheduled task, so its typed dates are its constraint.
  if (flagIn(fields.element, "manual"))
    return differs(task, momentOf(fields.get("Start")), task.start)
      ? [{ Start: start }, { Finish: isoText(task.finish) }]
      : [];

  // The delay of Project's own levelling would come on top of the negotiated one.
  const levelling = Number(fields.get("LevelingDelay")) ? [{ LevelingDelay: "0" }] : [];
  const [type, date] = [fields.get("ConstraintType"), momentOf(fields.get("ConstraintDate"))];
  const limited = LATE_LIMITS.get(type);
  const countsBack = type === FINISH_NO_EARLIER && task.pauses.length > 0;
  if (limited === undefined || date === undefined)
    return task.wait === undefined && !countsBack ? levelling : [earliestDate(task, type), ...levelling];

  const isFixed = type === MUST_START_ON || type === MUST_FINISH_ON;
  const isPast = (moment: Moment) => moment > date && differs(task, date, moment);
  const hasGivenWay = isFixed
    ? differs(task, date, task[limited])
    : isPast(task[limited]) && !isPast(task.unlevelled[limited]);
  if ((task.wait === undefined || isFixed) && !hasGivenWay) return levelling;
  // A task has one constraint. The planner's limit on how late it may be lives on as its deadline.
  const limit = limited === "finish" ? date : task.clock.add(date, task.clock.between(task.start, task.finish));
  const deadline = (momentOf(fields.get("Deadline")) ?? Infinity) <= limit ? [] : [{ Deadline: isoText(limit) }];
  // Only a fixed date keeps the link overruled.
  if (task.overridesLink) return [{ ConstraintType: MUST_START_ON, ConstraintDate: start }, ...deadline, ...levelling];
  const follows = task.wait === undefined && !isFixed;
  const constraint = follows ? { ConstraintType: AS_SOON_AS_POSSIBLE, ConstraintDate: "" } : earliestDate(task, type);
  return [constraint, ...deadline, ...levelling];
}

function earliestDate({ start, finish, pauses }: TaskUpdate, type: string): FieldGroup {
  return type === FINISH_NO_EARLIER && pauses.length === 0
    ? { ConstraintType: type, ConstraintDate: isoText(finish) }
    : { ConstraintType: START_NO_EARLIER, ConstraintDate: isoText(start) };
}
