// The marker of a row in a task list. Its notes tell whose it is, and what the planner has changed since:
//   Entente 2: Start [2027-03-15] was [2027-03-01], Finish [2027-03-18] was [2027-03-03]; Task [Lift], Pause [1]

import { DAY_MINUTES, dayOf, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { parseSpan } from "../../import/dated/spans/span-text.ts";
import type { ReadOptions } from "../../import/read-options.ts";
import { type Change, formatMarker, isMarker, parseMarker } from "../../returned/marker.ts";
import { readingsOf } from "../dates/date-text.ts";
import { DateReader } from "../dates/dates.ts";
import { FIVE_DAYS, SEVEN_DAYS, SIX_DAYS, SUNDAY_TO_THURSDAY, workingDaysIn } from "../dates/day-count.ts";
import { weekdaysWith } from "../dates/working-time.ts";
import type { Row, Table } from "../tables/table.ts";
import { type DateColumns, ENDS, type End } from "./columns.ts";
import type { DateCells } from "./date-cells.ts";

export interface RowMarker {
  readonly changes: readonly Change[];
  /** The row's name and id. A marker of version 1 has neither. */
  readonly task?: string;
  readonly id?: string;
  /** The row's duration, if the finish follows from it. */
  readonly duration?: string;
  /** The working days by which the new dates lie further apart than the planner's. */
  readonly pause: number;
}

const LONGEST_DAYS = 100_000;

/** A cell's text as a note can hold it. */
const noteOf = (text: string) => text.replace(/[[\]\s]+/g, " ").trim();

/** A copy of one row, whose start and finish can be changed. */
export class RowFields {
  readonly cells: string[];
  readonly marker: RowMarker | undefined;

  constructor(
    readonly row: Row,
    private readonly columns: DateColumns,
  ) {
    this.cells = [...row.cells];
    const text = this.cell(columns.own.marker);
    if (!isMarker(text)) return;
    const { groups, notes } = parseMarker(text, row.at);
    const { Task: task, ID: id, Duration: duration, Pause: pause } = notes;
    this.marker = { changes: groups.flat(), task, id, duration, pause: Math.min(Number(pause) || 0, LONGEST_DAYS) };
  }

  get task(): string {
    return noteOf(this.cell(this.columns.name));
  }

  get id(): string | undefined {
    return noteOf(this.cell(this.columns.id)) || undefined;
  }

  cell(column: number | undefined): string {
    return this.cells[column ?? -1]?.trim() ?? "";
  }

  setCell(column: number | undefined, value: string): void {
    if (column === undefined || this.cell(column) === value) return;
    while (this.cells.length < column) this.cells.push("");
    this.cells[column] = value;
  }

  get(end: End): string {
    return this.cell(this.columns[end]);
  }

  set(end: End, value: string): void {
    this.setCell(this.columns[end], value);
  }

  /** Whether the row has the dates that Entente wrote. */
  fits({ changes }: RowMarker, ends: readonly End[] = ENDS): boolean {
    return ends.every((end) => changes.every(({ name, value }) => name !== end || isSameDate(this.get(end), value)));
  }

  /**
   * Puts the planner's dates back, and tells which of Entente's still held. The two belong together: once the planner
   * has changed one, both are the planner's own.
   */
  undo(dates: DateCells): readonly End[] {
    const { marker } = this;
    if (marker === undefined || !this.fits(marker, ["Start"])) return [];
    const isNewDuration = marker.duration !== undefined && marker.duration !== noteOf(this.cell(this.columns.duration));
    const isNewFinish = !this.fits(marker, ["Finish"]) && !(marker.pause > 0 && isNewDuration);
    if (isNewFinish && marker.pause === 0) return [];
    const written = marker.changes.find(({ name }) => name === "Finish")?.value ?? "";
    // A finish that is a formula knows of no pause, and loses it when the workbook is opened.
    if (isNewFinish && !isSameDate(this.get("Finish"), this.withoutPause(written, marker.pause, dates))) {
      this.set("Finish", this.withoutPause(this.get("Finish"), marker.pause, dates));
      return [];
    }
    const ends = ENDS.filter((end) => marker.changes.some(({ name }) => name === end));
    for (const end of ends) this.set(end, marker.changes.find(({ name }) => name === end)?.before ?? "");
    if (isNewDuration) this.set("Finish", this.finishForNewDuration(marker.duration ?? "", dates));
    return ends.filter((end) => end === "Start" || !(isNewDuration || isNewFinish));
  }

  markerFor(changes: readonly Change[], { hasDuration = false, pause = 0 } = {}): string {
    const Duration = hasDuration ? noteOf(this.cell(this.columns.duration)) : undefined;
    return formatMarker([changes], {
      Task: this.task,
      ID: this.id,
      Duration,
      Pause: pause > 0 ? `${pause}` : undefined,
    });
  }

  /** Empty, so that it follows from the duration, unless the row's dates are evidence of the list's working week. */
  private finishForNewDuration(before: string, dates: DateCells): string {
    const [start, finish] = ENDS.map((end) => dates.read(this.get(end)));
    const [old = 0, days = 0] = [before, this.cell(this.columns.duration)].map((text) => parseSpan(text, "days")?.days);
    if (start === undefined || finish === undefined || finish % DAY_MINUTES !== 0) return "";
    if (!Number.isInteger(days) || days < 1 || days > LONGEST_DAYS) return "";
    const [first, end] = [dayOf(start), dayOf(finish)];
    const weeks = [FIVE_DAYS, SIX_DAYS, SEVEN_DAYS, SUNDAY_TO_THURSDAY].filter(
      (week) => workingDaysIn(first, end, week) === old && [first, end].every((day) => week.includes(weekdayOf(day))),
    );
    const lastDayIn = (week: readonly number[]) => {
      let day = first - 1;
      for (let left = days; left > 0; left -= Number(week.includes(weekdayOf(day)))) day++;
      return day;
    };
    const [last, rival] = new Set(weeks.map(lastDayIn));
    const isEvidence = last !== undefined && rival === undefined && weeks.length < 3;
    return isEvidence ? dates.format(last * DAY_MINUTES, this.get("Finish")) : "";
  }

  /** A finish that lies within the pause stays. */
  private withoutPause(text: string, pause: number, dates: DateCells): string {
    const [start, finish] = [this.get("Start"), text].map((each) => dates.read(each));
    if (start === undefined || finish === undefined) return text;
    const weekdays = weekdaysWith([start, finish].map(dayOf));
    let moment = finish;
    for (let left = pause; left > 0; left -= Number(weekdays.includes(weekdayOf(dayOf(moment))))) moment -= DAY_MINUTES;
    return moment < start ? text : dates.format(moment, text);
  }
}

/** A spreadsheet program may save a date in another style. */
function isSameDate(first: string, second: string): boolean {
  if (first === second) return true;
  const [one, other] = [Object.values(readingsOf(first)), Object.values(readingsOf(second))];
  return one.some((moment) => moment !== undefined && other.includes(moment));
}

/** The new dates may not show whether the day or the month comes first, where those that they replaced did. */
export function dateOrderInMarkers(tables: readonly Table[]): ReadOptions["dateOrder"] {
  const replaced = tables
    .flatMap(({ rows }) => rows)
    .flatMap(({ at, cells }) => cells.filter(isMarker).flatMap((text) => parseMarker(text.trim(), at).groups.flat()));
  return new DateReader(
    replaced.map(({ before }) => before),
    {},
  ).order;
}
