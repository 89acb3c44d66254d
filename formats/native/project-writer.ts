// A project and a resource as the native format has them. Skills that few teams can meet come out as those teams' modes.

import { unlessEmpty } from "../../base/collections.ts";
import { defined, itemAt } from "../../base/defined.ts";
import type { Pool } from "../../model/plan/activity.ts";
import { type Activity, type Anchor, DEADLINES, type Mode, PROGRESS_DATES } from "../../model/plan/activity.ts";
import { type AwaitedHandOver, type Lag, type Link, typeOfLink } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { ELAPSED } from "../../model/time/calendar/work-clock.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Tick, WorkRange } from "../../model/time/ticks.ts";
import { calendarIdOf } from "../../model/time/time-away.ts";
import { statedCapacityOf } from "../import/draft.ts";
import { writeWorkCalendar } from "./calendars.ts";
import { ELAPSED_CALENDAR } from "./time-reader.ts";
import { writeUnits } from "./units.ts";

export function projectOf(project: Project, shared: readonly Resource[]) {
  const { resources, groups, activities, after, ownTime: _, ...terms } = project;
  const clock = clockOf(project);
  const all = [...shared, ...resources];
  const scales = new Map(all.map(({ id, scale }) => [id, scale]));
  // Resources bring their calendars with them.
  const ofResources = new Set(all.flatMap(({ id, calendar }) => (calendar ? calendarIdOf(id) : [])));
  // A calendar of the plan may have the id that the format keeps for elapsed time.
  let renamed = `${ELAPSED_CALENDAR} (own)`;
  while (clock.calendars.some(({ id }) => id === renamed)) renamed += " (own)";
  const idOf = (calendar: string | undefined) =>
    calendar === ELAPSED_CALENDAR ? renamed : (calendar ?? ELAPSED_CALENDAR);
  const usual = clock.usualCalendar;

  const dateOf = (tick: Tick | undefined) => (tick === undefined ? undefined : clock.writeDate(tick));
  const rangeOf = ({ from, to }: WorkRange) => ({ from: clock.writeLength(from), to: clock.writeLength(to) });
  const lagOf = ({ lag, calendar, fromResume }: Lag) => ({
    ...(lag !== 0 && { lag: clock.writeLength(lag), calendar: calendar === usual ? undefined : idOf(calendar) }),
    fromResume,
  });
  const anchorOf = (anchor: Anchor) => ({ activity: anchor.activity, of: anchor.fromEnd, ...lagOf(anchor) });
  const linkOf = ({ predecessor, overridden, implied, ...link }: Link) => {
    const most = link.maxLag !== undefined && {
      maxLag: clock.writeLength(link.maxLag),
      calendar: link.calendar === usual ? undefined : idOf(link.calendar),
    };
    const [type, more] = [typeOfLink(link), { ...lagOf(link), ...most, overridden, implied }];
    return type === "FS" && !most && !Object.values(more).some(Boolean)
      ? predecessor
      : { activity: predecessor, type, ...more };
  };
  const awaitedOf = ({ project, id, ...link }: AwaitedHandOver) => {
    const type = typeOfLink(link);
    return { project, handOver: id, type: type === "FS" ? undefined : type, ...lagOf(link) };
  };

  const modeOf = (
    { name, duration, demands, pools = [], spends = [], calendars = [], gaps = [] }: Mode,
    activity: Activity,
  ) => {
    const { standard, ...needs } = writePools(pools, duration, all);
    const ids = calendars.filter((id) => !ofResources.has(id)).map(idOf);
    const [only = ELAPSED_CALENDAR] = ids;
    const implied = duration === 0 && activity.levelOfEffort === undefined ? ELAPSED_CALENDAR : idOf(usual);
    return {
      ...(name !== undefined && { name }),
      duration: clock.writeLength(standard),
      needs: mapOf(
        demands.map(({ resource: id, units }) => [id, units / defined(scales.get(id), "a resource's scale")]),
      ),
      ...needs,
      spends: mapOf(spends.map(({ budget, amount }) => [budget, amount])),
      calendar: ids.length > 1 ? ids : only === implied ? undefined : only,
      gaps: unlessEmpty(gaps.map(rangeOf)),
      during: mapOf(demands.flatMap(({ resource, during }) => (during ? [[resource, rangeOf(during)]] : []))),
    };
  };

  const activityOf = (activity: Activity) => {
    const { modes, links, gives, awaits, levelOfEffort: level, ...rest } = activity;
    const [only] = modes.length === 1 && modes[0]?.name === undefined ? modes : [];
    return {
      ...rest,
      ...Object.fromEntries([...PROGRESS_DATES, ...DEADLINES].map((field) => [field, dateOf(activity[field])])),
      levelOfEffort: level && { starts: level.starts.map(anchorOf), finishes: level.finishes.map(anchorOf) },
      ...(only ? modeOf(only, activity) : { modes: modes.map((mode) => modeOf(mode, activity)) }),
      after: unlessEmpty(links.map(linkOf)),
      gives: gives?.map((each) => (each.of === "finish" ? each.id : each)),
      awaits: awaits?.map(awaitedOf),
    };
  };

  const calendars = clock.calendars.filter(({ id }) => !ofResources.has(id));
  return {
    ...terms,
    release: dateOf(project.release),
    dataDate: dateOf(project.dataDate),
    workCalendar: usual !== undefined || clock.calendarNamed(usual) === ELAPSED ? idOf(usual) : undefined,
    calendars: unlessEmpty(calendars.map((each) => ({ id: idOf(each.id), ...writeWorkCalendar(each) }))),
    after: unlessEmpty(after),
    localResources: unlessEmpty(resources.map(resourceOf)),
    groups: unlessEmpty(groups),
    activities: activities.map(activityOf),
  };
}

/** The needs that the pools were read from, and a duration at standard speed that gives the same paces. */
function writePools(pools: readonly Pool[], duration: Tick, resources: readonly Resource[]) {
  const [skills, anyOf] = [new Map<string, number>(), [] as { resources: string[]; units: number }[]];
  let standard = pools.length === 0 ? duration : Infinity;
  for (const { skill, count, members } of pools) {
    const able = members.map((member) => {
      const resource = defined(
        resources.find(({ id }) => id === member.resource),
        "a pool's member",
      );
      return {
        ...member,
        scale: resource.scale,
        efficiency: resource.skills.find(({ name }) => name === skill)?.efficiency,
      };
    });
    // A part-timer gives less than the place asks for.
    const { units, scale, efficiency } = itemAt(
      able.toSorted((a, b) => b.units / b.scale - a.units / a.scale),
      0,
    );
    if (efficiency === undefined)
      anyOf.push({ resources: able.map(({ resource }) => resource), units: (count * units) / scale });
    else skills.set(skill, (skills.get(skill) ?? 0) + (count * units) / scale);
    for (const { slowerBy, efficiency = 1 } of able)
      standard = Math.min(standard, Math.floor((duration + slowerBy) * efficiency + 1e-9));
  }
  return { standard, skills: mapOf([...skills]), anyOf: unlessEmpty(anyOf) };
}

export function resourceOf(resource: Resource) {
  const { id, name, aliases, capacity, scale, price, skills, allowed, calendar } = resource;
  const { capacity: rest, exceptions } = statedCapacityOf(capacity);
  return {
    id,
    name,
    aliases,
    capacity: rest / scale,
    parts: scale > 1 ? scale : undefined,
    exceptions: unlessEmpty(exceptions.map(({ from, to, value }) => ({ from, to, capacity: value / scale }))),
    price: price === 0 ? undefined : Number((price * scale).toPrecision(15)),
    skills: mapOf(skills.map((skill) => [skill.name, skill.efficiency])),
    allowed,
    calendar: calendar && writeWorkCalendar(calendar),
    ...writeUnits(resource),
  };
}

function mapOf<Value>(entries: [string, Value][]): Map<string, Value> | undefined {
  return entries.length === 0 ? undefined : new Map(entries);
}
