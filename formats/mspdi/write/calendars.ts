// The calendars of an exported project, as MS Project XML.

import { cached } from "../../../base/collections.ts";
import type { Shift } from "../../../model/time/calendar/calendar.ts";
import { clockText, DAY_MINUTES, dayText } from "../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import type { ScheduledProject } from "../../export/outline.ts";
import { commonWorkingTime, usualWorkingTime } from "../../export/working-time.ts";
import type { Element } from "./xml.ts";

export const PROJECT_CALENDAR = 1;

export class MspdiCalendars {
  readonly usual: WorkingTime;
  /** By the ids of the calendars that each stands for. */
  private readonly written = new Map<string, Element>();

  constructor(private readonly scheduled: ScheduledProject) {
    const name = clockOf(scheduled.project).usualCalendar;
    this.usual = usualWorkingTime(scheduled);
    this.written.set(JSON.stringify([name]), calendarOf(PROJECT_CALENDAR, name ?? "Entente", this.usual));
  }

  /** A task has one calendar in MS Project, so work that keeps several gets one with the hours that they share. */
  uidOf(ids: readonly string[] | undefined): number {
    if (ids === undefined || ids.length === 0) return PROJECT_CALENDAR;
    const make = () =>
      calendarOf(this.written.size + 1, ids.join(" and "), commonWorkingTime(this.scheduled.project, ids));
    return Number(cached(this.written, JSON.stringify(ids.toSorted()), make).UID);
  }

  /** Those that have been asked for. */
  get elements(): Element[] {
    return [...this.written.values()];
  }
}

export const timeOf = (minute: number): string => `${clockText(minute % DAY_MINUTES)}:00`;

/** Exceptions are written in the old form and in the new, as some programs read only one of them. */
function calendarOf(uid: number, name: string, { week, exceptions }: WorkingTime): Element {
  const hoursOf = (shifts: readonly Shift[] = []) => ({
    DayWorking: Number(shifts.length > 0),
    WorkingTimes:
      shifts.length > 0
        ? { WorkingTime: shifts.map(({ from, to }) => ({ FromTime: timeOf(from), ToTime: timeOf(to) })) }
        : undefined,
  });
  const dated = [...exceptions]
    .sort(([a], [b]) => a - b)
    .map(([day, shifts]) => ({
      TimePeriod: { FromDate: `${dayText(day)}T00:00:00`, ToDate: `${dayText(day)}T23:59:00` },
      ...hoursOf(shifts),
    }));
  const weekdays = [1, 2, 3, 4, 5, 6, 7].map((type) => ({ DayType: type, ...hoursOf(week[(type + 5) % 7]) }));
  const oldForm = dated.map(({ DayWorking, ...rest }) => ({ DayType: 0, DayWorking, ...rest }));
  const newForm = dated.map(({ TimePeriod, ...hours }) => ({
    EnteredByOccurrences: 0,
    TimePeriod,
    Occurrences: 1,
    Type: 1,
    ...hours,
  }));
  return {
    UID: uid,
    Name: name,
    IsBaseCalendar: 1,
    BaseCalendarUID: -1,
    WeekDays: { WeekDay: [...weekdays, ...oldForm] },
    Exceptions: newForm.length > 0 ? { Exception: newForm } : undefined,
  };
}
