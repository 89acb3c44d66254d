// Says what a task waits for. The text goes to one planner, so it names nothing of another project.

import { type Profile, periodsOf, subtract } from "../../model/capacity/profile.ts";
import { type Booking, bookingsOf, type PlacedProject, type Placement, useOf } from "../../model/capacity/usage.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { describeTask } from "../import/dated/notes.ts";

export class WaitReasons {
  private readonly bookings: ReadonlyMap<Resource, readonly Booking[]>;
  private readonly free = new Map<Resource, Profile>();

  /** At a site, `placed` is its own project alone. */
  constructor(
    private readonly portfolio: Portfolio,
    placed: readonly PlacedProject[],
  ) {
    this.bookings = bookingsOf(portfolio, placed);
  }

  /** `since` is the slot from which the task could have run. */
  of({ project, schedule }: PlacedProject, { activity, mode, scheduled }: Placement, since: number): string {
    if (scheduled.reportedStart) return "its start was reported";
    const start = scheduled.resume ?? scheduled.start;
    const needs = (mode?.demands ?? []).flatMap(({ resource: id, units }) => {
      const resource = [...project.resources, ...this.portfolio.resources].find((each) => each.id === id);
      return resource === undefined ? [] : { resource, units };
    });
    const shortages = needs.flatMap(({ resource, units }) => {
      const slot = this.lastShortage(resource, units, Math.min(since, start - 1), start);
      return slot === undefined ? [] : { resource, slot };
    });
    const [last] = shortages.sort((a, b) => b.slot - a.slot);
    // A shortage that ended before the start did not hold the task up, if a hand-over can have.
    if (activity.awaits !== undefined && last?.slot !== start - 1) return "waits for a task of another project";
    if (last !== undefined) {
      const holders = (this.bookings.get(last.resource) ?? [])
        .filter(({ from, to }) => from <= last.slot && last.slot < to)
        .filter((booking) => booking.activity !== activity);
      const own = holders.find((booking) => booking.project === project);
      const user = own ? `is busy with ${describeTask(own.activity)}` : "is busy with another project";
      return `waits for ${nameOf(last.resource)}, which ${holders.length === 0 ? "is not available" : user}`;
    }
    if ((schedule.waitedUntil ?? 0) > since) return "waits for another project";
    const shared = needs.filter(({ resource }) => !project.resources.includes(resource));
    const named = (shared.length > 0 ? shared : needs).map(({ resource }) => nameOf(resource));
    return named.length > 0 ? `waits for ${named.join(" or ")}` : "is held at its negotiated start";
  }

  private lastShortage(resource: Resource, units: number, from: number, to: number): number | undefined {
    const free = this.free.get(resource) ?? subtract(resource.capacity, useOf(this.bookings.get(resource) ?? []));
    this.free.set(resource, free);
    const short = periodsOf(free).findLast((period) => period.value < units && period.from < to && period.to > from);
    return short && Math.min(short.to, to) - 1;
  }
}

const nameOf = ({ id, name }: Resource) => name ?? id;
