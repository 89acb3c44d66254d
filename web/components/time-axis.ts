import { dayOfEnd, OwnCalendar, type When } from "../../model/schedule/own-calendar.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { clockText, DAY_MINUTES, type Day, dayOfText, toDate, weekdayOf } from "../../model/time/calendar/dates.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import type { End } from "../../model/time/ticks.ts";

export const dateFormatOf = (options: Intl.DateTimeFormatOptions) => {
  // Making a format is slow, and a page may never need it.
  let format: Intl.DateTimeFormat | undefined;
  return (day: Day) => {
    format ??= new Intl.DateTimeFormat("en-GB", { ...options, timeZone: "UTC" });
    return format.format(toDate(day * DAY_MINUTES));
  };
};
const weekdayName = dateFormatOf({ weekday: "short" });
const dayAndMonth = dateFormatOf({ day: "numeric", month: "short" });
export const monthAndYear = dateFormatOf({ month: "short", year: "numeric" });
export const wholeDate = dateFormatOf({ day: "numeric", month: "short", year: "numeric" });
export const dateWithWeekday = (day: Day): string => `${weekdayName(day)} ${wholeDate(day)}`;

export const ROUND_NUMBERS = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));

/** Slots in words: as dates and working days where there is a calendar. */
export class TimeAxis {
  readonly timeline: Timeline | undefined;
  private readonly format: SlotFormat;
  private readonly market: OwnCalendar;

  constructor(calendar?: Calendar) {
    this.market = new OwnCalendar(calendar);
    this.format = new SlotFormat(calendar);
    this.timeline = this.format.timeline;
  }

  get hasDates(): boolean {
    return this.timeline !== undefined;
  }

  /** An agent's message, with dates in place of its slots. */
  withDates(message: string): string {
    return this.format.withDates(message);
  }

  get title(): string | null {
    return this.timeline ? null : "slot";
  }

  opening(slot: number): string {
    return this.timeline ? wholeDate(this.timeline.dayOf(Math.floor(slot))) : `slot ${Math.floor(slot)}`;
  }

  /** Work that finishes at a slot has its last day in the slot before, unless its `date` is a day without slots. */
  closing(slot: number, date?: string): string {
    if (date !== undefined) return wholeDate(dayOfText(date));
    return this.timeline ? this.opening(Math.max(0, slot - 1)) : `slot ${slot}`;
  }

  /** The date of a start or a finish. */
  dateOf(when: When, end: End): string {
    if (typeof when === "string") return wholeDate(dayOfEnd(when, end));
    return end === "start" ? this.opening(when) : this.closing(when);
  }

  /** From a start to a finish, with the year once. */
  datesText({ start, finish }: { start: When; finish?: When }): string {
    if (finish === undefined) return `from ${this.dateOf(start, "start")}`;
    if (start === finish)
      return this.dateOf(finish, typeof finish === "string" && finish.endsWith("00:00") ? "start" : "finish");
    if (this.timeline === undefined) return this.period(Number(start), Number(finish));
    const [first, last] = [this.dateOf(start, "start"), this.dateOf(finish, "finish")];
    const isSameYear = first.slice(-4) === last.slice(-4);
    return first === last ? last : `${isSameYear ? first.slice(0, -5) : first} – ${last}`;
  }

  period(from: number, to: number): string {
    if (this.timeline === undefined) return to - from > 1 ? `slots ${from}–${to - 1}` : `slot ${from}`;
    const [first, last] = [this.timeline.dayOf(from), this.timeline.dayOf(Math.max(from, to - 1))];
    return first === last ? dayAndMonth(first) : `${dayAndMonth(first)} – ${dayAndMonth(last)}`;
  }

  /** With the year. */
  wholePeriod(from: number, to: number): string {
    return this.datesText({ start: from, finish: to });
  }

  /** In the market's days. A project's own lengths are for its `OwnCalendar`. */
  length(slots: number): string {
    return this.market.length(this.market.ofSlots(slots));
  }

  /** Such as `3 days later`. */
  shift(slots: number): string {
    return this.market.shiftBy(this.market.ofSlots(slots));
  }

  /** At most about `count` round slots in `[from, to]`, with their labels. */
  ticks(from: number, to: number, count: number): Map<number, string> {
    const { timeline } = this;
    const stepOf = (span: number, steps: readonly number[]) => steps.find((step) => span / step <= count);
    const multiples = (step: number) =>
      Array.from(
        { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
        (_, index) => (Math.ceil(from / step) + index) * step,
      );
    if (timeline === undefined)
      return new Map(multiples(stepOf(to - from, ROUND_NUMBERS) ?? to).map((slot) => [slot, String(slot)]));

    const [first, last] = [timeline.dayOf(from), timeline.dayOf(to)];
    const [weeks, months = 1200] = [
      stepOf((last - first + 1) / 7, [1, 2]),
      stepOf((last - first) / 30, [1, 2, 3, 6, 12, 24, 60, 120]),
    ];
    const isDaily = (to - from) / timeline.calendar.slotsPerDay <= count;
    const ticks = new Map<number, string>();
    for (let day = first; day <= last; day++) {
      const date = toDate(day * DAY_MINUTES);
      const isTick =
        isDaily ||
        (weeks
          ? weekdayOf(day) === 1 && Math.floor((day - first) / 7) % weeks === 0
          : date.getUTCDate() === 1 && (date.getUTCFullYear() * 12 + date.getUTCMonth()) % months === 0);
      const slot = isTick ? timeline.slotAt(day * DAY_MINUTES) : -1;
      if (slot >= from) ticks.set(slot, isDaily || weeks ? dayAndMonth(timeline.dayOf(slot)) : monthAndYear(day));
    }
    for (const slot of to - from <= count ? multiples(1) : [])
      if (!ticks.has(slot)) ticks.set(slot, clockText(timeline.opening(slot) % DAY_MINUTES));
    return ticks;
  }
}
