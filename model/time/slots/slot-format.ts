import { counted, slotRange } from "../../../base/text.ts";
import { type Calendar, slotMinutesOf } from "../calendar/calendar.ts";
import { clockText, DAY_MINUTES, dayText } from "../calendar/dates.ts";
import { Timeline } from "./timeline.ts";

const rounded = (amount: number) => Number(amount.toFixed(2));

/** Slots for people: dates and working days where the calendar has a start, and else the numbers themselves. */
export class SlotFormat {
  readonly timeline: Timeline | undefined;

  constructor(readonly calendar?: Calendar) {
    this.timeline = Timeline.of(calendar);
  }

  /** When work that starts in this slot starts. The time is given unless the slot opens its day. */
  start(slot: number): string {
    const { timeline } = this;
    if (timeline === undefined) return String(slot);
    const day = timeline.dayOf(slot);
    const opensDay = slot === 0 || timeline.dayOf(slot - 1) < day;
    return opensDay ? dayText(day) : `${dayText(day)} ${clockText(timeline.opening(slot) - day * DAY_MINUTES)}`;
  }

  /** When work that finishes at this slot ends, which is in the slot before. The time is given unless that ends the day. */
  finish(slot: number): string {
    const { timeline } = this;
    if (timeline === undefined || slot === 0) return this.start(slot);
    const day = timeline.dayOf(slot - 1);
    const endsDay = timeline.dayOf(slot) > day;
    return endsDay ? dayText(day) : `${dayText(day)} ${clockText(timeline.closing(slot - 1) - day * DAY_MINUTES)}`;
  }

  /** "slot 5", or a date. */
  at(slot: number): string {
    return this.timeline ? this.start(slot) : `slot ${slot}`;
  }

  /** The slots `[from, to)`. */
  period(from: number, to: number): string {
    if (this.timeline === undefined) return slotRange(from, to);
    const [first, last] = [this.start(from), this.finish(to)];
    return first === last ? first : `${first} to ${last}`;
  }

  /** In working days, or in hours if it is less than one. */
  length(slots: number): string {
    const calendar = this.timeline?.calendar;
    if (calendar === undefined) return counted(rounded(slots), "slot");
    return slots !== 0 && Math.abs(slots) < calendar.slotsPerDay && calendar.slotsPerDay > 1
      ? counted(rounded((slots * slotMinutesOf(calendar)) / 60), "hour")
      : counted(rounded(slots / calendar.slotsPerDay), "day");
  }

  /** A length for a table, which without a calendar is the bare number. */
  lengthCell(slots: number): string {
    return this.timeline ? this.length(slots) : String(rounded(slots));
  }

  /**
   * A message with dates in place of its slots. The mediator and the model know no calendar, so their messages say
   * "slot 5", "slots 5 to 7" and "3 slots". Users' text is in quotes, and stays as it is.
   */
  withDates(message: string): string {
    if (this.timeline === undefined) return message;
    const mention =
      /"[^"]*"|\b(in |until |finished in |finish by )?slot (\d{1,7})\b|\b(in )?slots (\d{1,7}) to (\d{1,7})\b|\b(\d{1,7}(?:\.\d+)?) slots?\b/g;
    return message.replace(
      mention,
      (whole, before = "", slot?: string, within = "", from?: string, last?: string, length?: string) => {
        if (length !== undefined) return this.length(Number(length));
        if (from !== undefined) return `${within && "from "}${this.period(Number(from), Number(last) + 1)}`;
        if (slot === undefined) return whole;
        const isEnd = ["until ", "finished in ", "finish by "].includes(before);
        return `${before.replace(/in $/, "on ")}${isEnd ? this.finish(Number(slot)) : this.start(Number(slot))}`;
      },
    );
  }
}
