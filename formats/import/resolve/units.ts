// A resource's units and moves, in slots of the market's calendar.

import { quote } from "../../../base/text.ts";
import { combine, peakOf, profileOf } from "../../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import { resourcesUsedBy } from "../../../model/plan/activity.ts";
import { allUnitsOf, presentCountOf, type Unit } from "../../../model/plan/moves.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { type Calendar, OFFICE_WEEK } from "../../../model/time/calendar/calendar.ts";
import { SlotConverter } from "../dated/slot-converter.ts";
import { type DraftLength, type DraftResource, type DraftTime, type DraftUnit, fail, messageAt } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import type { NamedProject } from "./references.ts";

const MOST_UNITS = 1000;

/** Adds the draft's units and moves to the resource that was made of it. The units that are away leave its capacity. */
export function withUnits(resource: Resource, draft: DraftResource, calendar: Calendar | undefined): Resource {
  const { at, id, moveTime, moveCost } = draft;
  if ((draft.units ?? moveTime ?? moveCost) === undefined) return resource;
  const refuse = (cause: string) => fail(at, `resource ${quote(id)}: ${cause}`);
  const stated = profileOf(draft.capacity, draft.exceptions);
  if (peakOf(stated) > MOST_UNITS) refuse(`at most ${MOST_UNITS} units can have names or move`);
  const converter = new SlotConverter(calendar ?? OFFICE_WEEK);
  const slotsOf = (length: DraftLength) => {
    const slots = typeof length === "number" ? length : Math.ceil(converter.length(length));
    return slots > MAX_SLOT ? refuse(`its move time is above the limit of ${MAX_SLOT} slots`) : slots;
  };
  const named = draft.units?.map((unit) => unitOf(unit, converter, refuse));
  const names = new Set<string>();
  for (const { name } of named ?? []) if (names.size === names.add(name).size) refuse(`two units are ${quote(name)}`);
  // The capacity may be above the number of names, as with a hire.
  const others = allUnitsOf({ ...resource, units: [...names].map((name) => ({ name })) }).slice(names.size);
  const units = named && [...named, ...others];
  return {
    ...resource,
    ...(units && {
      units,
      capacity: combine(resource.capacity, presentCountOf(units), (all, here) => Math.min(all, here * resource.scale)),
    }),
    ...(moveTime !== undefined && {
      moveTime: isList(moveTime)
        ? moveTime.map(({ project, value }) => ({ project, value: slotsOf(value) }))
        : slotsOf(moveTime),
    }),
    ...(moveCost !== undefined && { moveCost }),
  };
}

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);
const periodOf = (from: number, to: number) => (to === Infinity ? { from } : { from, to });

/** A slot in which it is away for some time is lost. */
function unitOf({ name, away = [] }: DraftUnit, converter: SlotConverter, refuse: (cause: string) => never): Unit {
  const positionOf = (time: DraftTime) => {
    if (typeof time === "number") return time;
    if (converter.timeline === undefined)
      refuse(`${quote(name)} is away on a date, so the portfolio needs a calendar with a start`);
    return Math.min(MAX_SLOT, converter.position(time.moment));
  };
  const periods = away.flatMap(({ from = 0, to = Infinity }) => {
    const isBackwards =
      typeof from === "object" && typeof to === "object"
        ? to.moment <= from.moment
        : typeof from === "number" && typeof to === "number" && to <= from;
    if (isBackwards) refuse(`a time away of ${quote(name)} does not end after it begins`);
    const [first, end] = [positionOf(from), positionOf(to)];
    return end > first ? periodOf(Math.floor(first), Math.ceil(end)) : [];
  });
  return { name, ...(periods.length > 0 && { away: periods }) };
}

/** A list by project has 0 for all others, which must not pass unseen. */
export function checkMoves(shared: readonly DraftResource[], projects: readonly NamedProject[], options: ReadOptions) {
  for (const { at, id, moveTime, moveCost } of projects.flatMap(({ resources }) => resources))
    if ((moveTime ?? moveCost) !== undefined)
      fail(at, `${quote(id)} belongs to one project and never moves, so it can have no move time or move cost`);
  for (const { at, id, moveTime, moveCost } of shared)
    for (const [what, values] of Object.entries({ "move time": moveTime, "move cost": moveCost })) {
      if (!isList(values)) continue;
      const warn = (cause: string) => options.onWarning?.(messageAt(at, `the ${what} of ${quote(id)} ${cause}`));
      for (const { project } of options.partial ? [] : values)
        if (!projects.some((each) => each.id === project)) warn(`names the unknown project ${quote(project)}`);
      for (const each of projects)
        if (!values.some(({ project }) => project === each.id) && resourcesUsedBy(each.activities).has(id))
          warn(`does not list the project ${quote(each.id)}, so it is 0 there`);
    }
}
