// One pass over the tasks of all dated plans, predecessors first. It applies each tool's rules, and finds the early dates.

import { quote } from "../../../../base/text.ts";
import type { Calendar } from "../../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOf, dayOfText, dayText } from "../../../../model/time/calendar/dates.ts";
import { FIRST_MOMENT, LAST_MOMENT, WorkClock } from "../../../../model/time/calendar/work-clock.ts";
import { calendarOf } from "../../../../model/time/calendar/working-time.ts";
import type { ReadOptions } from "../../read-options.ts";
import { orderOrFail } from "../../resolve/references.ts";
import type { MarketPlan } from "../market-plan.ts";
import { describeTask, failTask, TASK_CYCLE } from "../notes.ts";
import { externalTiesOf } from "../outline/external-links.ts";
import type { PreparedProject } from "../prepare.ts";
import { firstMomentOf } from "../project-draft.ts";
import { applyConstraints, applyDeadlines, meetFinishLinksByDay } from "./constraints.ts";
import { applyDueDate } from "./due-date.ts";
import { markLateWork } from "./late-work.ts";
import { anchorLevelsOfEffort, handDownResources } from "./level-of-effort.ts";
import { addImpliedLinks, applyProgress } from "./progress.ts";
import type { DatedProject } from "./project.ts";
import type { Task } from "./task.ts";

/**
 * Returns the market's calendar, and all the dated tasks, predecessors first. The calendar starts with the first work,
 * and so is known only when all tasks have their dates.
 */
export function dateTasks(
  { time, slotsPerDay, firstDay, stated, dated, undated }: MarketPlan,
  plans: readonly PreparedProject[],
  options: ReadOptions,
): { calendar: Calendar; tasks: Task[] } {
  const note = ({ plan, notes }: DatedProject, text: string) => notes.add(plan.at, text, `project ${quote(plan.id)}`);
  if (firstDay === undefined) {
    for (const project of undated.filter(({ tasks }) => tasks.some(({ constraints }) => constraints.length > 0)))
      note(project, "dates count only once there is a start; give one with --start");
    for (const project of undated) handDownResources(project);
    return { calendar: calendarOf(time, undefined, slotsPerDay), tasks: [] };
  }
  const market = stated ?? { ...calendarOf(time, undefined, slotsPerDay), start: dayText(dayOf(FIRST_MOMENT)) };
  // No remaining work can lie before the start of a calendar that a file has given.
  const opening = stated ? firstDay * DAY_MINUTES : FIRST_MOMENT;
  const defaultStart = (options.start === undefined ? firstDay : dayOfText(options.start)) * DAY_MINUTES;
  linkTasks(dated, plans);
  for (const project of dated) {
    // A plan without dates begins with the working hours of its first day, as it does when it counts in slots.
    const morning = defaultStart + (WorkClock.of(project.calendar).shiftsOn(dayOf(defaultStart))[0]?.from ?? 0);
    const isPlain = project.tasks.every(({ leaf }) => !leaf.calendar && !leaf.duration?.elapsed);
    const { start = isPlain ? morning : defaultStart, statusDate = FIRST_MOMENT } = project.plan;
    project.floor = Math.round(Math.max(opening, statusDate));
    project.start = Math.round(start);
    for (const task of project.tasks) {
      const { offset: lag } = task.leaf;
      if (lag) task.constraints = [...task.constraints, { kind: "earliest", of: "start", moment: project.start, lag }];
    }
    project.release = Math.max(project.start, project.floor);
    anchorLevelsOfEffort(project);
    project.useMarket(market, project.floor);
  }
  const all = dated.flatMap((project) => project.tasks);
  const predecessorsOf = ({ links }: Task) => links.map(({ source }) => source);
  const tasks = orderOrFail(all, TASK_CYCLE, predecessorsOf, ({ leaf }) => describeTask(leaf));
  for (const task of tasks) dateTask(task);
  for (const project of dated) {
    project.useMarket(market, project.release);
    for (const task of project.tasks) finishDating(task, project);
    if (project.plan.due !== undefined && !options.hardDeadlines) applyDueDate(project, Math.round(project.plan.due));
    markLateWork(project, tasks);
  }
  const first = dayText(firstDay);
  for (const project of [...dated, ...undated]) {
    const { start, statusDate = -Infinity } = project.plan;
    if (start === undefined && options.start === undefined)
      note(project, `a plan without dates starts with the portfolio, on ${first}; --start sets another day`);
    if (stated && Math.max(start ?? opening, statusDate) < opening)
      note(project, `work before the calendar's start on ${first} moves to that day`);
  }
  const start = dated.reduce((day, project) => Math.min(day, dayOf(firstMomentOf(project))), firstDay);
  return { calendar: stated ?? calendarOf(time, start, slotsPerDay), tasks };
}

function dateTask(task: Task): void {
  const { leaf } = task;
  addImpliedLinks(task);
  meetFinishLinksByDay(task);
  if (leaf.progress) task.times = applyProgress(task, leaf.progress);
  else if (task.levelOfEffort === undefined) {
    const start = task.clock.nextStart(applyConstraints(task));
    task.times = { start, finish: task.finishFor(start) };
  }
  task.canBeDelayed =
    task.possibleDemands.length > 0 ||
    task.bindingLinks.some(({ source }) => source.canBeDelayed || source.project !== task.project);
  if (task.times.finish >= LAST_MOMENT - 1) {
    const hint = task.needsSharedResource
      ? "; its shared resources work only on the days of the market's calendar"
      : "";
    failTask(leaf, `would not finish before the year 2400${hint}`);
  }
  if (task.levelOfEffort === undefined) applyDeadlines(task);
}

function linkTasks(projects: readonly DatedProject[], plans: readonly PreparedProject[]): void {
  const byPlan = new Map(projects.map((project) => [project.plan, project]));
  for (const project of projects) {
    for (const task of project.tasks) {
      const { links, constraints } = externalTiesOf(task.leaf, project.plan, plans, project.notes);
      task.constraints = [...task.constraints, ...constraints];
      const own = task.leaf.links.map((link) => ({ ...link, project: project.plan }));
      task.links = [...own, ...links].flatMap((link) => {
        const source = byPlan.get(link.project)?.byId.get(link.predecessor);
        return source === undefined ? [] : project.linksOf(link, source, task);
      });
    }
  }
}

/** For what depends on the project's release, which is known only after the pass. */
function finishDating(task: Task, project: DatedProject): void {
  const { dates } = task;
  if (task.levelOfEffort !== undefined) {
    task.pin = undefined;
    dates.earliestStart = undefined;
    task.times = project.timing.spanOf(task.toActivity(), (id) => project.byId.get(id)?.times);
  }
  if (!task.isLater(dates.earliestStart ?? -Infinity, project.release)) dates.earliestStart = undefined;
}
