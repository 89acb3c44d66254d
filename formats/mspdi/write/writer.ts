// A scheduled project as MS Project XML. Elements stand in the order of the format's schema.

import { peakOf, periodsOf } from "../../../model/capacity/profile.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { minutesIn, slotMinutesOf } from "../../../model/time/calendar/calendar.ts";
import { isoText } from "../../../model/time/calendar/dates.ts";
import { ordinaryHoursOf } from "../../../model/time/calendar/working-time.ts";
import { exactWorkIn, periodOfNeed } from "../../export/exact-work.ts";
import {
  deadlineOf,
  isNeverShared,
  outlineOf,
  resourcesOf,
  type ScheduledProject,
  startOf,
} from "../../export/outline.ts";
import { ID_FIELD, LOCAL_GROUP } from "../read/fields.ts";
import { MspdiCalendars, PROJECT_CALENDAR, timeOf } from "./calendars.ts";
import { CONTOURED, durationOf, NOBODY, stepsByDay, timephasedDataOf } from "./split.ts";
import { dateOf, MARKER_FIELD, taskOf } from "./task.ts";
import { type Element, formatXml } from "./xml.ts";

const [SINCE_EVER, FOR_EVER] = ["1984-01-01T00:00:00", "2049-12-31T23:59:00"];
/** The schema requires a currency, and Entente's prices have none. This is ISO 4217's code for that. */
const NO_CURRENCY = "XXX";

export function formatMspdi(scheduled: ScheduledProject): string {
  const { project } = scheduled;
  const [top, ...rows] = outlineOf(scheduled);
  const exactWorkOf = exactWorkIn(scheduled);
  const resources = resourcesOf(scheduled, rows);
  const hasNumbers = rows.every(({ id }) => /^[1-9]\d{0,8}$/.test(id));
  const uids = new Map(rows.map(({ id }, index) => [id, hasNumbers ? Number(id) : index + 1]));
  const calendars = new MspdiCalendars(scheduled);
  const hours = ordinaryHoursOf(calendars.usual);
  const context = { uids, calendars, due: deadlineOf(scheduled) };
  const tasks = [top, ...rows].map((row, position) => taskOf(row, exactWorkOf(row), position, context));
  const assignments = rows.flatMap((row) => {
    const work = exactWorkOf(row);
    const nobody = work?.pauses.length ? [{ resource: undefined, units: 1, during: undefined }] : [];
    return work === undefined
      ? []
      : (row.needs.length > 0 ? row.needs : nobody).map((need) => ({ row, work, ...need }));
  });
  return formatXml("Project", "http://schemas.microsoft.com/project", {
    SaveVersion: 12,
    Name: project.id,
    Title: project.name,
    ScheduleFromStart: 1,
    StartDate: isoText(startOf(scheduled, top)),
    FinishDate: isoText(top.dating.finish),
    CurrencyCode: NO_CURRENCY,
    CalendarUID: PROJECT_CALENDAR,
    DefaultStartTime: timeOf(hours[0]?.from ?? 0),
    DefaultFinishTime: timeOf(hours.at(-1)?.to ?? 0),
    MinutesPerDay: minutesIn(hours),
    MinutesPerWeek: minutesIn(calendars.usual.week.flat()),
    DaysPerMonth: 20,
    HonorConstraints: 1,
    StatusDate: dateOf(project.dataDate),
    ExtendedAttributes: {
      ExtendedAttribute: [MARKER_FIELD, { FieldID: ID_FIELD.id, FieldName: ID_FIELD.name, Alias: ID_FIELD.alias }],
    },
    Calendars: { Calendar: calendars.elements },
    Tasks: { Task: tasks },
    Resources: { Resource: resources.map((resource, index) => resourceOf(resource, index + 1, scheduled)) },
    Assignments: {
      Assignment: assignments.map(({ row, work, resource, units, during }, index) => {
        const { start, finish, minutes, remaining } = periodOfNeed(row, work, during);
        const begun = during === undefined ? work.actualStart : undefined;
        const { clock, pauses, resume = row.dating.start } = work;
        const step = { ...(during ?? { from: 0, to: remaining }), work: units * remaining };
        const days = pauses.length > 0 ? stepsByDay([step], { clock, pauses, resume }) : [];
        return {
          UID: index + 1,
          TaskUID: uids.get(row.id),
          ResourceUID: resource ? resources.indexOf(resource) + 1 : NOBODY,
          ActualStart: dateOf(begun),
          ActualWork: durationOf(units * (minutes - remaining)),
          // In tenths of a minute.
          Delay: during && 10 * during.from,
          Finish: isoText(finish),
          RemainingWork: durationOf(units * remaining),
          Start: isoText(start),
          Units: units,
          Work: durationOf(units * minutes),
          WorkContour: days.length > 0 ? CONTOURED : undefined,
          TimephasedData: timephasedDataOf(days, index + 1, clock),
        };
      }),
    },
  });
}

function resourceOf(resource: Resource, uid: number, scheduled: ScheduledProject): Element {
  const { timeline } = scheduled;
  const { id, capacity, scale, price } = resource;
  const periods = periodsOf(capacity).map(({ from, to, value }) => ({
    AvailableFrom: from === 0 ? SINCE_EVER : isoText(timeline.opening(from)),
    AvailableTo: to === Infinity ? FOR_EVER : isoText(timeline.closing(to - 1)),
    AvailableUnits: value / scale,
  }));
  return {
    UID: uid,
    ID: uid,
    Name: id,
    Type: 1,
    IsNull: 0,
    Group: isNeverShared(resource, scheduled) ? LOCAL_GROUP : undefined,
    MaxUnits: peakOf(capacity) / scale,
    StandardRate: Number(((price * scale * 60) / slotMinutesOf(timeline.calendar)).toPrecision(14)),
    AvailabilityPeriods: periods.length > 1 ? { AvailabilityPeriod: periods } : undefined,
  };
}
