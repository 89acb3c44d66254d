// A unit's diary: where it is at each time, when it travels, and what that costs.

import { groupBy } from "../../base/collections.ts";
import { areaWithin, type Profile, periodsOf } from "../capacity/profile.ts";
import { presenceOf, type Unit } from "../plan/moves.ts";
import { type Arrival, compareArrivals, type UnitBooking } from "./unit-booking.ts";

/** A move that takes no time has an entry without slots. */
export interface DiaryEntry {
  readonly from: number;
  readonly to: number;
  /** A unit `waits` on a site. One that is `free` has no known place: it has not worked yet, or needs no move. */
  readonly state: "works" | "travels" | "waits" | "free" | "away";
  /** The project that it is with, or travels to. */
  readonly project?: string;
  /** Of a move: the project that it leaves, if that is known, and the cost. A move that is interrupted has these once. */
  readonly origin?: string;
  readonly cost?: number;
  readonly activities?: readonly string[];
}

export interface Diary {
  readonly unit: string;
  /** In order of time. Entries overlap only where projects share the unit. */
  readonly entries: readonly DiaryEntry[];
}

/** What a diary needs of a project's schedule. */
export interface DiarySource {
  readonly id: string;
  readonly arrivals?: readonly Arrival[];
  readonly activities: readonly {
    readonly id: string;
    readonly name?: string;
    readonly units?: readonly UnitBooking[];
  }[];
}

interface DiaryResource {
  readonly id: string;
  readonly capacity: Profile;
  readonly units: readonly Unit[];
}

/** Until the last work of any unit. One project alone knows only when its units work for it or travel to it. */
export function diariesOf(resource: DiaryResource, projects: readonly DiarySource[], isOneSite = false): Diary[] {
  const isOwn = (each: { resource: string }) => each.resource === resource.id;
  const work = projects.flatMap(({ id: project, activities }) =>
    activities.flatMap(({ id, name = id, units = [] }) =>
      units.filter(isOwn).map((each) => ({ ...each, project, name })),
    ),
  );
  const arrivals = projects
    .flatMap(({ id: project, arrivals = [] }) => arrivals.filter(isOwn).map((each) => ({ ...each, project })))
    .sort(compareArrivals);
  const end = [...work, ...arrivals].reduce((slot, { to }) => Math.max(slot, to), 0);
  const workByUnit = groupBy(work, ({ unit }) => unit);
  const arrivalsByUnit = groupBy(arrivals, ({ unit }) => unit);
  const others = [...workByUnit.keys()].filter((name) => !resource.units.some((unit) => unit.name === name));
  const diaries = [...resource.units, ...others.map((name) => ({ name }))].map((unit) => {
    const own = arrivalsByUnit.get(unit.name) ?? [];
    const entries = entriesOf([presenceOf(unit), resource.capacity], workByUnit.get(unit.name) ?? [], own, end);
    const known = entries.filter(({ state }) => state === "works" || state === "travels");
    return { unit: unit.name, entries: isOneSite ? known.map((entry) => ({ ...entry, origin: undefined })) : entries };
  });
  return diaries.filter(({ entries }) => entries.length > 0);
}

/** The unit is away where any of the `limits` is 0. */
function entriesOf(
  limits: readonly Profile[],
  work: readonly (UnitBooking & { project: string; name: string })[],
  arrivals: readonly (Arrival & { project: string })[],
  end: number,
): DiaryEntry[] {
  const edges = [...work, ...arrivals, ...limits.flatMap(periodsOf)].flatMap(({ from, to }) => [from, to]);
  const slots = [...new Set([0, end, ...edges.filter((slot) => slot < end)])].sort((a, b) => a - b);
  const [starting, leaving] = [groupBy(work, ({ from }) => from), groupBy(arrivals, ({ from }) => from)];
  const entries: DiaryEntry[] = [];
  let running: (typeof work)[number][] = [];
  let latest: (typeof arrivals)[number] | undefined;
  const add = (entry: DiaryEntry) => {
    const last = entries.at(-1);
    const isSame =
      last?.state === entry.state &&
      last.project === entry.project &&
      String(last.activities) === String(entry.activities);
    if (isSame && last.to === entry.from && entry.cost === undefined)
      entries[entries.length - 1] = { ...last, to: entry.to };
    else entries.push(entry);
  };
  for (const [index, from] of slots.slice(0, -1).entries()) {
    const to = slots[index + 1] ?? end;
    for (const arrival of leaving.get(from) ?? []) {
      const { project, cost, first } = arrival;
      if (!first) add({ from, to: from, state: "travels", project, origin: latest?.project, cost });
      latest = arrival;
    }
    running = [...running.filter((each) => each.to > from), ...(starting.get(from) ?? [])];
    for (const [project, own] of groupBy(running, (each) => each.project))
      add({ from, to, state: "works", project, activities: [...new Set(own.map(({ name }) => name))] });
    if (running.length > 0) continue;
    if (limits.some((limit) => areaWithin(limit, from, from + 1) === 0)) add({ from, to, state: "away" });
    else add({ from, to, state: !latest ? "free" : latest.to > from ? "travels" : "waits", project: latest?.project });
  }
  return entries;
}
