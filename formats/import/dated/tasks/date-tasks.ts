// One pass over the tasks of all dated plans, predecessors first. It applies each tool's rules, and finds the early dates.

import type { Moment } from "../../../../model/time/calendar/dates.ts";
import { FIRST_MOMENT, LAST_MOMENT } from "../../../../model/time/calendar/work-clock.ts";
import type { OwnTime } from "../../../../model/time/own-time.ts";
import { fail } from "../../draft.ts";
import type { ReadOptions } from "../../read-options.ts";
import { describeTask, type Notes } from "../notes.ts";
import type { ExternalLinks } from "../outline/external-links.ts";
import { inLinkOrder } from "../outline/task-order.ts";
import { applyConstraints, applyDeadlines } from "./constraints.ts";
import { markLateWork } from "./late-work.ts";
import { anchorLevelsOfEffort } from "./level-of-effort.ts";
import { addImpliedLinks, applyProgress } from "./progress.ts";
import type { DatedProject } from "./project.ts";
import type { Task } from "./task.ts";

export interface DatingContext {
  readonly market: OwnTime["market"];
  /** The start of the plans that have none. */
  readonly defaultStart: Moment;
  /** The start of a calendar that a file has given. No remaining work can lie before it. */
  readonly opening?: Moment;
  readonly externalLinks: ExternalLinks;
  readonly options: ReadOptions;
  readonly notes: Notes;
}

/** Returns all their tasks, predecessors first. */
export function dateTasks(projects: readonly DatedProject[], context: DatingContext): Task[] {
  const { market, defaultStart, opening = FIRST_MOMENT, options, notes } = context;
  linkTasks(projects, context.externalLinks);
  for (const project of projects) {
    const { start = defaultStart, statusDate = FIRST_MOMENT } = project.plan;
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
  const tasks = inLinkOrder(
    projects.flatMap((project) => project.tasks),
    ({ links }) => links.map(({ source }) => source),
    ({ leaf }) => leaf,
  );
  for (const task of tasks) {
    const { leaf } = task;
    addImpliedLinks(task);
    if (leaf.progress) task.times = applyProgress(task, leaf.progress, notes);
    else if (task.levelOfEffort === undefined) {
      const start = task.clock.nextStart(applyConstraints(task, options, notes));
      task.times = { start, finish: task.finishFor(start) };
    }
    if (task.times.finish >= LAST_MOMENT - 1) {
      const hint = task.needsSharedResource
        ? "; its shared resources work only on the days of the market's calendar"
        : "";
      fail(leaf.at, `${describeTask(leaf)} would not finish before the year 2400${hint}`);
    }
    if (task.levelOfEffort === undefined) applyDeadlines(task, options);
  }
  for (const project of projects) {
    project.useMarket(market, project.release);
    for (const task of project.tasks) finishDating(task);
    markLateWork(
      project,
      tasks.filter((task) => task.project === project),
    );
  }
  return tasks;
}

function linkTasks(projects: readonly DatedProject[], externalLinks: ExternalLinks): void {
  const byPlan = new Map(projects.map((project) => [project.plan, project]));
  for (const project of projects) {
    for (const task of project.tasks) {
      const { links, constraints } = externalLinks.of(task.leaf, project.plan);
      task.constraints = [...task.constraints, ...constraints];
      task.links = [...task.leaf.links.map((link) => ({ ...link, project: project.plan })), ...links].flatMap(
        (link) => {
          const source = byPlan.get(link.project)?.byId.get(link.predecessor);
          return source === undefined ? [] : project.linkOf(link, source, task);
        },
      );
    }
  }
}

/** For what depends on the project's release, which is known only after the pass. */
function finishDating(task: Task): void {
  const { project, dates } = task;
  if (task.levelOfEffort !== undefined) {
    task.pin = undefined;
    dates.earliestStart = undefined;
    task.times = project.timing.spanOf(task.toActivity(), (id) => project.byId.get(id)?.times);
  }
  if (!task.isLater(dates.earliestStart ?? -Infinity, project.release)) dates.earliestStart = undefined;
}
