// Each booking has its units, and each unit has time to travel. This shares no code with the market's way of booking them.

import { groupBy } from "../../base/collections.ts";
import { counted, quote, slotRange } from "../../base/text.ts";
import { areaWithin, fromSlot, peakOf, periodsAbove, subtract } from "../capacity/profile.ts";
import { type Booking, bookingsOf, type PlacedProject, useOf } from "../capacity/usage.ts";
import { allUnitsOf, hasUnits, moveTermsOf, presenceOf, type Unit, unitCountOf } from "../plan/moves.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Resource } from "../plan/resource.ts";
import type { UnitBooking } from "../units/unit-booking.ts";

interface Job extends UnitBooking {
  readonly project: string;
  readonly activity: string;
}

export function unitsKept(portfolio: Portfolio, placed: readonly PlacedProject[], now: number): string[] {
  if (!portfolio.resources.some(hasUnits)) return [];
  const bookings = bookingsOf(portfolio, placed);
  return portfolio.resources.filter(hasUnits).flatMap((resource) => {
    const jobs = placed.flatMap(({ project, placements }) =>
      placements.flatMap(({ scheduled: { id, units = [] } }) =>
        units.flatMap((each) =>
          each.resource === resource.id
            ? {
                ...each,
                parts: Math.round((each.parts * resource.scale) / (each.of ?? 1)),
                project: project.id,
                activity: id,
              }
            : [],
        ),
      ),
    );
    const toCome = (bookings.get(resource) ?? []).filter(({ to }) => to > now);
    // Another tool, or an outside agent, may name no units.
    const naming = new Set(jobs.map(({ project }) => project));
    const units = allUnitsOf(resource);
    return [
      ...bookingsCovered(
        resource,
        toCome.filter(({ project }) => naming.has(project.id)),
        jobs,
        now,
      ),
      ...[...groupBy(jobs, ({ unit }) => unit)].flatMap(([name, own]) => {
        const unit = units.find((each) => each.name === name);
        if (own.every(({ to }) => to <= now)) return [];
        if (unit === undefined) return `${quote(resource.id)} has no unit ${quote(name)}`;
        // A lower capacity does not say which numbered unit is missing.
        return diaryKept(resource, resource.units ? unit : { name }, own, placed, now);
      }),
      ...(toCome.every(({ project }) => naming.has(project.id)) ? [] : enoughUnits(resource, toCome, now)),
    ];
  });
}

const describe = ({ project, activity }: Pick<Job, "project" | "activity">) =>
  `${quote(activity)} of ${quote(project)}`;
const partsOf = (jobs: readonly Job[]) => useOf(jobs.map(({ from, to, parts }) => ({ from, to, value: parts })));

function bookingsCovered({ id }: Resource, bookings: readonly Booking[], jobs: readonly Job[], now: number): string[] {
  const given = groupBy(jobs, describe);
  const needed = groupBy(bookings, ({ project, activity }) => describe({ project: project.id, activity: activity.id }));
  return [...needed].flatMap(([name, own]) =>
    periodsAbove(useOf(own), partsOf(given.get(name) ?? []), now).map(
      ({ from, to }) => `${name} lacks a unit of ${quote(id)} in ${slotRange(from, to)}`,
    ),
  );
}

function diaryKept(
  resource: Resource,
  unit: Unit,
  jobs: readonly Job[],
  placed: readonly PlacedProject[],
  now: number,
): string[] {
  const [subject, presence] = [`the unit ${quote(unit.name)} of ${quote(resource.id)}`, presenceOf(unit)];
  const usersIn = (from: number, to: number) =>
    jobs.flatMap((job) => (job.from < to && job.to > from ? describe(job) : [])).join(", ");
  const faults = [
    ...periodsAbove(partsOf(jobs), [resource.scale], now).map(
      ({ from, to }) => `${subject} is booked twice in ${slotRange(from, to)}: ${usersIn(from, to)}`,
    ),
    ...jobs.flatMap((job) => {
      const from = Math.max(now, job.from);
      return areaWithin(presence, from, job.to) < job.to - from
        ? `${subject} is away while ${describe(job)} needs it`
        : [];
    }),
  ];
  // Reported work can show that a unit came without the travel of any plan. The past is not judged.
  const cameUnplanned = ({ project }: Job, since: number) =>
    placed.some(
      ({ schedule: { id, arrivals = [] } }) =>
        id === project &&
        arrivals.some(
          (each) =>
            each.resource === resource.id &&
            each.unit === unit.name &&
            each.from === each.to &&
            each.to >= since &&
            each.to < now,
        ),
    );
  let before: Job | undefined;
  for (const job of jobs.toSorted((a, b) => a.from - b.from)) {
    const time = moveTermsOf(resource, job.project)?.time;
    if (before !== undefined && time !== undefined && before.project !== job.project && job.from >= now) {
      const slots = job.from < before.to ? -1 : areaWithin(presence, before.to, job.from);
      if (slots < 0) faults.push(`${subject} is on two sites at once, for ${describe(before)} and ${describe(job)}`);
      else if (slots < time && !cameUnplanned(job, before.to - 1))
        faults.push(
          `${subject} needs ${counted(time, "slot")} to travel from ${describe(before)} to ${describe(job)}, and has ${slots}`,
        );
    }
    if (before === undefined || job.to > before.to) before = job;
  }
  return faults;
}

/** In each slot, a project must have or await as many units as it needs at once before any other could reach it. */
function enoughUnits(resource: Resource, bookings: readonly Booking[], now: number): string[] {
  const claims = [...groupBy(bookings, ({ project }) => project.id)].flatMap(([project, own]) => {
    const time = moveTermsOf(resource, project)?.time;
    if (time === undefined) return [];
    const use = fromSlot(useOf(own), now);
    return Array.from({ length: Math.ceil(peakOf(use) / resource.scale) }, (_, units) => {
      const periods = periodsAbove(use, [units * resource.scale]).map(({ from, to }) => ({
        from: from - time,
        to,
        value: 1,
      }));
      return periodsAbove(useOf(periods), [0]).map((period) => ({ ...period, value: 1 }));
    }).flat();
  });
  const count = Math.max(resource.units?.length ?? 0, peakOf(unitCountOf(resource)));
  return periodsAbove(subtract(useOf(claims), [count]), [0], now).map(
    ({ from, to }) =>
      `shared resource ${quote(resource.id)} has too few units to work and travel in ${slotRange(from, to)}`,
  );
}
