// With unlimited resources, a task should come out where its file has it. Each that does not is named, with the cause.

import { dayOf } from "../../../model/time/calendar/dates.ts";
import { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { DatedMode } from "../../../model/time/early-dates.ts";
import type { Times } from "../../../model/time/ticks.ts";
import { agreesWithStored, TOLERANCE_MINUTES } from "./stored-dates.ts";
import type { Task } from "./tasks/task.ts";

/** `tasks` are those of one project, predecessors first. */
export function auditDates(tasks: readonly Task[], early: ReadonlyMap<string, DatedMode>): void {
  const shifted = new Set<string>();
  const isShifted = ({ leaf }: Task) => shifted.has(leaf.id);
  const held = new Set(
    tasks.flatMap(({ links }) => links.flatMap(({ source, maxLag }) => (maxLag === undefined ? [] : source))),
  );
  const levelsLast = [...tasks.filter((task) => !task.levelOfEffort), ...tasks.filter((task) => task.levelOfEffort)];
  for (const task of levelsLast) {
    const times = early.get(task.leaf.id)?.times;
    if (times === undefined || task.isFinished || !differs(task, times)) continue;
    shifted.add(task.leaf.id);
    const { starts = [], finishes = [] } = task.levelOfEffort ?? {};
    const follows =
      task.bindingLinks.some(({ source }) => source.project === task.project && isShifted(source)) ||
      [...starts, ...finishes].some(({ activity }) => shifted.has(activity));
    const waits = held.has(task) && task.isLater(times.start, task.times.start);
    const cause = waits
      ? "they wait to keep a maximum lag"
      : follows
        ? "they follow such a task"
        : causeOf(task, times);
    const { movesDates } = task.project.notes;
    movesDates.task(task.leaf, `with unlimited resources, dates differ from the file's, because ${cause}`);
  }
}

function differs(task: Task, times: Times): boolean {
  const { start, finish } = task.leaf.stored ?? {};
  const clock = task.minutes > 0 ? WorkClock.of(task.workingTime) : WorkClock.of(task.calendar);
  const isOff = !agreesWithStored({ start: task.hasStarted ? undefined : start, finish }, times, clock);
  return isOff || (times.start !== times.finish && liesOnDayOff(task));
}

function causeOf(task: Task, times: Times): string {
  const { start, finish } = task.leaf.stored ?? {};
  const own = WorkClock.of(task.workingTime);
  const isResourceAway = task.work.whyDatesDiffer !== undefined && !liesOnDayOff(task, task.calendar);
  if (liesOnDayOff(task) && !isResourceAway) return "the file has work on a day off";
  const from = Math.min(start ?? times.start, times.start);
  if (task.needsSharedResource && own.between(from, times.finish) !== task.clock.between(from, times.finish))
    return "a shared resource works only on the days of the market's calendar";
  if (task.whyDatesDiffer !== undefined) return task.whyDatesDiffer;
  if (start !== undefined && finish !== undefined && !task.hasStarted && task.levelOfEffort === undefined)
    if (Math.abs(own.between(start, finish) - task.minutes) > TOLERANCE_MINUTES)
      return "the file's start and finish do not match the duration in the task's calendar";
  return (finish ?? start ?? 0) > times.finish || (start ?? 0) > times.start
    ? "the file has them later than links and constraints ask, as after levelling"
    : "the file has them earlier than links and constraints allow, as when it was not scheduled after a change";
}

function liesOnDayOff(task: Task, time = task.workingTime): boolean {
  const { start, finish } = task.leaf.stored ?? {};
  // A finish at midnight belongs to the day before.
  const moments = [task.hasStarted ? undefined : start, finish === undefined ? undefined : finish - 1];
  const clock = WorkClock.of(time);
  return task.minutes > 0 && moments.some((each) => each !== undefined && clock.shiftsOn(dayOf(each)).length === 0);
}
