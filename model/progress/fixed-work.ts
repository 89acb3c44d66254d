import { defined, itemAt } from "../../base/defined.ts";
import { bookingsOfWork, type ScheduledWork } from "../capacity/bookings.ts";
import type { Envelope } from "../capacity/envelope.ts";
import { isNeverNegative, type Period, type Profile, subtract } from "../capacity/profile.ts";
import { TrialBooking } from "../capacity/trial-booking.ts";
import { useOf } from "../capacity/usage.ts";
import { timingViolations } from "../check/timing.ts";
import { type Activity, actualTimesOf, orderByLinks } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { type Conflict, hasBegun, isReported, lastFinishOf, type ScheduledActivity } from "../schedule/schedule.ts";
import { scheduledModeOf, withOverrun } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import { resumeOf, type Slot } from "../time/ticks.ts";
import type { Entries } from "./progress.ts";
import { remainderOf } from "./remainder.ts";
import { reportedUseOf } from "./reported-use.ts";

/** The work that a negotiation may not move: what has begun, is under a firm contract, or is frozen. */
export class FixedWork {
  readonly entries = new Map<string, ScheduledActivity>();
  /** Running work that has lost its capacity, and so starts again. */
  readonly conflicts: Conflict[] = [];
  private readonly activities: ReadonlyMap<string, Activity>;
  /** Predecessors first. */
  private readonly inOrder: readonly Activity[];
  private readonly clock: ProjectClock;

  constructor(
    private readonly project: Project,
    private readonly earlier: Entries,
    private readonly now: Slot,
  ) {
    this.activities = new Map(project.activities.map((activity) => [activity.id, activity]));
    this.inOrder = orderByLinks(project.activities);
    this.clock = clockOf(project);
    for (const activity of this.inOrder) {
      const entry = this.actualEntryOf(activity) ?? earlier.get(activity.id);
      if (entry === undefined) continue;
      const isFixed =
        !activity.levelOfEffort &&
        (hasBegun(entry, now) ||
          entry.reportedStart ||
          ((entry.firm || this.hasPassed(entry)) && this.canKeep(activity, entry)));
      if (isFixed || actualTimesOf(activity)) this.entries.set(entry.id, entry);
    }
    for (const activity of project.activities) {
      const entry = earlier.get(activity.id);
      if (entry && !this.entries.has(entry.id) && this.isSpanOver(activity, entry)) this.entries.set(entry.id, entry);
    }
    const local = new Map(project.resources.map(({ id, capacity }) => [id, capacity]));
    const bookings = this.bookingsOf([...this.entries.values()]);
    if (
      project.resources.some(({ id, capacity }) => !isNeverNegative(subtract(capacity, useOf(bookings.get(id) ?? []))))
    ) {
      this.releaseContracts();
      this.fitInto(local);
    }
  }

  get finish(): Slot {
    return lastFinishOf([...this.entries.values()]);
  }

  /** What it takes of each shared resource, from the current slot on. */
  envelope(): Envelope {
    const bookings = this.bookingsOf([...this.entries.values()]);
    return [...bookings.keys()]
      .filter((id) => !this.project.resources.some((local) => local.id === id))
      .sort()
      .map((resource) => ({ resource, profile: useOf(bookings.get(resource) ?? []) }));
  }

  releaseContracts(): void {
    for (const entry of this.entries.values())
      if (entry.firm && !entry.reportedStart && !hasBegun(entry, this.now)) this.entries.delete(entry.id);
  }

  /** Keeps the running work that fits, reported work first, and then the longest under way. The rest starts again. */
  fitInto(capacities: ReadonlyMap<string, Profile>): void {
    const booking = new TrialBooking(capacities, (entries) => this.bookingsOf(entries));
    const running = [...this.entries.values()].filter(({ finish }) => finish > this.now);
    for (const entry of running.sort((a, b) => Number(isReported(b)) - Number(isReported(a)) || a.start - b.start)) {
      const lacking = booking.add(entry);
      if (lacking === undefined) continue;
      this.entries.delete(entry.id);
      this.conflicts.push({ activity: entry.id, resource: lacking, began: entry.start });
    }
  }

  /**
   * Also fixes the work that was scheduled to start before `until`, as far as its links, its dates and the capacity
   * allow. A project that follows others needs `notBefore`, the slot by which they are certain to finish.
   */
  freeze(until: Slot, shared: ReadonlyMap<string, Profile>, notBefore: Slot | undefined): void {
    const local = this.project.resources.map(({ id, capacity }) => [id, capacity] as const);
    const booking = new TrialBooking(new Map([...shared, ...local]), (entries) => this.bookingsOf(entries), [
      ...this.entries.values(),
    ]);
    for (const activity of this.inOrder) {
      const entry = this.earlier.get(activity.id);
      if (entry === undefined || this.entries.has(entry.id) || activity.levelOfEffort) continue;
      const start = entry.resume ?? entry.start;
      const isInWindow = start >= this.now && start < until;
      if (isInWindow && this.canKeep(activity, entry, notBefore) && booking.add(entry) === undefined)
        this.entries.set(entry.id, entry);
    }
  }

  /** What its reported work takes of each shared resource, in the past too. */
  reportedUse(): Envelope {
    return reportedUseOf(
      this.project,
      [...this.entries.values()].map((entry) => this.workOf(entry)),
      this.now,
    );
  }

  /** A level of effort follows other work until the last of that is over, or ends before its own calendar goes on. */
  private isSpanOver(activity: Activity, entry: ScheduledActivity): boolean {
    const { clock, now } = this;
    if (!activity.levelOfEffort || !(entry.start < now || this.hasPassed(entry))) return false;
    const { finish } = clock.timesOf(entry);
    const rests = finish <= clock.calendarOf(itemAt(activity.modes, 0), activity).nextStart(clock.startOf(now));
    const isOver = (each: ScheduledActivity | undefined) =>
      each !== undefined && (each.finish <= now || (rests && clock.timesOf(each).finish <= finish));
    return (
      isOver(entry) && activity.levelOfEffort.finishes.every((anchor) => isOver(this.entries.get(anchor.activity)))
    );
  }

  /** The other work as a project of its own, released in the current slot; undefined if there is none. */
  remainder(): Project | undefined {
    const { project, now, entries } = this;
    if (now === 0 && entries.size === 0 && !this.hasBegun()) return project;
    if (entries.size === project.activities.length) return undefined;
    const activities = project.activities.map((activity) => {
      const overrun = entries.has(activity.id) ? undefined : this.overrunOf(activity.id);
      const modes = activity.modes.map((mode) => withOverrun(mode, overrun, this.clock));
      return overrun ? { ...activity, modes } : activity;
    });
    return {
      ...remainderOf({ ...project, activities }, entries, this.earlier, now),
      after: this.hasBegun() ? [] : project.after,
    };
  }

  /** Work that starts again is as long as its owner has last reported. */
  overrunOf(id: string): Slot | undefined {
    const entry = this.earlier.get(id);
    if (!entry?.reportedFinish) return entry?.overrun;
    const { activity, mode } = this.workOf({ ...entry, overrun: undefined });
    const times = this.clock.timesOf(entry);
    const extra = mode
      ? this.clock.calendarOf(mode, activity).between(resumeOf(times), times.finish) - mode.duration
      : 0;
    return extra > 0 ? extra / this.clock.workPerSlot : undefined;
  }

  hasBegun(): boolean {
    const hasActuals = this.project.activities.some(({ actualStart }) => actualStart !== undefined);
    return (
      hasActuals || this.conflicts.length > 0 || [...this.entries.values()].some((entry) => hasBegun(entry, this.now))
    );
  }

  /** A milestone within the last slot has the number of the current one, yet it is over. */
  private hasPassed(entry: ScheduledActivity): boolean {
    return this.now > 0 && entry.times !== undefined && entry.times.finish <= this.clock.startOf(this.now);
  }

  /** Whether the entry still keeps the plan's links and dates. */
  private canKeep(activity: Activity, entry: ScheduledActivity, notBefore = Infinity): boolean {
    const { project, entries } = this;
    const before = activity.links.filter(({ overridden }) => !overridden).map((link) => entries.get(link.predecessor));
    // Until a follower has begun, its leaders may still be late.
    const mayWait = project.after.length > 0 && !this.hasBegun() && entry.start < notBefore;
    if (before.includes(undefined) || mayWait) return false;
    // A hand-over may be late too.
    if (activity.awaits?.length) return false;
    const work = [...before.flatMap((each) => each ?? []), entry];
    const placements = work.map((scheduled) => ({ ...this.workOf(scheduled), begun: scheduled !== entry }));
    return timingViolations({ project, placements, finish: entry.finish }, 0).length === 0;
  }

  /** Finished work has the dates that its plan reports. */
  private actualEntryOf(activity: Activity): ScheduledActivity | undefined {
    const times = actualTimesOf(activity);
    const mode = activity.modes.length > 1 ? 1 : undefined;
    return times && { id: activity.id, name: activity.name, ...this.clock.positionAt(times), mode };
  }

  private workOf(scheduled: ScheduledActivity): ScheduledWork {
    const activity = defined(this.activities.get(scheduled.id), "the activity of a fixed entry");
    return { activity, scheduled, mode: scheduledModeOf(activity, scheduled, this.clock) };
  }

  /** By resource, from the current slot on. */
  private bookingsOf(entries: readonly ScheduledActivity[]): Map<string, Period[]> {
    const { now } = this;
    const work = entries
      .map((entry) => this.workOf(entry))
      .filter(({ activity, scheduled }) => scheduled.finish > now && activity.actualFinish === undefined);
    const toCome = (periods: readonly Period[]) =>
      periods.flatMap(({ from, to, value }) => (to > now ? { from: Math.max(now, from), to, value } : []));
    return new Map([...bookingsOfWork(this.project, work)].map(([resource, periods]) => [resource, toCome(periods)]));
  }
}
