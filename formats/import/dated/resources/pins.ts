// Which tasks stay at their dates. Planners' tools let such tasks overload a resource, which no schedule may.
//
// Invariant: a trial has found a place for the pinned tasks and for all the work that they wait for. So the pins of
// the plans that are read together leave a schedule possible.

import { cached } from "../../../../base/collections.ts";
import { quote } from "../../../../base/text.ts";
import { NORMAL_PRIORITY } from "../../../../model/plan/activity.ts";
import { DEFAULT_WEIGHT } from "../../../../model/plan/terms.ts";
import { actualTimesFor } from "../../../../model/time/forward-pass.ts";
import { taskMeant } from "../../../settings/find-task.ts";
import { overrideLink } from "../tasks/constraints.ts";
import { PIN_KINDS, type Task, type TaskLink, withPredecessors } from "../tasks/task.ts";
import type { Claims } from "./claims.ts";
import type { FreeCapacity } from "./free-capacity.ts";
import { compareNames } from "./pool.ts";
import { Trial } from "./trial.ts";

/** A pin that fails by its links frees its resources for another, in the next trial. */
const MOST_TRIALS = 4;

/** `tasks` are those of all projects, predecessors first. */
export function pinTasks(tasks: readonly Task[], claims: Claims, free: FreeCapacity): void {
  const byRight = orderOfRights(tasks);
  const pinned = PIN_KINDS.flatMap((kind) => tasks.filter(({ pin }) => pin === kind).sort(byRight));
  const wanted = [...pinned.filter((task) => !mayPause(task)), ...pinned.filter(mayPause)];
  const late = new Set<Task>();
  const unfollowed = new Set<Task>();
  const followers = new Map<Task, Task[]>();
  for (const task of tasks)
    for (const { source, maxLag } of task.bindingLinks)
      if (maxLag !== undefined && !task.hasStarted) cached(followers, source, () => []).push(task);
  for (let count = 1; ; count++) {
    const trial = new Trial(claims, free.copy());
    const open = wanted.filter((task) => !late.has(task));
    const lacking = new Map(open.map((task) => [task, trial.tryToPin(task)]));
    const fitting = open.filter((task) => lacking.get(task) === undefined);
    const kept = keptBy(trial, fitting, claims);
    // Work that has begun stays, also if a maximum lag from it is missed.
    const hurried = [...kept.keys()].filter(
      (task) => !task.hasStarted && !trial.placesFollowers(task, (each) => followers.get(each) ?? []),
    );
    for (const task of hurried) {
      kept.delete(task);
      unfollowed.add(task);
    }
    for (const task of fitting) if (!kept.has(task)) late.add(task);
    const freesOthers = kept.size < fitting.length && fitting.length < open.length;
    if ((freesOthers || hurried.length > 0) && count < MOST_TRIALS) continue;

    for (const task of wanted) {
      const [slipping, scarce] = [kept.get(task), lacking.get(task)];
      if (scarce) giveWay(task, `${quote(scarce.id)} would be overloaded`);
      else if (slipping) pin(task, slipping);
      else if (unfollowed.has(task)) giveWay(task, "the work after it could not follow within its maximum lag");
      else if (task.pin !== "under way") giveWay(task, "levelling may delay the work before it");
    }
    return;
  }
}

/** By priority, and then so as to keep the most dates: the task that more pins follow, or else the first to finish. */
function orderOfRights(tasks: readonly Task[]): (a: Task, b: Task) => number {
  const followers = new Map<Task, number>();
  const pinsAfter = (task: Task) => followers.get(task) ?? 0;
  for (const task of tasks.toReversed())
    for (const { source } of task.bindingLinks)
      followers.set(source, Math.max(pinsAfter(source), pinsAfter(task) + Number(task.pin !== undefined)));
  const weightOf = ({ project: { plan, options } }: Task) =>
    options.settings?.settings.projects.find(({ id }) => id === plan.id)?.weight ?? plan.weight ?? DEFAULT_WEIGHT;
  const priorityOf = ({ leaf }: Task) => leaf.priority ?? NORMAL_PRIORITY;
  return (a, b) =>
    weightOf(b) - weightOf(a) ||
    priorityOf(b) - priorityOf(a) ||
    // A task with a choice of people can make do with those who are left.
    a.choices.length - b.choices.length ||
    pinsAfter(b) - pinsAfter(a) ||
    a.times.finish - b.times.finish ||
    (a.project === b.project ? 0 : compareNames(a.project.plan.id, b.project.plan.id));
}

/** Of the `fitting` tasks, which have their resources, those that can stay. Each has the links that it must override. */
function keptBy(trial: Trial, fitting: readonly Task[], claims: Claims): Map<Task, TaskLink[]> {
  const kept = new Map<Task, TaskLink[]>();
  const hasResources = new Set(fitting);
  /** Tasks whose dates in the trial are not certain, and those whose dates depend on getting a shared resource. */
  const [uncertain, contested] = [new Set<Task>(), new Set<Task>()];
  for (const task of withPredecessors(fitting.toSorted((a, b) => a.earlyStart - b.earlyStart))) {
    if (task.isFinished) continue;
    const links = task.bindingLinks.filter((link) => !actualTimesFor(link, link.source.dates));
    const isUncertain = ({ source }: TaskLink) =>
      uncertain.has(source) || (source.project !== task.project && !kept.has(source));
    if (hasResources.has(task)) {
      // A site cannot know what the others have fixed. Work under way had better pause than hurry other work.
      const needsCertainty = task.project.options.market || task.pin === "under way";
      const slipping = links.filter(
        (link) =>
          isUncertain(link) ||
          (needsCertainty && contested.has(link.source)) ||
          task.isLater(trial.startAllowedBy(task, link), task.earlyStart),
      );
      if (slipping.length === 0 || task.pin === "mandatory") {
        kept.set(task, slipping);
        continue;
      }
      trial.unpin(task);
    }
    const demands = claims.staffed(task, trial.free, trial.linkedStartOf(task));
    const start = links.some(isUncertain) ? undefined : trial.firstFit(task, demands);
    if (start === undefined) uncertain.add(task);
    else trial.place(task, demands, start);
    if (task.needsSharedResource || links.some(({ source }) => contested.has(source))) contested.add(task);
  }
  return kept;
}

function pin(task: Task, slipping: readonly TaskLink[]): void {
  for (const link of slipping) overrideLink(task, link, task.earlyStart);
  task.dates.pinnedStart = task.earlyStart;
  task.dates.earliestStart = undefined;
}

/** Interruptible work under way leaves its resources to fixed dates. The settings are applied only later. */
function mayPause({ pin, leaf, project: { plan, options } }: Task): boolean {
  if (pin !== "under way") return false;
  const correction = options.settings?.settings.tasks?.find(
    (each) =>
      each.project === plan.id && each.interruptible !== undefined && taskMeant(plan.leaves, each)?.id === leaf.id,
  );
  return correction?.interruptible ?? leaf.interruptible ?? false;
}

function giveWay(task: Task, reason: string): void {
  if (task.pin === "under way") {
    if (!mayPause(task)) task.note(`work under way may be interrupted, as ${reason}`);
    return;
  }
  const what = task.pin === "not levelled" ? "the date of a task with priority 1000" : "a fixed date";
  task.note(`${what} becomes an earliest date and a soft deadline, as ${reason}`);
  task.shouldFinishBy(task.times.finish);
}
