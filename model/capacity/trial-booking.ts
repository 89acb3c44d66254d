import { cached } from "../../base/collections.ts";
import type { ScheduledActivity } from "../schedule/schedule.ts";
import { isNeverNegative, type Period, type Profile, subtract } from "./profile.ts";
import { useOf } from "./usage.ts";

type BookingsOf = (entries: readonly ScheduledActivity[]) => ReadonlyMap<string, readonly Period[]>;

/**
 * Takes scheduled work one activity at a time, for as long as it fits. Activities can take turns within a slot, so the
 * use of a resource is worked out for all its users together. A resource without a given capacity has no limit.
 */
export class TrialBooking {
  private readonly users = new Map<string, ScheduledActivity[]>();

  constructor(
    private readonly capacities: ReadonlyMap<string, Profile>,
    private readonly bookingsOf: BookingsOf,
    booked: readonly ScheduledActivity[] = [],
  ) {
    for (const entry of booked) this.book(entry);
  }

  /** Books the entry, or returns the resource that has no room for it. */
  add(entry: ScheduledActivity): string | undefined {
    const lacking = this.resourcesOf(entry).find((resource) => {
      const beside = (this.users.get(resource) ?? []).filter(
        ({ start, finish }) => start < entry.finish && finish > entry.start,
      );
      const use = useOf(this.bookingsOf([...beside, entry]).get(resource) ?? []);
      const capacity = this.capacities.get(resource);
      return capacity !== undefined && !isNeverNegative(subtract(capacity, use));
    });
    if (lacking === undefined) this.book(entry);
    return lacking;
  }

  private book(entry: ScheduledActivity): void {
    for (const resource of this.resourcesOf(entry)) cached(this.users, resource, () => []).push(entry);
  }

  private resourcesOf(entry: ScheduledActivity): string[] {
    return [...this.bookingsOf([entry]).keys()].filter((resource) => this.capacities.has(resource));
  }
}
