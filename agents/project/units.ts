// A project's part in giving out named units. The market sees jobs without names, in order of time.

import { groupBy, unlessEmpty } from "../../base/collections.ts";
import { bookingsOfWork } from "../../model/capacity/bookings.ts";
import { areaWithin, clip, fromSlot, type Period } from "../../model/capacity/profile.ts";
import { type Placement, placeProjects, useOf } from "../../model/capacity/usage.ts";
import type { Project } from "../../model/plan/project.ts";
import { isReported, type ProjectSchedule, type ScheduledActivity } from "../../model/schedule/schedule.ts";
import { staffedModeOf } from "../../model/schedule/scheduled-mode.ts";
import { busyPeriodsOf } from "../../model/units/running.ts";
import type { UnitBooking } from "../../model/units/unit-booking.ts";
import type { OwnUnits, UnitClaim, UnitJob } from "../../protocol/messages/units.ts";
import { withTravelExplained } from "./explain/travel.ts";

/** One activity's use of one resource. */
interface Use extends Placement {
  readonly resource: string;
  /** In the past too. */
  readonly periods: readonly Period[];
  /** What the standing plan gives it. */
  readonly had: readonly UnitBooking[];
}

export class ProjectUnits {
  private readonly before: ReadonlyMap<string, ScheduledActivity>;
  /** By resource, in the order of the jobs that it has told. */
  private readonly told = new Map<string, Use[]>();
  /** Set once the resources have answered. */
  granted: OwnUnits | undefined;

  constructor(
    private readonly project: Project,
    private readonly standing: ProjectSchedule | undefined,
    private readonly now: number,
  ) {
    this.before = new Map(standing?.activities.map((entry) => [entry.id, entry]));
  }

  /** `fixed` is the work that no negotiation moves. */
  historyOf(resource: string, fixed: readonly ScheduledActivity[]) {
    const { now } = this;
    const past: UnitBooking[] = [];
    const claims: UnitClaim[] = [];
    for (const use of this.usesOf(resource, fixed)) {
      const running = use.periods.find(({ from, to }) => from < now && to > now);
      const reported = isReported(use.scheduled) || use.activity.actualStart !== undefined;
      const own = running && use.had.every(({ from }) => from >= now) ? [] : this.pastOf(use, use.had);
      past.push(...own);
      for (const { unit, to, parts } of own)
        claims.push({ unit, parts, until: running && to === now ? now + 1 : to, reported });
      if (running && own.length === 0) claims.push({ parts: running.value, until: now + 1, reported });
    }
    // Work that its plan reports as under way has its units on site, unless the standing plan has it wait for them.
    for (const activity of this.project.activities) {
      const { id, actualStart, actualFinish } = activity;
      if (actualStart === undefined || actualFinish !== undefined || fixed.some((entry) => entry.id === id)) continue;
      const old = this.before.get(id);
      const had = (old?.units ?? []).filter((each) => each.resource === resource && each.from < now);
      const parts = staffedModeOf(activity, old ?? {})?.demands.find((each) => each.resource === resource)?.units;
      past.push(...had);
      claims.push(...had.map(({ unit, parts, to }) => ({ unit, parts, until: Math.min(now, to), reported: true })));
      if (parts === undefined || (old?.resume ?? -1) >= now) continue;
      const last = had.filter(({ to }) => had.every((other) => Math.min(now, other.to) <= to));
      for (const each of last.length > 0 ? last : [{ unit: undefined, parts }])
        claims.push({ unit: each.unit, parts: each.parts, until: now, reported: true });
    }
    const latest = [...groupBy(claims, ({ unit }) => unit)].flatMap(([unit, own]) =>
      unit === undefined
        ? own
        : own.sort((a, b) => b.until - a.until || Number(b.reported) - Number(a.reported)).slice(0, 1),
    );
    const shares = [...groupBy(past, ({ unit }) => unit)].map(([unit, own]) => {
      return { unit, profile: clip(useOf(own.map(({ from, to, parts }) => ({ from, to, value: parts }))), 0, now) };
    });
    return { resource, past: shares, claims: latest };
  }

  jobsOf(resource: string, entries: readonly ScheduledActivity[]): UnitJob[] {
    const { now } = this;
    const startOf = ({ periods }: Use) => periods.find(({ to }) => to > now)?.from ?? Infinity;
    const uses = this.usesOf(resource, entries).filter((use) => startOf(use) < Infinity);
    uses.sort((a, b) => startOf(a) - startOf(b) || a.scheduled.finish - b.scheduled.finish);
    this.told.set(resource, uses);
    const namesIn = (bookings: readonly UnitBooking[]) =>
      bookings.length === 0 ? undefined : [...new Set(bookings.map(({ unit }) => unit))];
    return uses.map(({ periods, had, begun, activity }) => {
      // Work that runs over has the units on which it was to finish.
      const end = Math.min(now + 1, Math.max(...had.map(({ to }) => to)));
      const toCome = had.filter(({ to }) => to >= end);
      const isRunning = begun || activity.actualStart !== undefined;
      const keeps = toCome.filter(({ from }) => isRunning && from < now);
      return { profile: fromSlot(useOf(periods), now), had: namesIn(toCome), keeps: namesIn(keeps) };
    });
  }

  /** The schedule with the units of this attempt. Of a resource that takes no part, only the past stays. */
  written(schedule: ProjectSchedule): ProjectSchedule {
    const { granted = [], before, standing } = this;
    if (granted.length === 0 && !standing?.activities.some(({ units }) => units)) return schedule;
    const isKept = ({ resource }: { resource: string }) => !granted.some((each) => each.resource === resource);
    const units = new Map(schedule.activities.map(({ id }) => [id, [] as UnitBooking[]]));
    for (const [id, own] of units)
      for (const each of before.get(id)?.units?.filter(isKept) ?? []) own.push(...within(each, 0, this.now));
    for (const { resource, parts, jobs } of granted) {
      const of = parts > 1 ? parts : undefined;
      const toCome = new Map(
        (this.told.get(resource) ?? []).map(({ activity }, index) => [
          activity.id,
          (jobs[index] ?? []).flatMap(({ unit, profile }) =>
            busyPeriodsOf(profile).map(({ from, to, value }) => ({ resource, unit, from, to, parts: value, of })),
          ),
        ]),
      );
      const all = [...toCome.values()].flat();
      for (const use of this.usesOf(resource, schedule.activities)) {
        const own = toCome.get(use.activity.id) ?? this.turnOf(use, all);
        const isEarly = own.length > 0 && use.had.every(({ from }) => from >= this.now);
        units.get(use.activity.id)?.push(...joined([...this.pastOf(use, isEarly ? own : use.had), ...own]));
      }
    }
    const arrivals = granted.flatMap(({ resource, arrivals }) => arrivals.map((each) => ({ resource, ...each })));
    return withTravelExplained({
      ...schedule,
      arrivals: unlessEmpty([
        ...(standing?.arrivals?.filter((each) => isKept(each) && each.from < this.now) ?? []),
        ...arrivals,
      ]),
      activities: schedule.activities.map((entry) => ({ ...entry, units: unlessEmpty(units.get(entry.id) ?? []) })),
    });
  }

  private usesOf(resource: string, activities: readonly ScheduledActivity[]): Use[] {
    const { project, now } = this;
    const schedule = { id: project.id, accepted: true, finish: 0, activities };
    const placements = placeProjects({ resources: [], projects: [project] }, { now, projects: [schedule] })
      .flatMap((placed) => placed.placements)
      .filter(({ mode }) => mode?.demands.some((demand) => demand.resource === resource));
    const periods = groupBy(bookingsOfWork(project, placements).get(resource) ?? [], ({ activity }) => activity.id);
    return placements.map((placement) => {
      const { id } = placement.activity;
      const had = (this.before.get(id)?.units ?? []).filter((each) => each.resource === resource);
      return { ...placement, resource, periods: periods.get(id) ?? [], had };
    });
  }

  /** Its past, on the units of `planned`. The first of them have it from its real start, and the last until its real finish. */
  private pastOf({ activity, scheduled, periods }: Use, planned: readonly UnitBooking[]): UnitBooking[] {
    const [first, last] = [Math.min(...planned.map(({ from }) => from)), Math.max(...planned.map(({ to }) => to))];
    const { start, resume, finish } = scheduled;
    // The past of a plan books nothing, so it has no periods.
    const ranges = activity.actualFinish === undefined ? periods : [{ from: start, to: finish }];
    const beforeRest = planned.flatMap((each) =>
      resume === undefined ? [] : within(each, start, Math.min(resume, this.now)),
    );
    return [...groupBy(planned, ({ unit }) => unit).values()]
      .flatMap((own) => {
        const [from, to] = [Math.min(...own.map((each) => each.from)), Math.max(...own.map((each) => each.to))];
        const span = { from: from === first ? 0 : from, to: to === last ? this.now : Math.min(this.now, to) };
        const widest = own.reduce((most, each) => (each.parts > most.parts ? each : most));
        return ranges.flatMap((range) => within({ ...widest, ...span }, range.from, range.to));
      })
      .concat(beforeRest);
  }

  /** Short work that takes turns with other work within a slot books nothing, and has the units of that. */
  private turnOf(
    { scheduled: { start, resume = start, finish }, periods, activity }: Use,
    all: readonly UnitBooking[],
  ) {
    if (activity.actualFinish !== undefined || areaWithin(useOf(periods), 0, finish) > 0) return [];
    const [shared] = all.flatMap((each) => within(each, resume, finish));
    return shared ? [{ ...shared, parts: 0 }] : [];
  }
}

function within(booking: UnitBooking, first: number, end: number): UnitBooking[] {
  const [from, to] = [Math.max(first, booking.from), Math.min(end, booking.to)];
  return to > from ? [{ ...booking, from, to }] : [];
}

/** In order of time, with a unit's adjacent bookings as one. */
function joined(bookings: readonly UnitBooking[]): UnitBooking[] {
  const result: UnitBooking[] = [];
  for (const each of bookings.toSorted((a, b) => a.from - b.from)) {
    const index = result.findIndex(
      ({ unit, to, parts }) => unit === each.unit && to === each.from && parts === each.parts,
    );
    result[index < 0 ? result.length : index] = { ...each, from: result[index]?.from ?? each.from };
  }
  return result;
}
