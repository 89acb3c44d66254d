import { isNeverNegative, type Profile, subtract } from "../../../model/capacity/profile.ts";
import type { Booking } from "../../../protocol/mechanisms/slots.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";

/** A resource's bookings within one attempt, activity by activity. They are not binding until the commit. */
export class TentativeLedger {
  private readonly booked = new Set<string>();

  constructor(private free: Profile) {}

  /** Idempotent: a repeated booking changes nothing. */
  book(slot: number, { project, activity, duration, units }: Booking): void {
    const key = `${activity} ${project}`;
    if (this.booked.has(key)) return;
    const left = subtract(this.free, [slot, 0, duration, units, 0]);
    if (!isNeverNegative(left)) throw new Refusal(`${units} more from slot ${slot} on would exceed the capacity`);
    this.free = left;
    this.booked.add(key);
  }
}
