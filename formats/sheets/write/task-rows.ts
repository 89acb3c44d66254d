// The tasks of an exported project, as the rows of a sheet.

import { peakOf } from "../../../model/capacity/profile.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { minutesIn, slotMinutesOf } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { ordinaryHoursOf } from "../../../model/time/calendar/working-time.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import { type ExactLink, type ExactWork, exactWorkIn } from "../../export/exact-work.ts";
import { namesText, unitsOf } from "../../export/names.ts";
import { deadlineOf, isNeverShared, type OutlineRow, type ScheduledProject, startOf } from "../../export/outline.ts";
import { usualWorkingTime } from "../../export/working-time.ts";
import { inQuotes, quoteName } from "../cells/list-text.ts";
import { OWN_TITLES } from "../update/columns.ts";
import { partsText } from "../update/parts.ts";
import { type Cell, dateCellsOf } from "./date-cells.ts";

/** A column that is empty throughout is left out. A CSV file has no sheet of resources, so its cells give capacities. */
export function taskRows(
  scheduled: ScheduledProject,
  outline: readonly OutlineRow[],
  givesCapacities: boolean,
): Cell[][] {
  const { project, timeline } = scheduled;
  const dates = dateCellsOf(scheduled);
  const exactWorkOf = exactWorkIn(scheduled);
  const ids = new Set(outline.map(({ id }) => id));
  const dayMinutes = minutesIn(ordinaryHoursOf(usualWorkingTime(scheduled)));
  const lengthOf = (exact: number, isElapsed = false) => {
    const minutes = Number(exact.toFixed(2));
    const [prefix, day] = isElapsed ? ["e", DAY_MINUTES] : ["", dayMinutes];
    if (minutes % day === 0) return `${minutes / day}${prefix}d`;
    return minutes % 60 === 0 ? `${minutes / 60}${prefix}h` : `${minutes}${prefix}min`;
  };
  const linkOf = ({ predecessor, type, minutes, isElapsed }: ExactLink) => {
    const name = ids.has(predecessor + type) ? inQuotes(predecessor) : quoteName(predecessor);
    const lag = minutes === 0 ? "" : (minutes > 0 ? "+" : "") + lengthOf(minutes, isElapsed);
    return name + (type === "FS" && lag === "" ? "" : type) + lag;
  };
  const needOf = (id: string, ...amounts: number[]) =>
    `${/^\p{L}/u.test(id) ? quoteName(id) : inQuotes(id)}[${amounts.map((each) => Number(each.toFixed(6))).join(" #")}]`;
  const capacityOf = ({ capacity, scale }: Resource) => peakOf(capacity) / scale;
  const neverShared = givesCapacities ? project.resources.filter((each) => isNeverShared(each, scheduled)) : [];
  const statedCapacityOf = (resource: Resource) =>
    givesCapacities && project.resources.includes(resource) && !neverShared.includes(resource)
      ? [capacityOf(resource)]
      : [];
  const isTop = ({ code }: OutlineRow) => code.length === 0;

  const columns: Record<string, (row: OutlineRow, work: ExactWork | undefined) => Cell> = {
    Project: () => project.id,
    ID: (row) => (isTop(row) ? "" : row.id),
    Name: ({ name }) => name ?? "",
    "Outline Level": ({ code }) => code.length,
    Duration: ({ start, finish }, work) =>
      work ? lengthOf(work.minutes, work.isElapsed) : lengthOf((finish - start) * slotMinutesOf(timeline.calendar)),
    Start: ({ dating }) => dates.start(dating.start),
    Finish: ({ dating }) => dates.finish(dating),
    Predecessors: (_, work) => work?.links.map(linkOf).join(";") ?? "",
    "Max Lag": (_, work) =>
      work?.links.some(({ maxLag }) => maxLag)
        ? work.links.map(({ maxLag }) => (maxLag ? lengthOf(maxLag.minutes, maxLag.isElapsed) : "-")).join("; ")
        : undefined,
    Interruptible: ({ work }) => (work?.activity.interruptible ? "yes" : undefined),
    Resources: ({ needs }) =>
      needs.map(({ resource, units }) => needOf(resource.id, units, ...statedCapacityOf(resource))).join(";"),
    Mode: ({ work }) => work?.scheduled.modeName ?? work?.scheduled.mode,
    Calendar: (_, work) =>
      work?.calendars.filter((id) => id !== clockOf(project).usualCalendar).join(" and ") || undefined,
    "Earliest Start": (row, work) => dates.start(isTop(row) ? startOf(scheduled, row) : work?.earliestStart),
    "Must Start On": ({ dating }, work) =>
      work?.isPinned && work.done === undefined ? dates.start(dating.start) : undefined,
    Deadline: (row, work) => dates.deadline(isTop(row) ? deadlineOf(scheduled) : work?.due),
    "% Complete": (_, work) => (work?.done === undefined ? undefined : `${Number((work.done * 100).toFixed(2))}%`),
    "Actual Start": ({ dating }, work) => (work?.actualStart === undefined ? undefined : dates.start(dating.start)),
    "Actual Finish": ({ dating }, work) => (work?.actualFinish === undefined ? undefined : dates.finish(dating)),
    "Remaining Duration": (_, work) =>
      work?.resume === undefined ? undefined : lengthOf(work.remaining, work.isElapsed),
    "Own Resources": (row) =>
      (isTop(row) && neverShared.map((resource) => needOf(resource.id, capacityOf(resource))).join(";")) || undefined,
    [OWN_TITLES.units]: ({ work }) => (work && namesText(unitsOf(work.scheduled))) || undefined,
    [OWN_TITLES.parts]: ({ dating, work: { activity } = {} }, work) =>
      (activity?.interruptible && work && partsText(dating, work.pauses, work.clock)) || undefined,
    "Start Slot": ({ start }) => start,
    "Finish Slot": ({ finish }) => finish,
  };
  const titles = Object.keys(columns);
  const rows = outline.map((row) => {
    const work = exactWorkOf(row);
    return Object.values(columns).map((cellOf) => cellOf(row, work));
  });
  const isShown = titles.map((_, column) => rows.some((cells) => cells[column] !== undefined));
  return [titles, ...rows].map((cells) => cells.filter((_, column) => isShown[column]));
}
