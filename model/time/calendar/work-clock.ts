// Arithmetic in working time, day by day. The solver has faster tables of its own, so that the checker can judge it.

import type { Shift } from "./calendar.ts";
import { DAY_MINUTES, type Day, dayOf, dayOfText, type Moment } from "./dates.ts";
import { areSameShifts, shiftsOn, type WorkingTime } from "./working-time.ts";

/** No search for working time goes beyond these moments. */
export const FIRST_MOMENT: Moment = dayOfText("1900-01-01") * DAY_MINUTES;
export const LAST_MOMENT: Moment = dayOfText("2400-01-01") * DAY_MINUTES;

/** `[from, to)` */
export interface Interval {
  readonly from: Moment;
  readonly to: Moment;
}

export const ALL_DAY: readonly Shift[] = [{ from: 0, to: DAY_MINUTES }];

export class WorkClock {
  constructor(readonly shiftsOn: (day: Day) => readonly Shift[]) {}

  static of(time: WorkingTime): WorkClock {
    return new WorkClock((day) => shiftsOn(time, day));
  }

  /** The clock that runs where all of these do. */
  static common(clocks: readonly WorkClock[]): WorkClock {
    if (clocks.length <= 1) return clocks[0] ?? ELAPSED;
    return new WorkClock((day) => clocks.reduce((shifts, clock) => commonShifts(shifts, clock.shiftsOn(day)), ALL_DAY));
  }

  /** Whether its ordinary week has any working time. */
  get works(): boolean {
    return [0, 1, 2, 3, 4, 5, 6].some((day) => this.shiftsOn(LAST_MOMENT / DAY_MINUTES + day).length > 0);
  }

  /** The working periods within `[from, to)`, in order. */
  intervals(from: Moment, to: Moment): Interval[] {
    const parts: Interval[] = [];
    for (let midnight = dayOf(from) * DAY_MINUTES; midnight < to; midnight += DAY_MINUTES) {
      for (const shift of this.shiftsOn(dayOf(midnight))) {
        const part = { from: Math.max(from, midnight + shift.from), to: Math.min(to, midnight + shift.to) };
        if (part.to > part.from) parts.push(part);
      }
    }
    return parts;
  }

  /** Working minutes; negative if `to` comes first. */
  between(from: Moment, to: Moment): number {
    if (to < from) return 0 - this.between(to, from);
    return this.intervals(from, to).reduce((minutes, part) => minutes + part.to - part.from, 0);
  }

  /** The nearest moment that is so many working minutes later, or earlier if they are negative. */
  add(moment: Moment, minutes: number): Moment {
    if (minutes === 0) return moment;
    if (minutes < 0) return this.subtract(moment, -minutes);
    let left = minutes;
    for (let midnight = dayOf(moment) * DAY_MINUTES; midnight < LAST_MOMENT; midnight += DAY_MINUTES) {
      for (const { from, to } of this.intervals(Math.max(moment, midnight), midnight + DAY_MINUTES)) {
        if (left <= to - from) return from + left;
        left -= to - from;
      }
    }
    return LAST_MOMENT;
  }

  /** The first moment from this one at which work can start. */
  nextStart(moment: Moment): Moment {
    return this.add(moment, 1) - 1;
  }

  private subtract(moment: Moment, minutes: number): Moment {
    let left = minutes;
    for (let midnight = dayOf(moment) * DAY_MINUTES; midnight >= FIRST_MOMENT; midnight -= DAY_MINUTES) {
      for (const { from, to } of this.intervals(midnight, Math.min(moment, midnight + DAY_MINUTES)).reverse()) {
        if (left <= to - from) return to - left;
        left -= to - from;
      }
    }
    return FIRST_MOMENT;
  }
}

/** It never rests, so it needs no days, and can count slots as well as minutes. */
export class ContinuousClock extends WorkClock {
  constructor() {
    super(() => ALL_DAY);
  }

  override intervals(from: number, to: number): Interval[] {
    return to > from ? [{ from, to }] : [];
  }

  override add(start: number, length: number): number {
    return length === 0 ? start : Math.max(FIRST_MOMENT, Math.min(LAST_MOMENT, start + length));
  }

  override nextStart(start: number): number {
    return start;
  }
}

export const ELAPSED: WorkClock = new ContinuousClock();

export function commonShifts(first: readonly Shift[], second: readonly Shift[]): readonly Shift[] {
  if (first === ALL_DAY) return second;
  if (second === ALL_DAY || first.length === 0 || areSameShifts(first, second)) return first;
  return first.flatMap((one) =>
    second
      .map((other) => ({ from: Math.max(one.from, other.from), to: Math.min(one.to, other.to) }))
      .filter(({ from, to }) => to > from),
  );
}
