// The constraints that can span projects.

import { quote, slotRange } from "../../base/text.ts";
import { combine, fromSlot, periodsOf } from "../capacity/profile.ts";
import { type Booking, bookingsOf, type PlacedProject, useOf } from "../capacity/usage.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Resource } from "../plan/resource.ts";
import type { Schedule } from "../schedule/schedule.ts";

const MOST_USERS_NAMED = 6;

export function projectOrderKept(placed: readonly PlacedProject[], { projects }: Schedule): string[] {
  const finishes = new Map(placed.map(({ project, finish }) => [project.id, finish]));
  return placed.flatMap(({ project, placements, schedule }) => {
    const hasBegun = placements.some(({ begun, activity }) => begun || activity.actualStart !== undefined);
    if (schedule.conflicts !== undefined || hasBegun) return [];
    // A level of effort runs where its own links put it.
    const work = placements.filter(({ activity }) => !activity.levelOfEffort);
    const start = work.reduce((first, { scheduled }) => Math.min(first, scheduled.start), Infinity);
    return project.after.flatMap((earlier) => {
      if (projects.some(({ id, withdrawn }) => id === earlier && withdrawn)) return [];
      const finish = finishes.get(earlier);
      if (finish === undefined) return `project ${quote(project.id)} follows ${quote(earlier)}, which is not scheduled`;
      if (start >= finish) return [];
      return `project ${quote(project.id)} starts at ${start}, before ${quote(earlier)} finishes at ${finish}`;
    });
  });
}

export function capacityKept(portfolio: Portfolio, placed: readonly PlacedProject[], now: number): string[] {
  return [...bookingsOf(portfolio, placed)].flatMap(([resource, bookings]) => {
    const excess = combine(useOf(bookings), resource.capacity, (use, capacity) => Math.max(0, use - capacity));
    return periodsOf(fromSlot(excess, now))
      .filter(({ value }) => value > 0)
      .map(({ from, to, value }) => {
        const users = bookings.filter((booking) => booking.from < to && booking.to > from);
        const kind = portfolio.resources.includes(resource) ? "shared" : "local";
        return (
          `${kind} resource ${quote(resource.id)} is overbooked by ${value / resource.scale} ` +
          `in ${slotRange(from, to)}: ${describeUsers(resource, users)}`
        );
      });
  });
}

function describeUsers({ scale }: Resource, users: readonly Booking[]): string {
  const named = users
    .slice(0, MOST_USERS_NAMED)
    .map(({ project, activity, value }) => `${quote(activity.id)} of ${quote(project.id)} takes ${value / scale}`);
  if (users.length > named.length) named.push(`and ${users.length - named.length} more`);
  return named.join(", ");
}
