// Work that is set as late as possible. The model moves it within its free float, as Primavera does.
import { earlyDatesOf } from "../../../../model/time/early-dates.ts";
import type { DatedProject } from "./project.ts";
import type { Task } from "./task.ts";

/** `ordered` are the tasks of all projects, predecessors first. */
export function markLateWork(project: DatedProject, ordered: readonly Task[]): void {
  const tasks = ordered.filter((task) => task.project === project);
  const canMove = (task: Task) => !task.hasStarted && task.pin === undefined && task.levelOfEffort === undefined;
  const late = new Set(tasks.filter((task) => task.leaf.asLateAsPossible && canMove(task)));
  for (const task of late) task.asLateAsPossible = true;
  if (late.size === 0 || !project.rules.lateWorkUsesTotalFloat) return;

  // MS Project gives such work its late dates, and the successors follow. With all of them marked, the model finds those.
  const followers = new Set<Task>();
  for (const task of tasks)
    if (canMove(task) && task.bindingLinks.some(({ source }) => late.has(source) || followers.has(source)))
      followers.add(task);
  const activities = tasks.map((task) => ({
    ...task.toActivity(),
    asLateAsPossible: late.has(task) || followers.has(task),
  }));
  const lateDates = earlyDatesOf({ ...project.timing.project, activities });
  const times = new Map(tasks.map((task) => [task.leaf.id, task.times]));
  for (const task of tasks) {
    const [activity, latest] = [task.toActivity(), lateDates.get(task.leaf.id)?.times];
    const [mode] = activity.modes;
    if (latest === undefined || mode === undefined || !(late.has(task) || followers.has(task))) continue;
    const pushed = late.has(task) ? latest : project.timing.earlyTimesOf(activity, mode, (id) => times.get(id));
    times.set(task.leaf.id, pushed);
    if (!task.isLater(pushed.start, task.times.start)) continue;
    // A follower that keeps some float must make room for the late work, but must not go to its own late dates.
    const clock = project.timing.clock.calendarNamed(task.work.calendars[0] ?? project.calendars.idOf(task.calendar));
    if (clock.between(pushed.start, latest.start) > 0) task.dates.earliestStart = pushed.start;
    else task.asLateAsPossible = true;
  }
}
