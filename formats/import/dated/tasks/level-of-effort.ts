// A level of effort takes its dates from other tasks, and delays none of them.

import type { Anchor } from "../../../../model/plan/activity.ts";
import type { Lag } from "../../../../model/plan/link.ts";
import type { End } from "../../../../model/time/ticks.ts";
import { isUnder } from "../outline/outline.ts";
import type { DatedProject } from "./project.ts";
import type { Task } from "./task.ts";

/** Turns the links to and from levels of effort into their anchors. */
export function anchorLevelsOfEffort(project: DatedProject): void {
  const isLevel = ({ leaf }: Task) => leaf.levelOfEffort !== undefined;
  const anchors = new Map(
    project.tasks.filter(isLevel).map((task) => [task, { starts: [] as Anchor[], finishes: [] as Anchor[] }]),
  );
  if (anchors.size === 0) return;
  const add = (level: Task, end: End, other: Task, lag: Lag) => {
    if (isLevel(other) || other.project !== project || level.leaf.levelOfEffort !== "links") return;
    anchors.get(level)?.[end === "finish" ? "finishes" : "starts"].push({ activity: other.leaf.id, ...lag });
  };
  for (const task of project.tasks) {
    for (const { source, fromEnd, toEnd, lag, calendar } of task.links) {
      add(task, toEnd, source, { fromEnd, lag, calendar });
      add(source, fromEnd, task, { fromEnd: toEnd, lag: 0 - lag, calendar });
    }
    task.links = isLevel(task) ? [] : task.links.filter(({ source }) => !isLevel(source));
  }

  for (const [level, { starts, finishes }] of anchors) {
    level.levelOfEffort = { starts, finishes };
    if (level.leaf.levelOfEffort !== "parent") continue;
    for (const { leaf } of spannedBy(level, project)) {
      starts.push({ activity: leaf.id, fromEnd: "start", lag: 0 });
      finishes.push({ activity: leaf.id, fromEnd: "finish", lag: 0 });
    }
  }
}

/** Without dates there is no level of effort, so each task under a summary books the summary's resources itself. */
export function handDownResources(project: DatedProject): void {
  for (const level of project.tasks.filter(({ leaf }) => leaf.levelOfEffort === "parent")) {
    level.note("without dates, each task under a summary books the summary's resources; with --start they share them");
    for (const task of spannedBy(level, project).filter(({ isFinished }) => !isFinished))
      task.demands.push(...level.demands.filter((held) => !task.demands.some((own) => own.resource === held.resource)));
    level.demands = [];
  }
}

/** All the other tasks under its parent. */
export function spannedBy({ leaf: { parent: group } }: Task, { plan, tasks }: DatedProject): Task[] {
  return tasks.filter(({ leaf }) => leaf.levelOfEffort === undefined && isUnder(leaf, group, plan.byId));
}
