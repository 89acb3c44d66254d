import { periodsOfDemand } from "../capacity/bookings.ts";
import { type Profile, periodsOf } from "../capacity/profile.ts";
import { bookingsOf, type PlacedProject, placeProjects, useOf } from "../capacity/usage.ts";
import { hasMoves } from "../plan/moves.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import { agreedCostOf, delayCostOf, delayOf } from "../plan/terms.ts";
import { clockOf, firstSlotOf } from "../time/clock/clock-of.ts";
import { withBaselineDues } from "./baseline.ts";
import type { Schedule } from "./schedule.ts";

/** Rejected projects count in none of these. Delays and their costs go by the agreed terms, where there are some. */
export interface Metrics {
  /** Average project delay. */
  readonly apd: number;
  /** Total makespan: the last finish minus the first release. */
  readonly tms: number;
  /** The sample standard deviation of the delays. */
  readonly dpd: number;
  readonly delayCost: number;
  /** Of shared and local resources. */
  readonly resourceCost: number;
  /** The projects' values minus their delay costs. */
  readonly totalValue: number;
  /** Use over capacity during the makespan, as a mean over the shared resources. */
  readonly utilisation: number;
  /** The standard deviation of use during the makespan over the mean capacity, as a mean over the shared resources. */
  readonly variability: number;
  /** Only if a resource has a move time or a move cost: the moves of its units to all projects, and what they cost. */
  readonly moves?: number;
  readonly moveCost?: number;
}

export function measure(portfolio: Portfolio, schedule: Schedule): Metrics {
  const placed = placeProjects(withBaselineDues(portfolio, schedule), schedule);
  const delays = placed.map(({ project, schedule, finish }) => delayOf(schedule.agreed ?? project, finish));
  const apd = mean(delays);
  const last = placed.reduce((slot, { finish }) => Math.max(slot, finish), 0);
  const first = placed.reduce((slot, { project }) => Math.min(slot, firstSlotOf(project)), last);
  const delayCost = sum(
    placed.map(({ project, schedule: { agreed }, finish }) =>
      agreed ? agreedCostOf(agreed, finish) : delayCostOf(project, finish),
    ),
  );
  const bookings = bookingsOf(portfolio, placed);

  const shared = portfolio.resources.flatMap((resource) => {
    const capacity = moments(resource.capacity, first, last).mean;
    if (!(capacity > 0)) return [];
    const use = moments(useOf(bookings.get(resource) ?? []), first, last);
    return { utilisation: use.mean / capacity, variability: use.deviation / capacity };
  });
  const moves = schedule.projects.flatMap(({ arrivals = [] }) => arrivals.filter(({ first }) => !first));
  return {
    apd,
    tms: last - first,
    dpd: delays.length > 1 ? Math.sqrt(sum(delays.map((delay) => (delay - apd) ** 2)) / (delays.length - 1)) : 0,
    delayCost,
    resourceCost: sum(placed.map((each) => resourceCostOf(portfolio, each))),
    totalValue: sum(placed.map(({ project }) => project.value ?? 0)) - delayCost,
    utilisation: mean(shared.map(({ utilisation }) => utilisation)),
    variability: mean(shared.map(({ variability }) => variability)),
    ...(portfolio.resources.some(hasMoves) && { moves: moves.length, moveCost: sum(moves.map(({ cost }) => cost)) }),
  };
}

/** Work is paid by the time that it has a resource, whatever slots that touches. */
function resourceCostOf({ resources }: Portfolio, { project, placements }: PlacedProject): number {
  const prices = new Map([...resources, ...project.resources].map(({ id, price }) => [id, price]));
  if (![...prices.values()].some((price) => price > 0)) return 0;
  const clock = clockOf(project);
  const costs = placements.flatMap(({ activity, mode, scheduled }) =>
    (mode?.demands ?? []).map((demand) => {
      const price = (prices.get(demand.resource) ?? 0) * demand.units;
      if (price === 0 || mode === undefined) return 0;
      const periods = periodsOfDemand(activity, mode, demand, clock.timesOf(scheduled), clock);
      return (price * sum(periods.map(({ from, to }) => to - from))) / clock.workPerSlot;
    }),
  );
  return sum(costs);
}

function moments(profile: Profile, first: number, last: number): { mean: number; deviation: number } {
  const parts = periodsOf(profile).map(({ from, to, value }) => ({
    value,
    slots: Math.max(0, Math.min(to, last) - Math.max(from, first)),
  }));
  const average = sum(parts.map(({ value, slots }) => value * slots)) / (last - first);
  const variance = sum(parts.map(({ value, slots }) => (value - average) ** 2 * slots)) / (last - first);
  return { mean: average, deviation: Math.sqrt(variance) };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function mean(values: readonly number[]): number {
  return values.length === 0 ? 0 : sum(values) / values.length;
}
