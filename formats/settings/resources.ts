// Corrections of resources, whatever the format: which one applies, and whether it has had its effect.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { type Profile, peakOf, periodsOf, restOf } from "../../model/capacity/profile.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { keyOf } from "../import/dated/plan.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { ResourceCorrection } from "./schema.ts";

/** The readers round amounts to four decimals, or to fewer if they are large. */
const TOLERANCE = 0.01;

/** The capacity outside special periods. That of a resource whose hire ends is its highest. */
export function usualCapacityOf(profile: Profile): number {
  return restOf(profile) || peakOf(profile);
}

/** `owners` are the projects of the file that describes it. A correction that names one goes before one that does not. */
export function correctedCapacityOf(
  corrections: readonly ResourceCorrection[],
  id: string,
  owners: readonly string[],
): number | undefined {
  const named = corrections.filter((each) => each.capacity !== undefined && keyOf(each.id) === keyOf(id));
  const own = named.find(({ project }) => project !== undefined && owners.includes(project));
  return (own ?? named.find(({ project }) => project === undefined))?.capacity;
}

/** A correction without effect must not pass for one that holds. */
export function checkResourceCorrections(portfolio: Portfolio, { settings: file, onWarning }: ReadOptions): void {
  if (file === undefined) return;
  const corrections = file.settings.resources;
  for (const { id, project, shared } of corrections) {
    const isNamed = (resource: Resource) => keyOf(resource.id) === keyOf(id);
    const common = portfolio.resources.find(isNamed);
    const locals = portfolio.projects.flatMap(({ id: owner, resources }) =>
      resources.filter(isNamed).map((resource) => ({ resource, owners: [owner] })),
    );
    const all = common ? [{ resource: common, owners: [] }, ...locals] : locals;
    const place = `resource ${quote(id)}`;
    const refuse = (cause: string) => new InputError(file.path, place, cause);
    const warn = (cause: string) => onWarning?.(`${file.path}: ${place}: ${cause}, so this changes nothing`);
    if (all.length === 0) warn("no task needs it");
    else if (project !== undefined && !locals.some(({ owners }) => owners.includes(project)))
      warn(`it is no local resource of ${quote(project)}`);
    else if (shared === false && common) throw refuse("it stays shared, because several projects of one file use it");
    else if (shared === true && locals.length > 0)
      throw refuse("it stays local, because its file declares it so; list it among that file's shared resources");
    for (const { resource, owners } of all) {
      const capacity = correctedCapacityOf(corrections, id, owners);
      // The readers raise a capacity that is too low for one task, or do not level its resource.
      if (capacity !== undefined && !hasCapacity(resource, capacity))
        throw refuse(`one task alone needs more than ${capacity}`);
    }
  }
}

function hasCapacity({ capacity, scale }: Resource, units: number): boolean {
  return periodsOf(capacity).some(({ value }) => Math.abs(value / scale - units) < TOLERANCE);
}
