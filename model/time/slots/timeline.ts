import { type Calendar, minutesIn, type Shift, slotMinutesOf } from "../calendar/calendar.ts";
import { DAY_MINUTES, type Day, dayOf, dayOfText, dayText, type Moment } from "../calendar/dates.ts";
import { shiftsOn, type WorkingTime, workingTimeOf } from "../calendar/working-time.ts";
import type { End } from "../ticks.ts";

/** Slots as dates and times, and back. */
export class Timeline {
  readonly time: WorkingTime;
  readonly firstDay: Day;
  private readonly slotMinutes: number;
  /** The first slot on or after each day from `firstDay`, as far as anybody has asked. */
  private readonly firstSlots = [0];

  constructor(readonly calendar: Calendar & { readonly start: string }) {
    this.time = workingTimeOf(calendar);
    this.firstDay = dayOfText(calendar.start);
    this.slotMinutes = slotMinutesOf(calendar);
  }

  /** Undefined unless the calendar has a start. */
  static of(calendar: Calendar | undefined): Timeline | undefined {
    return calendar?.start === undefined ? undefined : new Timeline({ ...calendar, start: calendar.start });
  }

  /** The slots before a moment, with a fraction. The time of day counts as the share of the `own` hours that has passed. */
  slotAt(moment: Moment, own = this.time): number {
    const day = dayOf(moment);
    if (day < this.firstDay) return 0;
    const [first, next] = [this.firstSlotOn(day), this.firstSlotOn(day + 1)];
    const shifts = [shiftsOn(own, day), shiftsOn(this.time, day)].find((each) => each.length > 0);
    if (shifts === undefined) return first;
    return first + ((next - first) * minutesBefore(shifts, moment - day * DAY_MINUTES)) / minutesIn(shifts);
  }

  dayOf(slot: number): Day {
    while ((this.firstSlots.at(-1) ?? 0) <= slot) this.firstSlotOn(this.firstDay + this.firstSlots.length);
    let [low, high] = [0, this.firstSlots.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.firstSlots[middle] ?? 0) <= slot) low = middle;
      else high = middle;
    }
    return this.firstDay + low;
  }

  dateOf(slot: number): string {
    return dayText(this.dayOf(slot));
  }

  opening(slot: number): Moment {
    return this.momentIn(slot, 0);
  }

  closing(slot: number): Moment {
    return this.momentIn(slot, 1);
  }

  /** When work starts that starts in this slot, or ends that finishes at it. */
  momentOf(slot: number, end: End): Moment {
    return end === "finish" && slot > 0 ? this.closing(slot - 1) : this.opening(Math.max(0, slot));
  }

  private momentIn(slot: number, end: 0 | 1): Moment {
    const day = this.dayOf(slot);
    const [first, next] = [this.firstSlotOn(day), this.firstSlotOn(day + 1)];
    const shifts = shiftsOn(this.time, day);
    let left = (minutesIn(shifts) * (slot + end - first)) / (next - first);
    for (const { from, to } of shifts) {
      if (left < to - from + (end ? 1e-6 : -1e-6)) return day * DAY_MINUTES + from + left;
      left -= to - from;
    }
    return (day + 1) * DAY_MINUTES;
  }

  private firstSlotOn(day: Day): number {
    const { firstSlots, firstDay } = this;
    while (firstSlots.length <= day - firstDay) {
      const minutes = minutesIn(shiftsOn(this.time, firstDay + firstSlots.length - 1));
      const slots = minutes === 0 ? 0 : Math.max(1, Math.round(minutes / this.slotMinutes));
      firstSlots.push((firstSlots.at(-1) ?? 0) + slots);
    }
    return firstSlots[day - firstDay] ?? 0;
  }
}

export function minutesBefore(shifts: readonly Shift[], minuteOfDay: number): number {
  return shifts.reduce((sum, { from, to }) => sum + Math.max(0, Math.min(to, minuteOfDay) - from), 0);
}
