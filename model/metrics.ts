import type { Portfolio } from "./portfolio.ts";
import { type Profile, periodsOf } from "./profile.ts";
import type { Schedule } from "./schedule.ts";
import { delayCostOf, delayOf } from "./terms.ts";
import { bookingsOf, placeProjects, useOf } from "./usage.ts";

/** Rejected projects count in none of these. */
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
}

export function measure(portfolio: Portfolio, schedule: Schedule): Metrics {
  const placed = placeProjects(portfolio, schedule);
  const delays = placed.map(({ project, finish }) => delayOf(project, finish));
  const apd = mean(delays);
  const last = placed.reduce((slot, { finish }) => Math.max(slot, finish), 0);
  const first = placed.reduce((slot, { project }) => Math.min(slot, project.release), last);
  const delayCost = sum(placed.map(({ project, finish }) => delayCostOf(project, finish)));
  const bookings = bookingsOf(portfolio, placed);

  const shared = portfolio.resources.flatMap((resource) => {
    const capacity = moments(resource.capacity, first, last).mean;
    if (!(capacity > 0)) return [];
    const use = moments(useOf(bookings.get(resource) ?? []), first, last);
    return { utilisation: use.mean / capacity, variability: use.deviation / capacity };
  });
  return {
    apd,
    tms: last - first,
    dpd: delays.length > 1 ? Math.sqrt(sum(delays.map((delay) => (delay - apd) ** 2)) / (delays.length - 1)) : 0,
    delayCost,
    resourceCost: sum(
      [...bookings].map(([{ price }, list]) => price * sum(list.map((b) => b.value * (b.to - b.from)))),
    ),
    totalValue: sum(placed.map(({ project }) => project.value ?? 0)) - delayCost,
    utilisation: mean(shared.map(({ utilisation }) => utilisation)),
    variability: mean(shared.map(({ variability }) => variability)),
  };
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
