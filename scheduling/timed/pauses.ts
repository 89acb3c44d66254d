import type { WorkTable } from "../../model/time/calendar/work-table.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";
import type { FixedUse } from "./fixed-use.ts";
import type { Skyline } from "./skyline.ts";

const [UNKNOWN, BRIDGED, RELEASED] = [0, 1, 2];

/**
 * Books work of one calendar on one resource. The resource is released in a pause only if somebody could use it then:
 * fixed work, work of another calendar, or for a shared resource another project. All other pauses are booked through, which keeps
 * the skyline short.
 */
export class Pauses {
  /** For the pause after each of the calendar's periods. */
  private kinds = new Uint8Array(0);
  private readonly canBeUsed: boolean;

  /** `market` is given for a shared resource. */
  constructor(
    private readonly calendar: WorkTable,
    private readonly others: readonly WorkTable[],
    private readonly fixed: FixedUse,
    private readonly market: ProjectClock | undefined,
  ) {
    this.canBeUsed = !calendar.isContinuous && (others.length > 0 || !fixed.isEmpty || market !== undefined);
  }

  /** `from` and `to` are the start and the finish of working time. */
  add(skyline: Skyline, from: number, to: number, change: number): void {
    let start = from;
    if (this.canBeUsed) {
      const { calendar } = this;
      const last = calendar.periodAfter(to - 1);
      for (let period = calendar.periodAfter(from); period < last; period++) {
        if (this.kindAfter(period) === BRIDGED) continue;
        skyline.add(start, calendar.ends[period]!, change);
        start = calendar.starts[period + 1]!;
      }
    }
    skyline.add(start, to, change);
  }

  private kindAfter(period: number): number {
    if (period >= this.kinds.length) {
      const kinds = new Uint8Array(2 * period + 1);
      kinds.set(this.kinds);
      this.kinds = kinds;
    }
    if (this.kinds[period] === UNKNOWN) {
      const { calendar, others, fixed, market } = this;
      const [from, to] = [calendar.ends[period]!, calendar.starts[period + 1]!];
      const holdsSlot = market !== undefined && market.slotAfter(from) < market.slotOf(to);
      const isUsable =
        holdsSlot || fixed.isUsedWithin(from, to) || others.some((other) => other.workedBy(to) > other.workedBy(from));
      this.kinds[period] = isUsable ? RELEASED : BRIDGED;
    }
    return this.kinds[period]!;
  }
}
