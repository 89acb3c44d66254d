import { cached } from "../../../../base/collections.ts";
import { periodsOf } from "../../../../model/capacity/profile.ts";
import { partsOf } from "../../../../model/plan/activity.ts";
import { moveTermsOf } from "../../../../model/plan/moves.ts";
import type { Resource } from "../../../../model/plan/resource.ts";
import type { Calendar } from "../../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOf, type Moment } from "../../../../model/time/calendar/dates.ts";
import { shiftsOn } from "../../../../model/time/calendar/working-time.ts";
import type { SlotGrid } from "../../../../model/time/slots/slot-grid.ts";
import { scaleResource } from "../../resolve/scaling.ts";
import { withUnits } from "../../resolve/units.ts";
import type { Task, TaskDemand } from "../tasks/task.ts";
import { type Claim, FreeCapacity } from "./free-capacity.ts";
import type { PooledResource } from "./pooled-resource.ts";
import { staffedDemandsOf } from "./staffing.ts";

/** What tasks take of the levelled resources at their early dates, in minutes from the market's first day. */
export class Claims {
  readonly origin: Moment;
  private readonly plant = new Map<PooledResource, Resource | undefined>();

  constructor(
    private readonly grid: SlotGrid,
    private readonly calendar: Calendar,
  ) {
    this.origin = grid.timeline.firstDay * DAY_MINUTES;
  }

  /** With nothing taken yet. */
  freeCapacity(): FreeCapacity {
    const minuteOf = (slot: number) => (slot === 0 ? 0 : this.grid.startOf(slot) - this.origin);
    return new FreeCapacity((resource) => {
      const { capacity = resource.capacity, scale = 1 } = this.plantOf(resource) ?? {};
      return periodsOf(capacity).flatMap(({ from, to, value }) =>
        to === Infinity ? value / scale : [minuteOf(to) - minuteOf(from), value / scale],
      );
    });
  }

  /** Its demands, with a team that is `free` at this start if there is one. */
  staffed(task: Task, free: FreeCapacity, start = task.earlyStart): TaskDemand[] {
    const isThere = ({ rotas }: PooledResource) => rotas.every((rota) => shiftsOn(rota, dayOf(start)).length > 0);
    return staffedDemandsOf(task, free, (demand) => this.of(task, [demand], start), isThere);
  }

  /** The claim with the time before it in which its units travel to the task's project. */
  withTravel(claim: Claim, { project }: Task): Claim {
    const time = moveTermsOf(this.plantOf(claim.resource) ?? {}, project.plan.id)?.time ?? 0;
    if (time === 0) return claim;
    const { grid, origin } = this;
    return { ...claim, from: Math.max(0, grid.startOf(Math.max(0, grid.slotOf(origin + claim.from) - time)) - origin) };
  }

  /** Of a resource with units or moves, as the model will have it. */
  private plantOf(resource: PooledResource): Resource | undefined {
    const { corrected: draft } = resource;
    if ((draft.units ?? draft.moveTime) === undefined) return undefined;
    return cached(this.plant, resource, () => withUnits(scaleResource(draft, []), draft, this.calendar));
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
