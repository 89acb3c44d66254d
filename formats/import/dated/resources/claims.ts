import { periodsOf } from "../../../../model/capacity/profile.ts";
import { partsOf } from "../../../../model/plan/activity.ts";
import { DAY_MINUTES, type Moment } from "../../../../model/time/calendar/dates.ts";
import type { SlotGrid } from "../../../../model/time/slots/slot-grid.ts";
import type { Task, TaskDemand } from "../tasks/task.ts";
import { type Claim, FreeCapacity } from "./free-capacity.ts";

/** What tasks take of the levelled resources at their early dates, in minutes from the market's first day. */
export class Claims {
  readonly origin: Moment;

  constructor(private readonly grid: SlotGrid) {
    this.origin = grid.timeline.firstDay * DAY_MINUTES;
  }

  /** With nothing taken yet. */
  freeCapacity(): FreeCapacity {
    const minuteOf = (slot: number) => (slot === 0 ? 0 : this.grid.startOf(slot) - this.origin);
    return new FreeCapacity(({ capacity }) =>
      periodsOf(capacity).flatMap(({ from, to, value }) =>
        to === Infinity ? value : [minuteOf(to) - minuteOf(from), value],
      ),
    );
  }

  of(task: Task, demands: readonly TaskDemand[] = task.demands, start = task.earlyStart): Claim[] {
    const levelled = demands.filter(({ resource }) => task.booksResources && resource.isLevelled);
    return levelled.flatMap(({ resource, units, during }) => {
      const periods = task.levelOfEffort
        ? [{ from: task.earlyStart, to: task.times.finish }]
        : partsOf(task.minutes, during, task.work.gaps).map(({ from, to }) => ({
            from: task.clock.nextStart(task.clock.add(start, from)),
            to: task.clock.add(start, to),
          }));
      return periods
        .filter(({ from, to }) => to > from)
        .map(({ from, to }) => {
          // A shared resource is booked in whole slots.
          const { grid, origin } = this;
          const [first, last] = resource.isShared
            ? [grid.startOf(grid.slotOf(from)), grid.startOf(grid.slotAfter(to))]
            : [from, to];
          return { resource, units, from: Math.max(0, first - origin), to: Math.max(1, last - origin) };
        });
    });
  }
}
