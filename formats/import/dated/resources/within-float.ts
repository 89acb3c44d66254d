// Levelling within float: a plan's own resource is overloaded where waiting for it would delay the project.

import { quote } from "../../../../base/text.ts";
import { earlyDatesOf } from "../../../../model/time/early-dates.ts";
import { resumeOf } from "../../../../model/time/ticks.ts";
import type { DatedProject } from "../tasks/project.ts";
import { type Task, withPredecessors } from "../tasks/task.ts";
import type { Claims } from "./claims.ts";
import type { FreeCapacity } from "./free-capacity.ts";
import { Trial } from "./trial.ts";

/** A task that cannot get such a resource within its total float goes ahead without waiting for it. */
export function levelWithinFloat(project: DatedProject, claims: Claims, free: FreeCapacity): void {
  if (!project.rules.levelsWithinFloat || project.options.level !== undefined) return;
  const activities = project.tasks.map((task) => ({
    ...task.toActivity(),
    asLateAsPossible: !task.isFinished && task.pin === undefined && task.levelOfEffort === undefined,
  }));
  const lateDates = earlyDatesOf({ ...project.timing.project, activities });
  const lateStartOf = (task: Task) => resumeOf(lateDates.get(task.leaf.id)?.times ?? task.times);
  const urgentFirst = project.tasks.toSorted((a, b) => lateStartOf(a) - lateStartOf(b));

  const trial = new Trial(claims, free.copy());
  for (const task of withPredecessors(urgentFirst)) {
    if (task.project !== project || task.isFinished || task.levelOfEffort !== undefined) continue;
    let start = trial.linkedStartOf(task);
    const latest = Math.max(start, lateStartOf(task));
    const kept: Task["demands"] = [];
    for (const demand of task.demands.filter(({ resource }) => !resource.isShared)) {
      const fit = trial.firstFit(task, [...kept, demand], latest);
      if (fit !== undefined) kept.push(demand);
      else task.note(`the file levels only within float, so ${quote(demand.resource.id)} stays overloaded by these`);
      start = fit ?? start;
    }
    trial.place(task, kept, start);
    task.demands = task.demands.filter((demand) => demand.resource.isShared || kept.includes(demand));
  }
}
