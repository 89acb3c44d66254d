import { type Element, formatXml } from "../../formats/mspdi/write/xml.ts";
import { clockText, dayText, isoText, type Moment } from "../../model/time/calendar/dates.ts";
import { addHours, nextWorkStart, type RandomCalendar } from "./calendars.ts";
import type { RandomPlan, RandomTask } from "./random-plan.ts";

const CONSTRAINT_TYPES = ["ASAP", "ALAP", "MSO", "MFO", "SNET", "SNLT", "FNET", "FNLT"];
const LINK_TYPES = ["FF", "FS", "SF", "SS"];
const [HOURS, ELAPSED_HOURS] = [5, 6];
/** A resource's calendar has its task's id plus this. */
const RESOURCE_CALENDARS = 100;

const dateOf = (moment?: Moment) => (moment === undefined ? undefined : isoText(moment));
const durationOf = (hours: number) => `PT${hours}H0M0S`;

export function planAsXml({ start, dataDate, calendars, tasks }: RandomPlan): string {
  const staffed = tasks.filter(({ hasResource }) => hasResource);
  const derived = staffed.map(({ id, calendar }) => ({
    ...{ UID: RESOURCE_CALENDARS + id, Name: `Crew ${id}`, IsBaseCalendar: 0, BaseCalendarUID: calendar.id },
  }));
  return formatXml("Project", "http://schemas.microsoft.com/project", {
    ...{ SaveVersion: 14, Name: "plan", ScheduleFromStart: 1, StartDate: dateOf(start), CurrencyCode: "EUR" },
    ...{ CalendarUID: 1, MinutesPerDay: 480, MinutesPerWeek: 2400, HonorConstraints: 1, StatusDate: dateOf(dataDate) },
    Calendars: { Calendar: [...calendars.map(calendarOf), ...derived] },
    Tasks: { Task: tasks.map(taskOf) },
    Resources: {
      Resource: staffed.map(({ id }) => ({
        ...{ UID: id, ID: id, Name: `Crew ${id}`, Type: 1, MaxUnits: 1, CalendarUID: RESOURCE_CALENDARS + id },
      })),
    },
    Assignments: {
      Assignment: staffed.map(({ id, hours, progress }) => ({
        ...{ UID: id, TaskUID: id, ResourceUID: id },
        ...{ ActualFinish: dateOf(progress?.finish), ActualStart: dateOf(progress?.start) },
        ActualWork: durationOf(progress?.doneHours ?? 0),
        RemainingWork: durationOf(hours - (progress?.doneHours ?? 0)),
        ...{ Units: 1, Work: durationOf(hours) },
      })),
    },
  });
}

function taskOf({ id, hours, calendar, hasResource, links, constraint, progress }: RandomTask): Element {
  const done = progress?.doneHours ?? 0;
  const stop = progress && progress.finish === undefined ? addHours(calendar, progress.start, done) : undefined;
  return {
    ...{ UID: id, ID: id, Name: `Task ${id}`, Active: 1, Manual: 0, Type: 0, OutlineLevel: 1 },
    ...{ Duration: durationOf(hours), DurationFormat: HOURS },
    ...{ Stop: dateOf(stop), Resume: dateOf(stop && nextWorkStart(calendar, stop)), Milestone: Number(hours === 0) },
    PercentComplete: progress?.finish === undefined ? Math.floor((100 * done) / (hours || 1)) : 100,
    ...{ ActualStart: dateOf(progress?.start), ActualFinish: dateOf(progress?.finish) },
    ...{ ActualDuration: durationOf(done), RemainingDuration: durationOf(hours - done) },
    ConstraintType: CONSTRAINT_TYPES.indexOf(constraint?.name ?? "ASAP"),
    CalendarUID: hasResource || calendar.id === 1 ? -1 : calendar.id,
    ConstraintDate: dateOf(constraint?.name === "ALAP" ? undefined : constraint?.moment),
    PredecessorLink: links.map(({ from, type, lagHours, isElapsed }) => ({
      ...{ PredecessorUID: from.id, Type: LINK_TYPES.indexOf(type) },
      ...{ LinkLag: lagHours * 600, LagFormat: isElapsed ? ELAPSED_HOURS : HOURS },
    })),
  };
}

function calendarOf({ id, name, week, holidays }: RandomCalendar): Element {
  const clock = (hour: number) => `${clockText((hour % 24) * 60)}:00`;
  // The file counts from 1 for Sunday.
  const WeekDay = [6, 0, 1, 2, 3, 4, 5].map((day, index) => {
    const WorkingTime = week[day]!.map(([from, to]) => ({ FromTime: clock(from), ToTime: clock(to) }));
    const isWorked = WorkingTime.length > 0;
    return { DayType: index + 1, DayWorking: Number(isWorked), WorkingTimes: isWorked ? { WorkingTime } : undefined };
  });
  const Exception = holidays.map((day) => ({
    TimePeriod: { FromDate: `${dayText(day)}T00:00:00`, ToDate: `${dayText(day)}T23:59:00` },
    ...{ Occurrences: 1, Type: 1, DayWorking: 0 },
  }));
  return {
    ...{ UID: id, Name: name, IsBaseCalendar: 1, BaseCalendarUID: -1, WeekDays: { WeekDay } },
    Exceptions: Exception.length > 0 ? { Exception } : undefined,
  };
}
