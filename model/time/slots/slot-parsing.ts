// Times as people give them to commands: a slot's number, or with a calendar a date or a number of days.

import { quote } from "../../../base/text.ts";
import { MAX_SLOT } from "../../limits.ts";
import { type Calendar, slotMinutesOf } from "../calendar/calendar.ts";
import { DAY_MINUTES, type Day, dayOfParts, dayText } from "../calendar/dates.ts";
import { Timeline } from "./timeline.ts";

/** Its message says what to give instead. */
export class TimeTextError extends Error {}

class BeforeCalendarError extends TimeTextError {}

const LONGEST_SPAN_DAYS = 200 * 365;
const TOLERANCE = 1e-6;

/** The date on this machine's wall clock. */
export function localDay(timeMs: number): Day {
  return Math.floor((timeMs / 60_000 - new Date(timeMs).getTimezoneOffset()) / DAY_MINUTES);
}

/** A date means the start of that day, or as a `finish` its end. A day off means the next working day's start. */
export function parseSlot(text: string, end: "start" | "finish", calendar: Calendar | undefined): number {
  if (/^\d+$/.test(text)) return withinLimit(Number(text), text);
  const [, year, month, dayOfMonth, hour, minute] =
    /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d))?$/.exec(text) ?? [];
  const day = text === "today" ? localDay(Date.now()) : dayOfParts(Number(year), Number(month), Number(dayOfMonth));
  if (day === undefined) throw new TimeTextError(`${quote(text)} is neither a slot nor a date such as 2027-03-01`);
  const timeline = Timeline.of(calendar);
  if (timeline === undefined)
    throw new TimeTextError(`${text} is a date, and there is no calendar with a start; give a slot`);
  if (day < timeline.firstDay)
    throw new BeforeCalendarError(`${dayText(day)} is before the calendar's start, ${timeline.calendar.start}`);
  if (day - timeline.firstDay > LONGEST_SPAN_DAYS) throw new TimeTextError(`${text} is too far ahead`);
  const minutes = hour !== undefined ? Number(hour) * 60 + Number(minute) : end === "finish" ? DAY_MINUTES : 0;
  const position = timeline.slotAt(day * DAY_MINUTES + minutes);
  return withinLimit(end === "finish" ? Math.ceil(position - TOLERANCE) : Math.floor(position + TOLERANCE), text);
}

/** The current slot. Until the calendar starts, that is slot 0. */
export function parseToday(text: string, calendar: Calendar | undefined): number {
  try {
    return parseSlot(text, "start", calendar);
  } catch (error) {
    if (error instanceof BeforeCalendarError) return 0;
    throw error;
  }
}

/** Slots, or working hours, days or weeks, such as `4h`, `3d` or `2w`. It is rounded up to whole slots. */
export function parseLength(text: string, calendar: Calendar | undefined): number {
  if (/^\d+$/.test(text)) return withinLimit(Number(text), text);
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(h|d|w)(?:ours?|ays?|eeks?)?$/.exec(text) ?? [];
  if (unit === undefined) throw new TimeTextError(`${quote(text)} is neither slots nor a length such as 3d, 4h or 2w`);
  if (calendar === undefined) throw new TimeTextError(`${text} needs a calendar, and there is none; give slots`);
  const days = unit === "w" ? calendar.workingDays.length : 1;
  const slots = unit === "h" ? 60 / slotMinutesOf(calendar) : days * calendar.slotsPerDay;
  return withinLimit(Math.max(0, Math.ceil(Number(amount) * slots - TOLERANCE)), text);
}

function withinLimit(slots: number, text: string): number {
  if (slots > MAX_SLOT) throw new TimeTextError(`${text} is beyond the limit of ${MAX_SLOT} slots`);
  return slots;
}
