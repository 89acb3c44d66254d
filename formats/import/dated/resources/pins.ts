// Which tasks stay at their dates. Planners' tools let such tasks overload a resource, which no schedule may.
//
// Invariant: the pinned tasks, and all the work that they wait for, fit the resources at their early dates, and none
// of that work needs a shared resource unless it is pinned itself. So a pin never makes a portfolio infeasible.

import { quote } from "../../../../base/text.ts";
import { actualTimesFor } from "../../../../model/time/forward-pass.ts";
import { overrideLink } from "../tasks/constraints.ts";
import { PIN_KINDS, type Task, type TaskLink } from "../tasks/task.ts";
import type { Claims } from "./claims.ts";
import type { FreeCapacity } from "./free-capacity.ts";

/** `tasks` are those of all projects, predecessors first. */
export function pinTasks(tasks: readonly Task[], claims: Claims, free: FreeCapacity): void {
  const fitting = claimResources(tasks, claims, free);
  const awaited = new Set(fitting);
  for (const task of tasks.toReversed())
    if (awaited.has(task)) for (const { source } of task.bindingLinks) awaited.add(source);

  /** Tasks that can keep their early dates, whatever else is levelled. */
  const safe = new Set<Task>();
  const canSlip = (task: Task) => (link: TaskLink) => {
    const { source } = link;
    const isFact = actualTimesFor(link, source.dates) !== undefined;
    return (
      !isFact && !(safe.has(source) && (source.project === task.project || source.dates.pinnedStart !== undefined))
    );
  };
  for (const task of tasks.filter((each) => awaited.has(each))) {
    const slipping = task.bindingLinks.filter(canSlip(task));
    if (!fitting.has(task)) {
      const own = claims.of(task);
      const isFree = task.pin === undefined && slipping.length === 0 && !own.some(({ resource }) => resource.isShared);
      if (isFree && free.tryToTake(own) === undefined) safe.add(task);
    } else if (slipping.length === 0 || task.pin === "mandatory") {
      for (const link of slipping) overrideLink(task, link, task.earlyStart);
      task.dates.pinnedStart = task.earlyStart;
      task.dates.earliestStart = undefined;
      safe.add(task);
    } else if (task.pin === "fixed") giveWay(task, "levelling may delay the work before it");
  }
}

/** Returns the tasks whose pins fit the resources. The others give way. */
function claimResources(tasks: readonly Task[], claims: Claims, free: FreeCapacity): Set<Task> {
  const fitting = new Set<Task>();
  const settle = (task: Task, lacking: { id: string } | undefined) =>
    lacking ? giveWay(task, `${quote(lacking.id)} would be overloaded`) : fitting.add(task);
  for (const kind of PIN_KINDS) {
    const pinned = tasks.filter(({ pin }) => pin === kind).sort((a, b) => a.times.start - b.times.start);
    if (kind !== "fixed") {
      for (const task of pinned) settle(task, free.tryToTake(claims.of(task)));
      continue;
    }
    // None of these has a better right than another, so all that collide give way, and the negotiation orders them.
    const own = new Map(pinned.map((task) => [task, claims.of(task)]));
    free.take([...own.values()].flat());
    for (const [task, each] of own) settle(task, each.find((claim) => free.lowestIn(claim) < 0)?.resource);
  }
  return fitting;
}

function giveWay(task: Task, reason: string): void {
  if (task.pin === "under way") {
    task.note(`work under way may be interrupted, as ${reason}`);
    return;
  }
  task.note(`a fixed date becomes an earliest date and a soft deadline, as ${reason}`);
  task.shouldFinishBy(task.times.finish);
}
