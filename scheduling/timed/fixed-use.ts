import { periodsOf } from "../../model/capacity/profile.ts";
import { WorkTable } from "../../model/time/calendar/work-table.ts";
import type { Network } from "../network/network.ts";
import { BEFORE_ALL, Skyline } from "./skyline.ts";
import { peaksBySlot } from "./use.ts";

/** What a project's fixed work uses of one resource. The market has booked whole slots for it, which it may not fill. */
export class FixedUse {
  /** The use, as negative units. */
  private readonly taken = new Skyline();
  /** For a shared resource, the units that are booked and not used; for a local one the same as `taken`. */
  private readonly change = new Skyline();

  constructor({ axis, sharedIds, fixedUse }: Network, row: number) {
    const used = new Skyline();
    for (const { from, to, units } of fixedUse.filter((each) => each.row === row)) {
      used.add(from, to, units);
      for (const skyline of [this.taken, this.change]) skyline.add(from, to, -units);
    }
    const peaks = row < sharedIds.length ? periodsOf(peaksBySlot(used, axis)) : [];
    for (const { from, to, value } of peaks)
      if (value > 0) this.change.add(axis.startOf(from), axis.startOf(to), value);
  }

  get isEmpty(): boolean {
    return this.taken.count === 1;
  }

  isUsedWithin(from: number, to: number): boolean {
    return this.taken.endOfLastShortage(from, to, 0, WorkTable.CONTINUOUS) !== BEFORE_ALL;
  }

  /** Corrects the capacity that is on offer, or with `times` -1 the use that must be bid for. */
  applyTo(skyline: Skyline, times: number): void {
    const { ticks, units, count } = this.change;
    for (let step = 0; step < count; step++)
      if (units[step] !== 0) skyline.add(ticks[step]!, ticks[step + 1]!, times * units[step]!);
  }
}
