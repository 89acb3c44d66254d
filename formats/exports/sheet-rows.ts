import type { Link } from "../../model/activity.ts";
import { slotMinutesOf } from "../../model/calendar.ts";
import { DAY_MINUTES, dayText, type Moment } from "../../model/dates.ts";
import { type Dating, datingOf } from "../../model/dating.ts";
import { peakOf, periodsOf, restOf } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import type { Timeline } from "../../model/timeline.ts";
import { WEEKDAYS } from "../native/schema.ts";
import { quoteName } from "../sheets/list-text.ts";
import { formatShifts } from "../text/shift-text.ts";
import { type OutlineRow, resourcesOf, type ScheduledProject } from "./outline.ts";

export type Cell = string | number | { readonly moment: Moment; readonly hasTime: boolean } | undefined;

function cellsOf(timeline: Timeline) {
  const hasTime = timeline.calendar.slotsPerDay > 1;
  const start = ({ start, firstDay }: Dating): Cell => ({ moment: hasTime ? start : firstDay * DAY_MINUTES, hasTime });
  const finish = ({ finish, lastDay }: Dating): Cell => ({ moment: hasTime ? finish : lastDay * DAY_MINUTES, hasTime });
  return {
    ...{ start, finish },
    opening: (slot: number | undefined) =>
      slot === undefined ? undefined : start(datingOf(timeline, slot, slot, true)),
    // No day ends at slot 0, so that is given by its time.
    closing: (slot: number | undefined) =>
      slot === 0
        ? { moment: timeline.opening(0), hasTime: true }
        : slot === undefined
          ? undefined
          : finish(datingOf(timeline, slot, slot)),
  };
}

/** A column that is empty throughout is left out. A CSV file has no sheet of resources, and lists its own in a cell. */
export function taskRows(
  { project, schedule, timeline }: ScheduledProject,
  outline: readonly OutlineRow[],
  listsOwn: boolean,
): Cell[][] {
  const { calendar } = timeline;
  const dates = cellsOf(timeline);
  const ids = new Set(outline.map(({ id }) => id));
  const lengthOf = (slots: number) => {
    const minutes = Number((slots * slotMinutesOf(calendar)).toFixed(2));
    return slots % calendar.slotsPerDay === 0
      ? `${slots / calendar.slotsPerDay}d`
      : minutes % 60 === 0
        ? `${minutes / 60}h`
        : `${minutes}min`;
  };
  const linkOf = ({ predecessor, type, lag }: Link) => {
    const name = ids.has(predecessor + type) ? `"${predecessor.replaceAll('"', '""')}"` : quoteName(predecessor);
    return name + (type === "FS" && lag === 0 ? "" : type) + (lag === 0 ? "" : (lag > 0 ? "+" : "") + lengthOf(lag));
  };
  const needOf = (id: string, units: number) =>
    `${/^\p{L}/u.test(id) ? quoteName(id) : `"${id.replaceAll('"', '""')}"`}[${Number(units.toFixed(6))}]`;
  const isTop = ({ code }: OutlineRow) => code.length === 0;
  const columns: Record<string, (row: OutlineRow) => Cell> = {
    Project: () => project.id,
    ID: (row) => (isTop(row) ? "" : row.id),
    Name: ({ name }) => name ?? "",
    "Outline Level": ({ code }) => code.length,
    Duration: ({ start, finish }) => lengthOf(finish - start),
    Start: ({ dating }) => dates.start(dating),
    Finish: ({ dating }) => dates.finish(dating),
    Predecessors: ({ work }) => work?.activity.links.map(linkOf).join(";") ?? "",
    Resources: ({ needs }) => needs.map(({ resource, units }) => needOf(resource.id, units)).join(";"),
    Mode: ({ work }) => work?.scheduled.modeName ?? work?.scheduled.mode,
    "Earliest Start": (row) => dates.opening(isTop(row) ? project.release : row.work?.activity.earliestStart),
    "Must Start On": ({ work }) =>
      dates.opening(work?.activity.done === undefined ? work?.activity.pinnedStart : undefined),
    Deadline: (row) => dates.closing(isTop(row) ? (schedule.due ?? project.due) : row.work?.activity.due),
    "% Complete": ({ work }) =>
      work?.activity.done === undefined ? undefined : `${Number((work.activity.done * 100).toFixed(2))}%`,
    "Actual Start": ({ work, start }) => dates.opening(work?.activity.done === undefined ? undefined : start),
    "Own Resources": (row) =>
      (listsOwn &&
        isTop(row) &&
        project.resources.map(({ id, capacity, scale }) => needOf(id, peakOf(capacity) / scale)).join(";")) ||
      undefined,
    "Start Slot": ({ start }) => start,
    "Finish Slot": ({ finish }) => finish,
  };
  const shown = Object.entries(columns).filter(([, cellOf]) => outline.some((row) => cellOf(row) !== undefined));
  return [shown.map(([title]) => title), ...outline.map((row) => shown.map(([, cellOf]) => cellOf(row)))];
}

export function resourceRows(scheduled: ScheduledProject, outline: readonly OutlineRow[]): Cell[][] {
  const { project, timeline } = scheduled;
  const dates = cellsOf(timeline);
  const rowsOf = (resource: Resource): Cell[][] => {
    const { id, capacity, scale, price } = resource;
    const rate = Number(((price * scale * 60) / slotMinutesOf(timeline.calendar)).toPrecision(15)) || undefined;
    const periods = periodsOf(capacity).filter(({ value }) => value !== restOf(capacity));
    return [
      [id, restOf(capacity) / scale, project.resources.includes(resource) ? "no" : "yes", rate],
      ...periods.map(({ from, to, value }) => [
        id,
        value / scale,
        undefined,
        undefined,
        dates.opening(from),
        dates.closing(to),
      ]),
    ];
  };
  return [
    ["Resource", "Capacity", "Shared", "Hourly Rate", "From", "To"],
    ...resourcesOf(scheduled, outline).flatMap(rowsOf),
  ];
}

export function calendarRows({ time: { week, exceptions } }: Timeline): Cell[][] {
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
