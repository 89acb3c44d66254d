// Arithmetic in working time, day by day. The solver has faster tables of its own, so that the checker can judge it.
import type { Shift } from "./calendar.ts";
import { DAY_MINUTES, type Day, dayOf, dayOfText, type Moment } from "./dates.ts";

/** No search for working time goes beyond these moments. */
export const FIRST_MOMENT: Moment = dayOfText("1900-01-01") * DAY_MINUTES;
export const LAST_MOMENT: Moment = dayOfText("2400-01-01") * DAY_MINUTES;

/** `[from, to)` */
export interface Interval {
  readonly from: Moment;
  readonly to: Moment;
}

const ALL_DAY: readonly Shift[] = [{ from: 0, to: DAY_MINUTES }];

export class WorkClock {
  static readonly ELAPSED = new WorkClock(() => ALL_DAY);

  constructor(readonly shiftsOn: (day: Day) => readonly Shift[]) {}

  /** The clock that runs where all of these do. */
  static common(clocks: readonly WorkClock[]): WorkClock {
    if (clocks.length <= 1) return clocks[0] ?? WorkClock.ELAPSED;
    return new WorkClock((day) => clocks.map((clock) => clock.shiftsOn(day)).reduce(commonShifts));
  }

  /** The working periods within `[from, to)`, in order. */
  *intervals(from: Moment, to: Moment): Generator<Interval> {
    for (let midnight = dayOf(from) * DAY_MINUTES; midnight < to; midnight += DAY_MINUTES) {
      for (const shift of this.shiftsOn(dayOf(midnight))) {
        const part = { from: Math.max(from, midnight + shift.from), to: Math.min(to, midnight + shift.to) };
        if (part.to > part.from) yield part;
      }
    }
  }

  /** Working minutes; negative if `to` comes first. */
  between(from: Moment, to: Moment): number {
    if (to < from) return 0 - this.between(to, from);
    let minutes = 0;
    for (const part of this.intervals(from, to)) minutes += part.to - part.from;
    return minutes;
  }

  /** The nearest moment that is so many working minutes later, or earlier if they are negative. */
  add(moment: Moment, minutes: number): Moment {
    if (minutes === 0) return moment;
    if (minutes < 0) return this.subtract(moment, -minutes);
    let left = minutes;
    for (const { from, to } of this.intervals(moment, LAST_MOMENT)) {
      if (left <= to - from) return from + left;
      left -= to - from;
    }
    return LAST_MOMENT;
  }

  /** The first moment from this one at which work can start. */
  nextStart(moment: Moment): Moment {
    return this.add(moment, 1) - 1;
  }

  /** The last moment up to this one at which work can have finished. */
  previousFinish(moment: Moment): Moment {
    return this.add(moment, -1) + 1;
  }

  private subtract(moment: Moment, minutes: number): Moment {
    let left = minutes;
    for (let midnight = dayOf(moment) * DAY_MINUTES; midnight >= FIRST_MOMENT; midnight -= DAY_MINUTES) {
      for (const { from, to } of [...this.intervals(midnight, Math.min(moment, midnight + DAY_MINUTES))].reverse()) {
        if (left <= to - from) return to - left;
        left -= to - from;
      }
    }
    return FIRST_MOMENT;
  }
}

export function commonShifts(first: readonly Shift[], second: readonly Shift[]): readonly Shift[] {
  return first.flatMap((one) =>
    second
      .map((other) => ({ from: Math.max(one.from, other.from), to: Math.min(one.to, other.to) }))
      .filter(({ from, to }) => to > from),
  );
}
