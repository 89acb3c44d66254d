// Which limits hold. Planners' tools give every resource a limit, also those that only count money or quantities.

import { InputError } from "../../../../base/errors.ts";
import { quote } from "../../../../base/text.ts";
import { fromSlot, type Profile, peakOf, restOf } from "../../../../model/capacity/profile.ts";
import type { Notes } from "../notes.ts";
import { keyOf, type PlanFile, type PlanResource } from "../plan.ts";
import type { Task } from "../tasks/task.ts";
import type { PooledResource } from "./pooled-resource.ts";

const [ALL, NONE] = ["all", "none"];

/** A limit is meant although so many tasks, or this share of them, need more. Where more do, nobody has planned by it. */
const [FEW_TASKS, FEW_SHARE] = [2, 0.02];

export function isLevelled(
  resource: PooledResource,
  profileOf: (written: PlanResource) => Profile | undefined,
  { level, notes }: { readonly level?: readonly string[]; readonly notes: Notes },
): boolean {
  const [written] = resource.used;
  if (resource.isListed || written === undefined) return true;
  if (level !== undefined) return level.some((name) => [ALL, keyOf(resource.id)].includes(keyOf(name)));
  if (resource.isShared) return true;
  const limit = profileOf(written) ?? [written.defaultCapacity ?? Infinity];
  // A whole person for a part-timer's task is an everyday excess, and says nothing against the limit.
  const allowedFrom = (slot: number) => mostFrom(limit, slot) && Math.max(1, mostFrom(limit, slot));
  const oversized = resource.uses.filter(({ units, lastSlot }) => units > allowedFrom(lastSlot)).length;
  const { length } = resource.uses;
  const tolerated = Math.max(Math.min(FEW_TASKS, length / 2), FEW_SHARE * length);
  if (oversized <= tolerated && !written.isNotLevelled) return true;
  notes.add(
    written.at,
    "these resources are not levelled, as the file excludes them or their limit is below what many of their tasks need; --level chooses the resources to level",
    quote(resource.id),
  );
  return false;
}

/**
 * A task that needs more than a plan's limit takes all there is, so the limit still holds for the others.
 * `lastSlot` is where it finishes with unlimited resources. The limit of a resources file is a fact, and is not bent.
 */
export function fitToLimits(task: Task, lastSlot: number): void {
  task.demands = task.demands.flatMap((demand) => {
    const { id, capacity, given, listed, isShared, isLevelled } = demand.resource;
    if (!task.booksResources || !isLevelled || given || listed?.capacity !== undefined) return demand;
    const most = mostFrom(capacity, lastSlot);
    if (demand.units <= most || (most === 0 && isShared)) return demand;
    task.note(`a task needs more of ${quote(id)} than there is, so it takes all of it`);
    return most === 0 ? [] : { ...demand, units: most };
  });
}

const mostFrom = (limit: Profile, slot: number) => Math.max(restOf(limit), peakOf(fromSlot(limit, slot)));

/** A misspelt name would silently leave its resource unlevelled. */
export function checkLevelNames(
  level: readonly string[],
  files: readonly PlanFile[],
  resources: readonly PooledResource[],
): void {
  const names = [...resources.map(({ id }) => id), ...files.flatMap((file) => file.resources.map(({ name }) => name))];
  const known = new Set([ALL, NONE, ...names.map(keyOf)]);
  const unknown = level.find((name) => !known.has(keyOf(name)));
  if (unknown !== undefined)
    throw new InputError("--level", undefined, `no plan has the resource ${quote(unknown)}; give names, all or none`);
}
