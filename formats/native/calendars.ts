// Calendars in the native format: the market's, and those of a project's work and of resources.

import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { dayOfText, dayText } from "../../model/time/calendar/dates.ts";
import { calendarOf, workingTimeOf } from "../../model/time/calendar/working-time.ts";
import { type WorkCalendar, workingTimeIn } from "../../model/time/own-time.ts";
import { fail, type Place } from "../import/draft.ts";
import { workCalendarOf } from "../import/resolve/slots-in-minutes.ts";
import { formatShifts, parseShifts } from "../text/shift-text.ts";
import { type NativeWeek, WEEKDAYS } from "./schema.ts";

/** A longer run of days off is a mistake, and would only fill memory. */
const LONGEST_LEAVE_DAYS = 3660;

export function readWeek(written: NativeWeek, at: Place): Omit<Calendar, "start" | "slotsPerDay"> {
  const otherHours = written.otherHours?.map(({ day, hours }) => ({
    day: (WEEKDAYS as readonly string[]).indexOf(day) + 1 || day,
    hours: parseShifts(hours) ?? [],
  }));
  const days = written.workingDays ?? WEEKDAYS.slice(0, 5);
  const holidays = (written.holidays ?? []).flatMap((each) => {
    if (typeof each === "string") return each;
    const [first, last] = [dayOfText(each.from), dayOfText(each.to)];
    if (last < first || last - first > LONGEST_LEAVE_DAYS)
      fail(
        at,
        `the days off from ${each.from} to ${each.to} ${last < first ? "end before they begin" : "last over ten years"}`,
      );
    return Array.from({ length: last - first + 1 }, (_, index) => dayText(first + index));
  });
  return {
    workingDays: WEEKDAYS.flatMap((day, index) =>
      days.includes(day) || otherHours?.some(({ day }) => day === index + 1) ? index + 1 : [],
    ),
    holidays: [...new Set(holidays)].sort(),
    hours: written.hours === undefined ? undefined : parseShifts(written.hours),
    otherHours,
  };
}

export function readWorkCalendar(id: string, written: NativeWeek, at: Place): WorkCalendar {
  return workCalendarOf(id, workingTimeOf({ slotsPerDay: 1, ...readWeek(written, at) }));
}

export function writeCalendar({ workingDays, hours, otherHours, ...rest }: Omit<Calendar, "slotsPerDay">) {
  return {
    ...rest,
    workingDays: workingDays.map((day) => WEEKDAYS[day - 1]),
    hours: hours && formatShifts(hours),
    otherHours: otherHours?.map(({ day, hours }) => ({
      day: typeof day === "number" ? WEEKDAYS[day - 1] : day,
      hours: formatShifts(hours),
    })),
  };
}

export function writeWorkCalendar(own: WorkCalendar) {
  const { slotsPerDay: _, ...calendar } = calendarOf(workingTimeIn(own), undefined, 1);
  return { ...writeCalendar(calendar), holidays: calendar.holidays.length === 0 ? undefined : calendar.holidays };
}
