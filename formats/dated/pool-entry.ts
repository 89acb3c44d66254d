import { isDeepStrictEqual } from "node:util";
import { combine, type Profile, peakOf, profileOf } from "../../model/profile.ts";
import { quote } from "../../model/text.ts";
import { type DraftResource, describePlace, fail } from "../draft.ts";
import { asExceptions, leaveOf, statedCapacityOf } from "./capacity.ts";
import { Notes } from "./notes.ts";
import type { PlanProject, PlanResource } from "./plan.ts";
import type { SlotConverter } from "./slot-converter.ts";

/** One resource, as any number of files describe it. */
export interface Entry {
  readonly id: string;
  /** A native file's, which no plan can change. */
  readonly given?: DraftResource;
  /** A resources file's, which overrules the plans. */
  listed?: PlanResource;
  readonly used: Set<PlanResource>;
  readonly projects: Set<PlanProject>;
  peak: number;
  longest: number;
}

/** Settles its capacity and its price among the files. */
export function resourceOf(
  { id, given, listed, used, peak, longest }: Entry,
  ruler: SlotConverter,
  notes: Notes,
): DraftResource {
  const ruling = given ? profileOf(given.capacity, given.exceptions) : listed && statedCapacityOf(listed, ruler, notes);
  const stated = [...used].flatMap((resource) => {
    const profile = statedCapacityOf(resource, ruler, notes);
    return profile === undefined ? [] : { at: resource.at, profile };
  });
  const leave = [...used].flatMap((resource) => leaveOf(resource, longest, ruler, given ? new Notes() : notes));
  const [first] = stated;
  for (const { at, profile } of stated) {
    if (isDeepStrictEqual(profile, ruling ?? first?.profile)) continue;
    if (ruling) notes.routine.add(at, "the resources file overrules this file's capacity", quote(id));
    else if (first) {
      const other = `${describeCapacity(first.profile)} at ${describePlace(first.at, at)}`;
      const remedy =
        "add a resources file, such as a CSV with the columns Resource and Capacity, that says how much there is";
      fail(
        at,
        `the shared resource ${quote(id)} has a capacity of ${describeCapacity(profile)} here, and of ${other}; ${remedy}`,
      );
    }
  }
  if (given) {
    for (const { at } of leave.length > 0 ? used : [])
      notes.add(at, "the resources file overrules a resource's own days off", quote(id));
    return given;
  }

  const sources = [...(listed ? [listed] : []), ...used];
  const at = sources[0]?.at ?? { file: "", line: 0 };
  let profile = ruling ?? first?.profile ?? [peak];
  if (!ruling && !first)
    notes.add(at, "no capacity is given, so it is the most that one task needs", `${quote(id)} (${peak})`);
  else if (!ruling && peakOf(profile) < peak) {
    const highest = peakOf(profile);
    notes.add(
      first?.at ?? at,
      "one task needs more than the capacity, which is raised to that",
      `${quote(id)} (${highest} to ${peak})`,
    );
    profile = combine(profile, profile, (units) => (units === highest ? peak : units));
  }
  profile = combine(profile, profileOf(1, leave), (units, open) => (open ? units : 0));
  const rates = sources.flatMap(({ hourlyRate }) => hourlyRate || []);
  if (rates.some((rate) => rate !== rates[0]))
    notes.add(at, "the files give different rates, and this one counts", quote(id));
  return {
    at,
    id,
    ...asExceptions(profile),
    price: Number((((rates[0] ?? 0) * ruler.slotMinutes) / 60).toPrecision(12)),
  };
}

function describeCapacity(profile: Profile): string {
  return profile.length === 1 ? String(profile[0]) : `up to ${peakOf(profile)}, changing over time`;
}
