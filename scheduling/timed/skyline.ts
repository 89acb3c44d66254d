import type { WorkTable } from "../../model/time/calendar/work-table.ts";

export const BEFORE_ALL = -(2 ** 30);
export const AFTER_ALL = 2 ** 30;

/** A number of units over time, as steps. Its cost depends on the number of steps, and not on how long they are. */
export class Skyline {
  /** Step `i` runs from `ticks[i]` to `ticks[i + 1]`. The entry after the last step is `AFTER_ALL`. */
  ticks = new Int32Array(16);
  units = new Int32Array(16);
  count = 0;

  constructor() {
    this.reset(0);
  }

  reset(units: number): void {
    this.ticks[0] = BEFORE_ALL;
    this.ticks[1] = AFTER_ALL;
    this.units[0] = units;
    this.count = 1;
  }

  /** Adds a last step, which starts after all others. */
  append(tick: number, units: number): void {
    if (units !== this.units[this.count - 1]) this.insert(this.count, tick, units);
  }

  copy({ ticks, units, count }: Skyline): void {
    this.reserve(count);
    this.count = count;
    for (let step = 0; step <= count; step++) {
      this.ticks[step] = ticks[step]!;
      this.units[step] = units[step]!;
    }
  }

  add(from: number, to: number, change: number): void {
    let first = this.stepAt(from);
    if (this.ticks[first]! < from) this.insert(++first, from, this.units[first - 1]!);
    let step = first;
    for (; this.ticks[step]! < to; step++) {
      if (this.ticks[step + 1]! > to) this.insert(step + 1, to, this.units[step]!);
      this.units[step]! += change;
    }
    this.joinIfLevel(step);
    this.joinIfLevel(first);
  }

  /** The end of the last step within `[from, to)` that has too few units while the calendar works; else `BEFORE_ALL`. */
  endOfLastShortage(from: number, to: number, needed: number, calendar: WorkTable): number {
    const { ticks, units } = this;
    for (let step = this.stepAt(to - 1); step >= 0 && ticks[step + 1]! > from; step--)
      if (units[step]! < needed && this.isWorked(step, from, to, calendar)) return ticks[step + 1]!;
    return BEFORE_ALL;
  }

  /** The start of the first such step; else `AFTER_ALL`. */
  startOfFirstShortage(from: number, to: number, needed: number, calendar: WorkTable): number {
    const { ticks, units } = this;
    for (let step = this.stepAt(from); ticks[step]! < to; step++)
      if (units[step]! < needed && this.isWorked(step, from, to, calendar)) return ticks[step]!;
    return AFTER_ALL;
  }

  private isWorked(step: number, from: number, to: number, calendar: WorkTable): boolean {
    return (
      calendar.workedBy(Math.min(to, this.ticks[step + 1]!)) > calendar.workedBy(Math.max(from, this.ticks[step]!))
    );
  }

  private stepAt(tick: number): number {
    const { ticks } = this;
    let low = 0;
    for (let high = this.count; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (ticks[middle]! <= tick) low = middle;
      else high = middle;
    }
    return low;
  }

  private insert(step: number, tick: number, value: number): void {
    this.reserve(this.count + 1);
    const { ticks, units } = this;
    for (let index = ++this.count; index > step; index--) {
      ticks[index] = ticks[index - 1]!;
      units[index] = units[index - 1]!;
    }
    ticks[step] = tick;
    units[step] = value;
  }

  private joinIfLevel(step: number): void {
    const { ticks, units } = this;
    if (step === 0 || step >= this.count || units[step] !== units[step - 1]) return;
    for (let index = step; index < this.count; index++) {
      ticks[index] = ticks[index + 1]!;
      units[index] = units[index + 1]!;
    }
    this.count--;
  }

  private reserve(count: number): void {
    if (count < this.ticks.length) return;
    const [ticks, units] = [new Int32Array(2 * count), new Int32Array(2 * count)];
    ticks.set(this.ticks);
    units.set(this.units);
    [this.ticks, this.units] = [ticks, units];
  }
}
