// A project's contract date is a deadline of the work that ends it, so that it costs as much as one set on that work.

import type { Moment } from "../../../../model/time/calendar/dates.ts";
import { type Task, withPredecessors } from "./task.ts";

/**
 * `tasks` are those of one project. Each deadline costs by itself, so another open end than the last gets one only if
 * resources can delay it without delaying one that has it.
 */
export function applyDueDate(tasks: readonly Task[], due: Moment): void {
  const open = tasks.filter((task) => !task.isFinished && task.levelOfEffort === undefined);
  const followed = new Set(
    open.flatMap(({ bindingLinks }) => bindingLinks.flatMap((link) => (link.fromEnd === "finish" ? link.source : []))),
  );
  const ends = open.filter((task) => !followed.has(task)).sort((a, b) => b.times.finish - a.times.finish);
  const covered = new Set<Task>();
  for (const end of ends) {
    const before = withPredecessors([end], ({ source }) => !covered.has(source));
    if (covered.size > 0 && !before.some(({ demands }) => demands.length > 0)) continue;
    end.shouldFinishBy(Math.round(due));
    for (const task of before) covered.add(task);
  }
}
