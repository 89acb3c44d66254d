// The owner's diary: by unit where units have names or move, and else by site. It is shown by day, as CSV and as iCalendar.
import { diarySourcesOf } from "../../../agents/resource/units/unit-state.ts";
import { groupBy } from "../../../base/collections.ts";
import { listedUnitsOf } from "../../../formats/results/diary-file.ts";
import { csvLine } from "../../../formats/text/csv.ts";
import { periodsOf, subtract } from "../../../model/capacity/profile.ts";
import { clockText, DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import type { Timeline } from "../../../model/time/slots/timeline.ts";
import { diariesOf } from "../../../model/units/diary.ts";
import type { DiaryRow } from "../../../web/resource/state.ts";
import { formatICalendar } from "../files/icalendar.ts";
import type { StandingBookings } from "./standing-bookings.ts";

/** The slots `[from, to)`, and one unit or all. */
export interface Selection {
  readonly from: number;
  readonly to: number;
  readonly unit?: string;
}

/** Each row is cut to the selection, and may last many days. */
function entriesOf(standing: StandingBookings, { from, to, unit }: Selection): DiaryRow[] {
  const { resource, state, changes } = standing;
  const missing = changes.flatMap(({ from, to = Infinity, change, unit }) =>
    unit === undefined && change < 0 ? { from, to, state: "away" as const, units: -change } : [],
  );
  const units = listedUnitsOf(resource);
  // A diary ends with the last work, so a booking without length marks the end of the selection.
  const last = { resource: resource.id, unit: units?.[0]?.name ?? "", from: to, to, parts: 0 };
  const sources = state.units && [
    ...diarySourcesOf(state.units, resource.id),
    { id: "", activities: [{ id: "", units: [last] }] },
  ];
  const rows =
    units && sources
      ? diariesOf({ ...resource, units }, sources).flatMap(({ unit, entries }) =>
          entries.map(({ activities: _, ...entry }) => ({ ...entry, unit })),
        )
      : entriesBySite(standing);
  return [...rows, ...missing]
    .filter(
      (row: DiaryRow) => row.from < to && Math.max(row.to, row.from + 1) > from && [undefined, row.unit].includes(unit),
    )
    .map((row: DiaryRow) => ({
      ...row,
      from: Math.max(from, row.from),
      to: Math.min(to, row.to),
      cost: row.from < from ? undefined : row.cost,
    }));
}

function entriesBySite({ resource: { capacity, scale }, use }: StandingBookings): DiaryRow[] {
  const rowsOf = (profile: typeof capacity, state: DiaryRow["state"], project?: string) =>
    periodsOf(profile).flatMap(({ from, to, value }) =>
      value > 0 ? { from, to, state, project, units: value / scale } : [],
    );
  return [
    ...[...use]
      .sort(([a], [b]) => a.localeCompare(b))
      .flatMap(([project, profile]) => rowsOf(profile, "works", project)),
    ...rowsOf([...use.values()].reduce(subtract, capacity), "free"),
  ];
}

/** Without dates, a slot stands for a day. A move has its cost on its first day. */
export function diaryRowsOf(standing: StandingBookings, selection: Selection): DiaryRow[] {
  const { timeline } = standing.format;
  const dayAfter = (slot: number) => timeline?.slotAt((timeline.dayOf(slot) + 1) * DAY_MINUTES) ?? slot + 1;
  return entriesOf(standing, selection).flatMap((entry) => {
    const days = [{ ...entry, to: Math.min(entry.to, dayAfter(entry.from)) }];
    for (let from = dayAfter(entry.from); from < entry.to; from = dayAfter(from))
      days.push({ ...entry, from, to: Math.min(entry.to, dayAfter(from)), cost: undefined });
    return days;
  });
}

const momentsOf = ({ from, to }: DiaryRow, timeline: Timeline) =>
  [timeline.opening(from), to > from ? timeline.closing(to - 1) : timeline.opening(from)] as const;

/** It has the columns of a report's unit-diary.csv, and `Units`. Without dates, a row is a run of slots. */
export function formatDiaryCsv(standing: StandingBookings, selection: Selection): string {
  const { timeline } = standing.format;
  const whenOf = (row: DiaryRow) =>
    timeline
      ? [
          timeline.dateOf(row.from),
          ...momentsOf(row, timeline).map((at) => clockText(at - timeline.dayOf(row.from) * DAY_MINUTES)),
        ]
      : [row.from, row.to];
  const byUnit = groupBy((timeline ? diaryRowsOf : entriesOf)(standing, selection), ({ unit }) => unit);
  const rows = [...byUnit.values()]
    .flatMap((own) => own.sort((a, b) => a.from - b.from))
    .map((row) => {
      const { unit, state, project, origin, cost, units = 1 } = row;
      return [standing.name, unit, ...whenOf(row), state, project, "", origin, cost, units];
    });
  const when = timeline ? ["Date", "From", "To"] : ["From slot", "To slot"];
  return spreadsheetOf([
    ["Resource", "Unit", ...when, "State", "Project", "Activity", "Comes from", "Move cost", "Units"],
    ...rows,
  ]);
}

/** Excel needs the byte-order mark to take the file for UTF-8. */
export const spreadsheetOf = (rows: readonly (string | number | undefined)[][]) =>
  `\ufeff${rows.map(csvLine).join("")}`;

/** Work, travel and time away. It has all days, so that it replaces an earlier one. Undefined without dates. */
export function formatDiaryCalendar(standing: StandingBookings, only: { unit?: string } = {}): string | undefined {
  const selection = { from: 0, to: standing.end, unit: only.unit };
  const { name, revision, resource, format } = standing;
  const { timeline } = format;
  if (timeline === undefined) return undefined;
  const entries = entriesOf(standing, selection).flatMap((row) => {
    const { state, project, origin, units = 1, unit = units === 1 ? name : `${units} × ${name}` } = row;
    if (state === "free" || state === "waits") return [];
    const what = {
      works: `at ${project}`,
      travels: `travels ${origin ? `from ${origin} ` : ""}to ${project}`,
      away: "away",
    };
    const [from, to] = momentsOf(row, timeline);
    return { key: [resource.id, row.unit, state, project], from, to, title: `${unit} ${what[state]}` };
  });
  return formatICalendar(`Diary of ${selection.unit ?? name}`, revision, entries);
}
