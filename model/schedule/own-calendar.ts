// Lengths of time as a planner counts them: in the working days of a project's or an activity's own calendar.

import { defined } from "../../base/defined.ts";
import { type Calendar, minutesIn, OFFICE_HOURS } from "../time/calendar/calendar.ts";
import { DAY_MINUTES, type Day, dayOf, dayOfText, dayText, type Moment } from "../time/calendar/dates.ts";
import { minutesOfClock } from "../time/calendar/day-runs.ts";
import { WorkClock } from "../time/calendar/work-clock.ts";
import { ordinaryHoursOf, type WorkingTime } from "../time/calendar/working-time.ts";
import { SlotGrid } from "../time/slots/slot-grid.ts";
import { Timeline } from "../time/slots/timeline.ts";
import type { End, Slot } from "../time/ticks.ts";

/** A slot, `YYYY-MM-DD` or `YYYY-MM-DD HH:MM`. A date alone is the day's beginning for a start, and its end for a finish. */
export type When = Slot | string;

export function momentOfText(text: string, end: End = "start"): Moment {
  const minutes = text.length > 10 ? minutesOfClock(text.slice(11)) : end === "finish" ? DAY_MINUTES : 0;
  return dayOfText(text.slice(0, 10)) * DAY_MINUTES + minutes;
}

/** A finish at midnight belongs to the day before. */
export const dayOfEnd = (text: string, end: End): Day => dayOf(momentOfText(text, end) - (end === "finish" ? 1 : 0));

/** Its amounts are days, or slots where the market has no calendar. */
export class OwnCalendar {
  /** The working time of an ordinary day. */
  readonly dayMinutes: number;
  private readonly timeline: Timeline | undefined;
  private readonly clock: WorkClock | undefined;

  /** Work without a working time of its `own` fills the market's slots, and counts in those. */
  constructor(
    private readonly market: Calendar | undefined,
    own?: WorkingTime,
  ) {
    this.timeline = Timeline.of(market);
    this.clock = own && WorkClock.of(own);
    this.dayMinutes = minutesIn(own ? ordinaryHoursOf(own) : (market?.hours ?? OFFICE_HOURS));
  }

  /** From one start to another, or from one finish to another. Negative if `to` comes first. */
  between(from: When, to: When, end: End): number {
    const { clock } = this;
    if (clock) return clock.between(this.momentOf(from, end), this.momentOf(to, end)) / this.dayMinutes;
    return this.ofSlots(this.slotOf(to, end) - this.slotOf(from, end));
  }

  /** The working time in the slots `[from, to)`, with the days off that belong to them. */
  within(from: Slot, to: Slot): number {
    const { clock, timeline } = this;
    if (clock === undefined || timeline === undefined) return this.ofSlots(to - from);
    const grid = new SlotGrid(timeline);
    return clock.between(grid.startOf(from), grid.startOf(to)) / this.dayMinutes;
  }

  ofSlots(slots: number): number {
    return slots / (this.market?.slotsPerDay ?? 1);
  }

  /** Such as `3 days`, or hours for less than a day. */
  length(amount: number): string {
    const [size, unit] = this.sizeOf(amount);
    const text = size.toLocaleString("en", { maximumFractionDigits: 2 });
    return `${text} ${unit}${text === "1" ? "" : "s"}`;
  }

  /** For a narrow column: `3 d`, `4 h`, or a number of slots. */
  shortLength(amount: number): string {
    const [size, unit] = this.sizeOf(amount);
    const rounded = Number(size.toFixed(size < 1 ? 2 : size < 100 ? 1 : 0));
    return unit === "slot" ? String(rounded) : `${rounded} ${unit[0]}`;
  }

  /** Such as `3 days later`. Undefined if no working time lies between the two. */
  shift(from: When, to: When, end: End): string | undefined {
    const amount = this.between(from, to, end);
    return amount === 0 ? undefined : this.shiftBy(amount);
  }

  shiftBy(amount: number): string {
    return `${this.length(Math.abs(amount))} ${amount > 0 ? "later" : "earlier"}`;
  }

  /** By how much a finish misses its due date. A due date that is only a slot is kept by any finish up to that slot. */
  delay({ due, dueTime }: { due: Slot; dueTime?: string }, finish: Slot, finishTime?: string): number {
    if (dueTime === undefined && finish <= due) return 0;
    return Math.max(0, this.between(dueTime ?? due, finishTime ?? finish, "finish"));
  }

  /** A finish as `YYYY-MM-DD`. It keeps its time of day if work goes on after it. */
  finishText(time: string): string {
    const date = dayText(dayOfEnd(time, "finish"));
    return this.between(time, date, "finish") > 0 ? time : date;
  }

  private sizeOf(amount: number): [size: number, unit: string] {
    if (this.market === undefined) return [amount, "slot"];
    return amount !== 0 && Math.abs(amount) < 1 ? [(amount * this.dayMinutes) / 60, "hour"] : [amount, "day"];
  }

  private momentOf(when: When, end: End): Moment {
    return typeof when === "string" ? momentOfText(when, end) : this.dated.momentOf(when, end);
  }

  /** Before the calendar's start it is negative, so that differences are right there too. */
  slotOf(when: When, end: End): number {
    if (typeof when !== "string") return when;
    const [{ dated }, moment] = [this, momentOfText(when, end)];
    const opening = dated.firstDay * DAY_MINUTES;
    if (moment >= opening) return dated.slotAt(moment);
    return (WorkClock.of(dated.time).between(opening, moment) * dated.calendar.slotsPerDay) / this.dayMinutes;
  }

  private get dated(): Timeline {
    return defined(this.timeline, "the calendar of a date");
  }
}
