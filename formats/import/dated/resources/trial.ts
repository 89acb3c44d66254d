// A quick levelling, task by task. It is no schedule: it only shows that certain dates can be kept.

import { timesOfWork } from "../../../../model/plan/activity.ts";
import type { Moment } from "../../../../model/time/calendar/dates.ts";
import { LAST_MOMENT } from "../../../../model/time/calendar/work-clock.ts";
import type { Times } from "../../../../model/time/ticks.ts";
import type { Task, TaskDemand, TaskLink } from "../tasks/task.ts";
import type { Claims } from "./claims.ts";
import type { Claim, FreeCapacity } from "./free-capacity.ts";
import type { PooledResource } from "./pooled-resource.ts";

export class Trial {
  private readonly placed = new Map<Task, Times>();
  private readonly pinned = new Map<Task, Claim[]>();

  constructor(
    private readonly claims: Claims,
    readonly free: FreeCapacity,
  ) {}

  /** Takes what the task needs at its early dates. Returns the resource that is too scarce, if one is. */
  tryToPin(task: Task): PooledResource | undefined {
    const own = this.claims.of(task, this.claims.staffed(task, this.free));
    const scarce = own.find((claim) => this.cannotTravel(task, claim))?.resource ?? this.free.tryToTake(own);
    if (scarce === undefined) this.pinned.set(task, own);
    return scarce;
  }

  unpin(task: Task): void {
    this.free.take(this.pinned.get(task)?.map((claim) => ({ ...claim, units: -claim.units })) ?? []);
    this.pinned.delete(task);
  }

  /** Whether the units are too few once those that travel between the pinned tasks of two projects are counted. */
  private cannotTravel(task: Task, claim: Claim): boolean {
    const { claims } = this;
    if (claim.resource.moveTime === undefined) return false;
    const free = claims.freeCapacity();
    const held = claims.withTravel(claim, task);
    let isMet = false;
    for (const [other, taken] of this.pinned)
      for (const each of taken.filter(({ resource }) => resource === claim.resource)) {
        const wide = other.project === task.project ? undefined : claims.withTravel(each, other);
        if (wide === undefined || wide.from >= held.to || wide.to <= held.from) continue;
        free.take([wide]);
        isMet = true;
      }
    return isMet && free.lowestIn(held) < held.units;
  }

  /** A predecessor that is not placed counts with its early dates. */
  startAllowedBy(task: Task, link: TaskLink): Moment {
    return task.startAllowedBy(link, this.placed.get(link.source));
  }

  linkedStartOf(task: Task): Moment {
    const starts = task.bindingLinks.map((link) => this.startAllowedBy(task, link));
    return task.clock.nextStart(starts.reduce((latest, start) => Math.max(latest, start), task.earlyStart));
  }

  /** The first start that its links allow and at which the demands fit. Undefined if none does by `latest`. */
  firstFit(task: Task, demands: readonly TaskDemand[], latest: Moment = LAST_MOMENT - 2): Moment | undefined {
    const { claims, free } = this;
    for (let start = this.linkedStartOf(task); start <= latest; ) {
      const lacking = claims.of(task, demands, start).find((claim) => free.lowestIn(claim) < claim.units);
      if (lacking === undefined) return start;
      const end = free.endOfShortageIn(lacking);
      if (end === Infinity) return undefined;
      const wait = task.clock.between(Math.max(start, claims.origin + lacking.from), claims.origin + end);
      start = task.clock.nextStart(task.clock.add(start, Math.max(1, wait)));
    }
    return undefined;
  }

  /**
   * Whether the work that must follow the task within maximum lags finds room in time. `followersOf` gives that work.
   * It is placed, unless it is pinned.
   */
  placesFollowers(task: Task, followersOf: (task: Task) => readonly Task[]): boolean {
    return followersOf(task).every((next) => {
      const limits = next.bindingLinks.flatMap(({ maxLag, ...link }) =>
        link.source === task && maxLag !== undefined ? this.startAllowedBy(next, { ...link, lag: maxLag }) : [],
      );
      const latest = next.clock.nextStart(Math.min(...limits));
      const known = this.pinned.has(next) ? next.earlyStart : this.placed.get(next)?.start;
      if (known !== undefined) return known <= latest;
      const demands = this.claims.staffed(next, this.free, this.linkedStartOf(next));
      const start = this.firstFit(next, demands, latest);
      if (start !== undefined) this.place(next, demands, start);
      return start !== undefined && this.placesFollowers(next, followersOf);
    });
  }

  place(task: Task, demands: readonly TaskDemand[], start: Moment): void {
    this.free.take(this.claims.of(task, demands, start));
    this.placed.set(task, timesOfWork(task.dates, start, task.finishFor(start)));
  }
}
