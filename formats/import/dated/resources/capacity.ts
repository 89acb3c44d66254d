// A resource's capacity and price, settled among the files.

import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../../base/errors.ts";
import { quote } from "../../../../base/text.ts";
import { combine, type Profile, peakOf, profileOf } from "../../../../model/capacity/profile.ts";
import { MAX_UNITS } from "../../../../model/limits.ts";
import type { ByProject } from "../../../../model/plan/moves.ts";
import { DAY_MINUTES } from "../../../../model/time/calendar/dates.ts";
import type { WorkCalendar } from "../../../../model/time/own-time.ts";
import { calendarIdOf } from "../../../../model/time/time-away.ts";
import { type DraftResource, describePlace, placeText, statedCapacityOf } from "../../draft.ts";
import { spellingOf } from "../../identity/spelling.ts";
import { intersectionOf } from "../calendars/combine.ts";
import type { Notes } from "../notes.ts";
import type { PlanResource } from "../plan.ts";
import type { SlotConverter } from "../slot-converter.ts";
import { isLevelled } from "./levelling.ts";
import type { PooledResource } from "./pooled-resource.ts";

const CONFLICT_REMEDY =
  "add a resources file, such as a CSV with the columns Resource and Capacity, that says how much there is";

export interface CapacityContext {
  readonly slots: SlotConverter;
  readonly notes: Notes;
  /** The names that `--level` gives. */
  readonly level?: readonly string[];
  /** Some projects cannot pause over a resource's leave, so the resource must have no capacity then. */
  readonly hasSlotProjects: boolean;
}

export function settleCapacity(resource: PooledResource, context: CapacityContext): void {
  const { id, given, listed, used, uses } = resource;
  const { slots, notes } = context;
  const sources = [...(listed ? [listed] : []), ...used];
  const at = sources[0]?.at ?? resource.at;
  resource.isLevelled = isLevelled(resource, (written) => statedProfileOf(written, resource, context), context);
  const total = resource.round(uses.reduce((sum, { units }) => sum + units, 0));
  const profile = resource.isLevelled ? limitOf(resource, context) : [Math.min(MAX_UNITS, total)];
  if (given) return;

  const rates = sources.flatMap(({ hourlyRate }) => hourlyRate || []);
  if (rates.some((rate) => rate !== rates[0]))
    notes.add(at, "the files give different rates, and this one counts", quote(id));
  const price = Number((((rates[0] ?? 0) * slots.slotMinutes) / 60).toPrecision(12));
  resource.draft = {
    at,
    id,
    ...statedCapacityOf(profile),
    price,
    calendar: calendarOf(resource, context),
    skills: resource.skills,
    ...plantOf(resource, context),
  };
}

/** Its units and moves. What one project has to itself never moves. */
function plantOf(resource: PooledResource, { slots, notes }: CapacityContext): Partial<DraftResource> {
  const { id, at, isShared, users, descriptions } = resource;
  for (const key of ["units", "moveTime", "moveCost"] as const) {
    const other = descriptions.find((each) => each[key] && !isDeepStrictEqual(each[key], resource.stated(key)));
    if (other) notes.add(other.at, "an earlier file gives other units or moves, and those count", quote(id));
  }
  let units = resource.stated("units");
  if (slots.timeline === undefined && units?.some(({ away }) => away?.length)) {
    notes.add(at, "no plan has dates, so days off do not count; --start gives them", quote(id));
    units = units.map(({ name }) => ({ name }));
  }
  if (!isShared) return { units };
  const idOf = (name: string) => [...users].find((each) => spellingOf(each.id) === spellingOf(name))?.id ?? name;
  const respelt = <Value>(values: ByProject<Value> | undefined) =>
    Array.isArray(values) ? values.map(({ project, value }) => ({ project: idOf(project), value })) : values;
  const [moveTime, moveCost] = [respelt(resource.stated("moveTime")), respelt(resource.stated("moveCost"))];
  return { units, unitOf: resource.stated("unitOf"), moveTime, moveCost };
}

/** The working days that tables give it. They go with the resource, so that every project pauses outside them. */
function calendarOf({ id, descriptions }: PooledResource, { slots, notes }: CapacityContext): WorkCalendar | undefined {
  const times = descriptions.flatMap(({ workingTime }) => workingTime ?? []);
  if (times[0] === undefined) return undefined;
  if (slots.timeline === undefined) {
    notes.add(times[0].at, "no plan has dates, so days off do not count; --start gives them", quote(id));
    return undefined;
  }
  const { week, exceptions } = intersectionOf(times);
  const days = [...exceptions].sort(([a], [b]) => a - b).map(([day, hours]) => ({ day, hours }));
  return { id: calendarIdOf(id), week, exceptions: days };
}

function limitOf(resource: PooledResource, context: CapacityContext): Profile {
  const { id, given, listed, used, uses } = resource;
  const { slots, notes } = context;
  const ruling = given ? resource.capacity : listed && statedProfileOf(listed, resource, context);
  const stated = [...used].flatMap((written) => {
    const profile = statedProfileOf(written, resource, context);
    return profile === undefined ? [] : { at: written.at, profile };
  });
  const [first] = stated;
  for (const { at, profile } of stated) {
    if (isDeepStrictEqual(profile, ruling ?? first?.profile)) continue;
    if (ruling) notes.routine.add(at, "the resources file overrules this file's capacity", quote(id));
    else if (first) {
      const own = `the shared resource ${quote(id)} has a capacity of ${describeCapacity(profile)}`;
      const other = `and of ${describeCapacity(first.profile)} at ${describePlace(first.at, at)}`;
      const problem = { code: "capacity conflict", resource: id, summary: `${own} in ${at.file}, ${other}` } as const;
      throw new InputError(at.file, placeText(at), `${own} here, ${other}; ${CONFLICT_REMEDY}`, problem);
    }
  }
  const need = uses.reduce((most, { units }) => Math.max(most, units), 0);
  const at = listed?.at ?? first?.at ?? [...used][0]?.at ?? resource.at;
  let profile = ruling ?? first?.profile ?? [Math.max(1, need)];
  const highest = peakOf(profile);
  // Someone who is listed by their skills is one person.
  if (!ruling && !first && (need > 1 || resource.skills.length === 0))
    notes.add(at, "no capacity is given, so it is the most that one task needs", `${quote(id)} (${highest})`);
  else if (!ruling && highest === 0 && need > 0) {
    const text = "the capacity is 0 at all times, so it is raised to the most that one task needs";
    notes.add(at, text, `${quote(id)} (${highest} to ${need})`);
    profile = combine(profile, profile, (units) => (units === highest ? need : units));
  }
  for (const written of resource.descriptions) {
    // It gives time away, and leaves the usual capacity to the others.
    const isOnlyAway = written.capacity === undefined && written.periods !== undefined;
    const open = isOnlyAway && statedProfileOf({ ...written, capacity: 1 }, resource, context);
    if (open) profile = combine(profile, open, (units, isOpen) => (isOpen ? units : 0));
  }
  const leave =
    context.hasSlotProjects || resource.isMember ? [...(resource.leaveBeside()?.exceptions.keys() ?? [])] : [];
  const closed = leave
    .map((day) => ({ from: slots.position(day * DAY_MINUTES), to: slots.position((day + 1) * DAY_MINUTES), value: 0 }))
    .filter(({ from, to }) => to > from);
  return combine(profile, profileOf(1, closed), (units, isOpen) => (isOpen ? units : 0));
}

/** What one file says, in slots. */
function statedProfileOf(
  { at, name, capacity, periods = [] }: PlanResource,
  resource: PooledResource,
  { slots, notes }: CapacityContext,
): Profile | undefined {
  if (capacity === undefined) return undefined;
  const round = (units: number) => resource.round(Math.min(units, MAX_UNITS));
  if (periods.length > 0 && slots.timeline === undefined) {
    notes.add(at, "no plan has dates, so the highest capacity holds throughout; --start gives them", quote(name));
    return [round(periods.reduce((most, each) => Math.max(most, each.capacity), capacity))];
  }
  const exceptions = periods
    .map(({ from, to, capacity }) => ({
      from: from === undefined ? 0 : Math.round(slots.position(from)),
      to: to === undefined ? Infinity : Math.round(slots.position(to)),
      value: round(capacity),
    }))
    .filter(({ from, to }) => to > from);
  return profileOf(round(capacity), exceptions);
}

function describeCapacity(profile: Profile): string {
  return profile.length === 1 ? String(profile[0]) : `up to ${peakOf(profile)}, changing over time`;
}
