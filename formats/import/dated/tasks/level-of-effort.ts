// A level of effort takes its dates from other tasks, and delays none of them.
import type { Anchor } from "../../../../model/time/own-time.ts";
import type { DatedProject } from "./project.ts";
import type { Task, TaskLink } from "./task.ts";

/** Turns the links to and from levels of effort into their anchors. */
export function anchorLevelsOfEffort(project: DatedProject): void {
  const isLevel = ({ leaf }: Task) => leaf.levelOfEffort !== undefined;
  const anchors = new Map(
    project.tasks.filter(isLevel).map((task) => [task, { starts: [] as Anchor[], finishes: [] as Anchor[] }]),
  );
  if (anchors.size === 0) return;
  const add = (
    level: Task,
    end: string | undefined,
    other: Task,
    otherEnd: string | undefined,
    wait?: TaskLink["wait"],
  ) => {
    if (isLevel(other) || other.project !== project || level.leaf.levelOfEffort !== "links") return;
    const anchor: Anchor = {
      activity: other.leaf.id,
      of: otherEnd === "F" ? "finish" : "start",
      ...(wait && { wait }),
    };
    anchors.get(level)?.[end === "F" ? "finishes" : "starts"].push(anchor);
  };
  for (const task of project.tasks) {
    for (const { source, type, wait } of task.links) {
      add(task, type[1], source, type[0], wait);
      add(source, type[0], task, type[1], wait && { ...wait, minutes: -wait.minutes });
    }
    task.links = isLevel(task) ? [] : task.links.filter(({ source }) => !isLevel(source));
  }

  const parents = new Map(project.plan.summaries.map(({ id, parent }) => [id, parent]));
  const isUnder = (group: string | undefined, parent: string | undefined): boolean =>
    parent === group || (parent !== undefined && isUnder(group, parents.get(parent)));
  for (const [level, { starts, finishes }] of anchors) {
    level.levelOfEffort = { starts, finishes };
    if (level.leaf.levelOfEffort !== "parent") continue;
    for (const { leaf } of project.tasks.filter(
      (task) => !isLevel(task) && isUnder(level.leaf.parent, task.leaf.parent),
    )) {
      starts.push({ activity: leaf.id, of: "start" });
      finishes.push({ activity: leaf.id, of: "finish" });
    }
  }
}
