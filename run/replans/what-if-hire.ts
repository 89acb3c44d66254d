// When a trial needs further units of a resource, and what they cost. Each `resource` is the standing one.
import {
  add,
  areaWithin,
  combine,
  fromSlot,
  isNeverNegative,
  NOTHING,
  peakOf,
  periodsAbove,
  subtract,
} from "../../model/capacity/profile.ts";
import { bookingsOf, placeProjects, useOf } from "../../model/capacity/usage.ts";
import { allUnitsOf, moveTermsOf, presenceOf } from "../../model/plan/moves.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { measure } from "../../model/schedule/metrics.ts";
import type { HireCost } from "../../model/schedule/what-if.ts";
import type { Slot } from "../../model/time/ticks.ts";
import { runningMax } from "../../model/units/running.ts";
import type { Planned } from "./what-if-answer.ts";

type Period = { readonly from: Slot; readonly to: Slot };

const capacityIn = ({ resources }: Portfolio, { id, capacity }: Resource) =>
  resources.find((each) => each.id === id)?.capacity ?? capacity;

export function isOnlyLarger(resource: Resource, changed: Portfolio): boolean {
  return isNeverNegative(subtract(capacityIn(changed, resource), resource.capacity));
}

/** Where the trial's work takes more than the resource has. `withTravel` also counts the units on their way. */
export function periodsBeyond(
  resource: Resource,
  { portfolio, schedule }: Planned,
  now: Slot,
  withTravel = false,
): Period[] {
  const [, bookings = []] =
    [...bookingsOf(portfolio, placeProjects(portfolio, schedule))].find(([{ id }]) => id === resource.id) ?? [];
  const uses = portfolio.projects.map(({ id }) => {
    const use = useOf(bookings.filter(({ project }) => project.id === id));
    return withTravel ? runningMax(use, moveTermsOf(resource, id)?.time ?? 0) : use;
  });
  return periodsAbove(uses.reduce(add, NOTHING), resource.capacity, now);
}

/** The periods to try for a hire: that in which the count of units needs it, and that in which the trial has given it work. */
export function hirePeriodsOf(resource: Resource, trial: Planned, now: Slot): Period[] {
  const own = new Map(allUnitsOf(resource).map((unit) => [unit.name, presenceOf(unit)]));
  const jobs = trial.schedule.projects
    .flatMap(({ activities, arrivals = [] }) => [...arrivals, ...activities.flatMap(({ units = [] }) => units)])
    .filter(({ resource: id, to }) => id === resource.id && to > now)
    .filter(({ unit, from, to }) => areaWithin(own.get(unit) ?? NOTHING, from, to) < to - from);
  const spanOf = (periods: readonly Period[]) => ({
    from: Math.max(
      now,
      periods.reduce((first, { from }) => Math.min(first, from), Infinity),
    ),
    to: periods.reduce((last, { to }) => Math.max(last, to), now),
  });
  const needed = periodsBeyond(resource, trial, now, true);
  const [short, long] = [spanOf(needed), spanOf([...needed, ...jobs])];
  return long.to - long.from > short.to - short.from ? [short, long] : [short];
}

/** A further unit is paid for all its time, also while it idles. One without an end is paid until its last job. */
export function hireCostOf(resource: Resource, standing: Planned, trial: Planned, now: Slot): HireCost | undefined {
  const { id, capacity, scale, price } = resource;
  const added = fromSlot(
    combine(capacityIn(trial.portfolio, resource), capacity, (is, was) => Math.max(0, is - was)),
    now,
  );
  const periods = periodsAbove(added, NOTHING);
  const [first, last] = [periods[0], periods.at(-1)];
  if (first === undefined || last === undefined) return undefined;
  const { from } = first;
  const to = last.to === Infinity ? (periodsBeyond(resource, trial, now).at(-1)?.to ?? from) : last.to;
  const [before = 0, after = 0] = [standing, trial].map((each) => measure(each.portfolio, each.schedule).moveCost);
  return {
    resource: id,
    from,
    to,
    hasNoEnd: last.to === Infinity || undefined,
    units: peakOf(added) / scale,
    price: price * areaWithin(added, from, to),
    moves: after - before,
  };
}
