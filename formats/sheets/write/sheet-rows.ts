// The resources and the calendar of an exported project, as the rows of their sheets.

import { periodsOf, restOf } from "../../../model/capacity/profile.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { slotMinutesOf } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayText } from "../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import { isNeverShared, type OutlineRow, resourcesOf, type ScheduledProject } from "../../export/outline.ts";
import { WEEKDAYS } from "../../native/schema.ts";
import { formatShifts } from "../../text/shift-text.ts";
import { type Cell, dateCellsOf } from "./date-cells.ts";

export function resourceRows(scheduled: ScheduledProject, outline: readonly OutlineRow[]): Cell[][] {
  const { timeline } = scheduled;
  const dates = dateCellsOf(scheduled);
  const rowsOf = (resource: Resource): Cell[][] => {
    const { id, capacity, scale, price } = resource;
    const rate = Number(((price * scale * 60) / slotMinutesOf(timeline.calendar)).toPrecision(15)) || undefined;
    const periods = periodsOf(capacity).filter(({ value }) => value !== restOf(capacity));
    return [
      [id, restOf(capacity) / scale, isNeverShared(resource, scheduled) ? "no" : "yes", rate],
      ...periods.map(({ from, to, value }) => [
        id,
        value / scale,
        undefined,
        undefined,
        dates.start(timeline.opening(from)),
        dates.deadline(timeline.momentOf(to, "finish")),
      ]),
    ];
  };
  return [
    ["Resource", "Capacity", "Shared", "Hourly Rate", "From", "To"],
    ...resourcesOf(scheduled, outline).flatMap(rowsOf),
  ];
}

export function calendarRows({ week, exceptions }: WorkingTime): Cell[][] {
  const worked = [
    ...week.map((hours, index) => ({ day: WEEKDAYS[index], hours })),
    ...[...exceptions].map(([day, hours]) => ({ day: dayText(day), hours })),
  ].filter(({ hours }) => hours.length > 0);
  const holidays = [...exceptions].flatMap(([day, hours]) =>
    hours.length === 0 ? { moment: day * DAY_MINUTES, hasTime: false } : [],
  );
  const rows = Array.from({ length: Math.max(worked.length, holidays.length) }, (_, index) => [
    worked[index]?.day,
    formatShifts(worked[index]?.hours ?? []),
    holidays[index],
  ]);
  return [["Working Days", "Working Hours", "Holidays"], ...rows];
}
