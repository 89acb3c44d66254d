// A scheduled project as MS Project XML. Elements stand in the order of the format's schema.
import { minutesIn, type Shift, slotMinutesOf } from "../../model/calendar.ts";
import { clockText, DAY_MINUTES, dayText, isoText } from "../../model/dates.ts";
import { datingOf } from "../../model/dating.ts";
import { peakOf, periodsOf } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import type { Timeline } from "../../model/timeline.ts";
import { ordinaryHoursOf } from "../../model/working-time.ts";
import { ID_FIELD, LINK_TYPES, LOCAL_GROUP } from "../mspdi/fields.ts";
import { type OutlineRow, outlineOf, resourcesOf, type ScheduledProject } from "./outline.ts";
import { type Element, formatXml } from "./xml.ts";

const [IN_HOURS, IN_DAYS] = [5, 7];
const [MUST_START_ON, START_NO_EARLIER_THAN] = [2, 4];
const FIXED_DURATION = 1;
const [SINCE_EVER, FOR_EVER] = ["1984-01-01T00:00:00", "2049-12-31T23:59:00"];

export function formatMspdi(scheduled: ScheduledProject): string {
  const { project, timeline } = scheduled;
  const [top, ...rows] = outlineOf(scheduled);
  const resources = resourcesOf(scheduled, rows);
  const hasNumbers = rows.every(({ id }) => /^[1-9]\d{0,8}$/.test(id));
  const uids = new Map(rows.map(({ id }, index) => [id, hasNumbers ? Number(id) : index + 1]));
  const hours = ordinaryHoursOf(timeline.time);
  const assignments = rows.flatMap((row) => row.needs.map((need) => ({ row, ...need })));
  return formatXml("Project", "http://schemas.microsoft.com/project", {
    SaveVersion: 12,
    Name: project.id,
    Title: project.name,
    ScheduleFromStart: 1,
    StartDate: isoText(timeline.opening(project.release)),
    FinishDate: isoText(top.dating.finish),
    CalendarUID: 1,
    DefaultStartTime: timeOf(hours[0]?.from ?? 0),
    DefaultFinishTime: timeOf(hours.at(-1)?.to ?? 0),
    MinutesPerDay: minutesIn(hours),
    MinutesPerWeek: minutesIn(timeline.time.week.flat()),
    DaysPerMonth: 20,
    HonorConstraints: 1,
    ExtendedAttributes: {
      ExtendedAttribute: { FieldID: ID_FIELD.id, FieldName: ID_FIELD.name, Alias: ID_FIELD.alias },
    },
    Calendars: { Calendar: calendarOf(timeline) },
    Tasks: { Task: [top, ...rows].map((row, index) => taskOf(row, index, uids, scheduled)) },
    Resources: { Resource: resources.map((resource, index) => resourceOf(resource, index + 1, scheduled)) },
    Assignments: {
      Assignment: assignments.map(({ row, resource, units }, index) => {
        const minutes = units * (row.finish - row.start) * slotMinutesOf(timeline.calendar);
        return {
          ...{ UID: index + 1, TaskUID: uids.get(row.id), ResourceUID: resources.indexOf(resource) + 1 },
          Finish: isoText(row.dating.finish),
          RemainingWork: durationOf(minutes * (1 - (row.work?.activity.done ?? 0))),
          ...{ Start: isoText(row.dating.start), Units: units, Work: durationOf(minutes) },
        };
      }),
    },
  });
}

function taskOf(
  row: OutlineRow,
  position: number,
  uids: ReadonlyMap<string, number>,
  { project, schedule, timeline }: ScheduledProject,
): Element {
  const { id, name, code, start, finish, dating, work, needs } = row;
  const { links = [], done, pinnedStart, due: ownDue } = work?.activity ?? {};
  const slotMinutes = slotMinutesOf(timeline.calendar);
  const formatOf = (slots: number) => (slots % timeline.calendar.slotsPerDay === 0 ? IN_DAYS : IN_HOURS);
  const [slots, uid] = [finish - start, position === 0 ? 0 : uids.get(id)];
  const left = Math.ceil(slots * (1 - (done ?? 0)) - 1e-9);
  const due = position === 0 ? (schedule.due ?? project.due) : ownDue;
  return {
    ...{ UID: uid, ID: position, Name: name ?? (position === 0 ? undefined : id), Type: FIXED_DURATION, IsNull: 0 },
    ...{ WBS: code.join(".") || "0", OutlineNumber: code.join(".") || "0", OutlineLevel: code.length },
    ...{ Start: isoText(dating.start), Finish: isoText(dating.finish) },
    ...{ Duration: durationOf(slots * slotMinutes), DurationFormat: formatOf(slots) },
    Work: work && durationOf(needs.reduce((sum, { units }) => sum + units, 0) * slots * slotMinutes),
    ...{
      EffortDriven: 0,
      Estimated: 0,
      Milestone: Number(work !== undefined && slots === 0),
      Summary: Number(work === undefined),
    },
    PercentComplete: done === undefined ? undefined : done < 1 ? Math.min(99, Math.round(done * 100)) : 100,
    ActualStart: done === undefined ? undefined : isoText(dating.start),
    ActualFinish: done === 1 ? isoText(dating.finish) : undefined,
    ActualDuration: durationOf((slots - left) * slotMinutes),
    RemainingDuration: durationOf(left * slotMinutes),
    // The links never ask for a later start, so this holds the negotiated one, and still lets a planner push work on.
    ConstraintType:
      work === undefined || done !== undefined ? 0 : pinnedStart === undefined ? START_NO_EARLIER_THAN : MUST_START_ON,
    CalendarUID: -1,
    ConstraintDate: work && done === undefined ? isoText(dating.start) : undefined,
    Deadline: due === undefined ? undefined : isoText(datingOf(timeline, due, due).finish),
    PredecessorLink: links.map(({ predecessor, type, lag }) => ({
      ...{ PredecessorUID: uids.get(predecessor), Type: LINK_TYPES.indexOf(type), CrossProject: 0 },
      ...{ LinkLag: Math.round(lag * slotMinutes * 10), LagFormat: formatOf(lag) },
    })),
    ExtendedAttribute: position > 0 && String(uid) === id ? undefined : { FieldID: ID_FIELD.id, Value: id },
  };
}

function resourceOf(resource: Resource, uid: number, { project, timeline }: ScheduledProject): Element {
  const { id, capacity, scale, price } = resource;
  const periods = periodsOf(capacity).map(({ from, to, value }) => ({
    AvailableFrom: from === 0 ? SINCE_EVER : isoText(timeline.opening(from)),
    AvailableTo: to === Infinity ? FOR_EVER : isoText(timeline.closing(to - 1)),
    AvailableUnits: value / scale,
  }));
  return {
    ...{ UID: uid, ID: uid, Name: id, Type: 1, IsNull: 0 },
    Group: project.resources.includes(resource) ? LOCAL_GROUP : undefined,
    MaxUnits: peakOf(capacity) / scale,
    StandardRate: Number(((price * scale * 60) / slotMinutesOf(timeline.calendar)).toPrecision(14)),
    AvailabilityPeriods: periods.length > 1 ? { AvailabilityPeriod: periods } : undefined,
  };
}

/** Exceptions stand in both forms, as the tools read one or the other. */
function calendarOf({ time: { week, exceptions } }: Timeline): Element {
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
  const recent = dated.map(({ TimePeriod, ...hours }) => ({
    EnteredByOccurrences: 0,
    TimePeriod,
    Occurrences: 1,
    Type: 1,
    ...hours,
  }));
  return {
    ...{ UID: 1, Name: "Entente", IsBaseCalendar: 1, BaseCalendarUID: -1 },
    WeekDays: {
      WeekDay: [...weekdays, ...dated.map(({ DayWorking, ...rest }) => ({ DayType: 0, DayWorking, ...rest }))],
    },
    Exceptions: recent.length > 0 ? { Exception: recent } : undefined,
  };
}

const timeOf = (minute: number) => `${clockText(minute % DAY_MINUTES)}:00`;

function durationOf(minutes: number): string {
  const seconds = Math.round(minutes * 60);
  return `PT${Math.floor(seconds / 3600)}H${Math.floor(seconds / 60) % 60}M${seconds % 60}S`;
}
