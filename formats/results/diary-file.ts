// unit-diary.csv: where each unit is on each day.

import { join } from "node:path";
import { allUnitsOf, hasUnits, type Unit } from "../../model/plan/moves.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { distinctNames } from "../../model/schedule/names.ts";
import { clockText, DAY_MINUTES, dayText } from "../../model/time/calendar/dates.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { type DiaryEntry, type DiarySource, diariesOf } from "../../model/units/diary.ts";
import { csvLine } from "../text/csv.ts";

export const DIARY_NAME = "unit-diary.csv";
/** In an output folder it stands apart from the projects' own CSV files, which can be read back together. */
export const DIARY_FILE = join("units", DIARY_NAME);

/** A lower capacity does not say which numbered unit is missing, so those have no time away of their own. */
export function listedUnitsOf(resource: Resource): Unit[] | undefined {
  if (!hasUnits(resource)) return undefined;
  return allUnitsOf(resource).map((unit) => (resource.units ? unit : { name: unit.name }));
}

/** Undefined if no resource has units. Without dates, a row is a run of slots. */
export function formatDiaryFile(
  {
    resources,
    calendar,
    projects,
  }: Pick<Portfolio, "resources" | "calendar"> & { projects: readonly { id: string; name?: string }[] },
  schedules: readonly DiarySource[],
  isOneSite = false,
): string | undefined {
  if (!resources.some(hasUnits)) return undefined;
  const timeline = Timeline.of(calendar);
  const names = new Map<string | undefined, string>(distinctNames(projects));
  const nameOf = (project: string | undefined) => names.get(project) ?? project ?? "";
  const rows = resources
    .filter(hasUnits)
    .flatMap((resource) =>
      diariesOf({ ...resource, units: listedUnitsOf(resource) ?? [] }, schedules, isOneSite).flatMap(
        ({ unit, entries }) =>
          entries.flatMap((entry) =>
            (timeline ? daysOf(entry, timeline) : [[entry.from, entry.to]]).map((when, index) => [
              resource.name ?? resource.id,
              unit,
              ...when,
              entry.state,
              nameOf(entry.project),
              entry.activities?.join("; ") ?? "",
              nameOf(entry.origin),
              index === 0 ? (entry.cost ?? "") : "",
            ]),
          ),
      ),
    );
  const when = timeline ? ["Date", "From", "To"] : ["From slot", "To slot"];
  const header = ["Resource", "Unit", ...when, "State", "Project", "Activity", "Comes from", "Move cost"];
  // Excel needs the byte-order mark to take the file for UTF-8.
  return `\ufeff${[header, ...rows].map(csvLine).join("")}`;
}

/** The date and the hours of each working day. */
function daysOf({ from, to }: DiaryEntry, timeline: Timeline): string[][] {
  const days: string[][] = [];
  for (let slot = from; slot < to || days.length === 0; ) {
    const day = timeline.dayOf(slot);
    const end = Math.min(to, timeline.slotAt((day + 1) * DAY_MINUTES));
    const moments = [timeline.opening(slot), end > slot ? timeline.closing(end - 1) : timeline.opening(slot)];
    days.push([dayText(day), ...moments.map((moment) => clockText(moment - day * DAY_MINUTES))]);
    slot = end;
  }
  return days;
}
