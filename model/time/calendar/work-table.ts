import { DAY_MINUTES, type Day, dayOf } from "./dates.ts";
import type { WorkClock } from "./work-clock.ts";

/** A table grows by this many days at a time. */
const GROWTH_DAYS = 366;

/**
 * A calendar as look-up tables between ticks and the working time done by then. Before its first day nothing is worked.
 * The calendar must have working time in its ordinary week.
 */
export class WorkTable {
  /** The calendar that never rests. Its ticks may be minutes or slots. */
  static readonly CONTINUOUS = new WorkTable(undefined, 0);
  /** The working periods in order, and the working time before each. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private readonly before: number[] = [0];
  /** For each day, the first period that ends after its midnight. */
  private readonly firstPeriods: number[] = [];

  constructor(
    private readonly clock: WorkClock | undefined,
    private readonly firstDay: Day,
  ) {}

  get isContinuous(): boolean {
    return this.clock === undefined;
  }

  /** The working time done by this tick. */
  workedBy(tick: number): number {
    if (this.clock === undefined) return tick;
    const period = this.periodAfter(tick);
    return this.before[period]! + Math.max(0, tick - this.starts[period]!);
  }

  /** The last tick by which exactly this much is worked: where further work starts. */
  startAt(worked: number): number {
    if (this.clock === undefined) return worked;
    if (worked < 0) return this.firstDay * DAY_MINUTES + worked;
    const { before } = this;
    while (before[before.length - 1]! <= worked) this.grow();
    let low = 0;
    for (let high = before.length - 1; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (before[middle]! <= worked) low = middle;
      else high = middle;
    }
    return this.starts[low]! + worked - before[low]!;
  }

  /** The first tick by which this much is worked: where that work finishes. */
  finishAt(worked: number): number {
    return this.startAt(worked - 1) + 1;
  }

  /** The nearest tick that is so much working time later, or earlier if that is negative. */
  add(tick: number, work: number): number {
    if (work === 0) return tick;
    const worked = this.workedBy(tick) + work;
    return work > 0 ? this.finishAt(worked) : this.startAt(worked);
  }

  /** The first tick from this one at which work can start. */
  nextStart(tick: number): number {
    return this.startAt(this.workedBy(tick));
  }

  /** The number of the first period that ends after this tick. */
  periodAfter(tick: number): number {
    const { ends } = this;
    while (ends.length === 0 || ends[ends.length - 1]! <= tick) this.grow();
    let period = this.firstPeriods[Math.max(0, dayOf(tick) - this.firstDay)]!;
    while (ends[period]! <= tick) period++;
    return period;
  }

  private grow(): void {
    const { clock, starts, ends, before, firstPeriods } = this;
    if (clock === undefined) throw new Error("the continuous calendar has no periods");
    for (let count = 0; count < GROWTH_DAYS; count++) {
      const day = this.firstDay + firstPeriods.length;
      firstPeriods.push(starts.length);
      for (const { from, to } of clock.shiftsOn(day)) {
        starts.push(day * DAY_MINUTES + from);
        ends.push(day * DAY_MINUTES + to);
        before.push(before[before.length - 1]! + to - from);
      }
    }
  }
}
