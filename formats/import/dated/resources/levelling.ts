// Which limits hold. Planners' tools give every resource a limit, also those that only count money or quantities.

import { InputError } from "../../../../base/errors.ts";
import { quote } from "../../../../base/text.ts";
import { fromSlot, type Profile, peakOf, restOf } from "../../../../model/capacity/profile.ts";
import type { Notes } from "../notes.ts";
import { keyOf, type PlanFile, type PlanResource } from "../plan.ts";
import type { PooledResource } from "./pooled-resource.ts";

const [ALL, NONE] = ["all", "none"];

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
  const isTooLow = resource.uses.some(
    ({ units, lastSlot }) => units > restOf(limit) && units > peakOf(fromSlot(limit, lastSlot)),
  );
  if (!isTooLow && !written.isNotLevelled) return true;
  notes.add(
    written.at,
    "these resources are not levelled, as the file excludes them or one task alone needs more than their limit; --level chooses the resources to level",
    quote(resource.id),
  );
  return false;
}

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
