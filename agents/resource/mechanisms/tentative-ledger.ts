import { isNeverNegative, type Profile, subtract } from "../../../model/profile.ts";
import { Refusal } from "../../../protocol/interaction.ts";
import type { Booking } from "../../../protocol/mechanisms/slots.ts";

/** A resource's capacity as one attempt hands it out, activity by activity. It binds nobody before the commitment. */
export class TentativeLedger {
  private readonly booked = new Set<string>();

  constructor(private free: Profile) {}

  /** The same booking a second time takes nothing. */
  book(slot: number, { project, activity, duration, units }: Booking): void {
    const key = `${activity} ${project}`;
    if (this.booked.has(key)) return;
    const left = subtract(this.free, [slot, 0, duration, units, 0]);
    if (!isNeverNegative(left)) throw new Refusal(`${units} more from slot ${slot} on would exceed the capacity`);
    this.free = left;
    this.booked.add(key);
  }
}
