// Finds the start, the finish and the duration by how their cells relate.

import { DAY_MINUTES, dayOf, type Moment } from "../../../model/time/calendar/dates.ts";
import { parseSpan, type TimeUnit } from "../../import/dated/spans/span-text.ts";
import { estimateIn } from "../cells/estimates.ts";
import { readingsOf } from "../dates/date-text.ts";
import { bestDayCount } from "../dates/day-count.ts";
import { canBeDuration, isDate, isDuration } from "./cell-kinds.ts";
import type { Meaning } from "./column.ts";
import { type Column, columnWith, filledWith } from "./column.ts";
import type { Question } from "./question.ts";

/** The start and the finish of each row that has both. */
export type RowDates = ReadonlyMap<number, readonly [Moment, Moment]>;

export const SAMPLE_ROWS = 500;
/** Durations that agree with the dates in this share of the rows do not do so by chance. */
export const AGREEMENT = 0.75;

/** In each order of day and month in which all cells are dates. */
export function rowDatesOf(start: Column | undefined, finish: Column | undefined): RowDates[] {
  const readings = (start?.cells ?? [])
    .slice(0, SAMPLE_ROWS)
    .map((text, row) => [text, finish?.cells[row] ?? ""].map((each) => readingsOf(each)));
  const all = (["dmy", "mdy"] as const).map((order) => {
    const dates = new Map<number, readonly [Moment, Moment]>();
    for (const [row, [from, to]] of readings.entries()) {
      const [first, last] = [from?.[order], to?.[order]];
      if (first !== undefined && last !== undefined) dates.set(row, [first, last]);
    }
    return dates;
  });
  return all.filter(({ size }) => size > 0 && all.every((other) => size >= other.size));
}

function isOrdered(start: Column, finish: Column): boolean {
  return rowDatesOf(start, finish).some((dates) =>
    [...dates.values()].every(
      ([first, last]) => dayOf(first) <= dayOf(last) && (first <= last || last % DAY_MINUTES === 0),
    ),
  );
}

/** The share of the rows in which the column gives the time from the start to the finish. */
export function agreementOf(
  column: Column,
  allDates: readonly RowDates[],
  tried: readonly TimeUnit[] = ["days", "weeks"],
): number {
  const units = column.heading.unit ? [column.heading.unit] : tried;
  const shares = allDates.flatMap((dates) =>
    units.map((unit) => {
      const rows = [...dates].flatMap(([row, [first, last]]) => {
        const span = parseSpan(estimateIn(column.cells[row] ?? "").text, unit);
        return span === undefined ? [] : { first: dayOf(first), last: dayOf(last), span };
      });
      return 2 * rows.length < dates.size ? 0 : bestDayCount(rows).share;
    }),
  );
  return Math.max(0, ...shares);
}

export function assignDates(columns: readonly Column[]): Question[] {
  if (filledWith(columns, "dates")) return [];
  const open = columns.filter(
    (column) => column.mayMatter && column.mostly(isDate) && column.heading.hints.length === 0,
  );
  const [start, finish] = [filledWith(columns, "start"), filledWith(columns, "finish", "deadline")];
  const pairs = (start ? [start] : open.slice(0, 8))
    .flatMap((first) => (finish ? [finish] : open.slice(0, 8)).map((last) => [first, last] as const))
    .filter(([first, last]) => first !== last && (first !== start || last !== finish) && isOrdered(first, last))
    // Equal columns are in order both ways, and either way gives the same plan.
    .filter(([first, last]) => first.index < last.index || !isOrdered(last, first));
  const lengths = columns.filter(
    (column) => (column.isOpen || column.meaning === "duration") && column.mostly(canBeDuration),
  );
  const confirmed = pairs.filter(([first, last]) =>
    lengths.some((column) => agreementOf(column, rowDatesOf(first, last)) >= AGREEMENT),
  );
  // Where the headers already give a start and a duration, a further date is the finish only if it agrees with them.
  const isComplete = filledWith(columns, "duration") !== undefined && (start ?? finish) !== undefined;
  const isFull = (pair: readonly Column[]) => pair.every((each) => !each.isOpen || each.blanks < each.values.length);
  const [best, rival] = isComplete ? confirmed.filter(isFull) : confirmed.length > 0 ? confirmed : pairs;
  if (best === undefined) return [];
  if (rival !== undefined)
    return open.map((column) => {
      const likeliest = column === best[0] ? "start" : column === best[1] ? "finish" : "ignore";
      return { column, choices: [...new Set([likeliest, "start", "finish", "deadline", "ignore"] as const)] };
    });
  const take = (column: Column, role: Meaning, reason: string) => {
    if (column.meaning !== undefined) return;
    columnWith(columns, role)?.ignore("it is empty");
    column.take(role, "cells", reason);
  };
  take(best[0], "start", "dates that are never after those of the finish");
  take(best[1], "finish", "dates that are never before those of the start");
  return [];
}

export function assignDuration(columns: readonly Column[]): void {
  const holder = filledWith(columns, "duration");
  if (holder?.source === "option") return;
  const dates = rowDatesOf(filledWith(columns, "start"), filledWith(columns, "finish", "deadline"));
  const open = columns.filter(
    (column) =>
      column.mayMatter &&
      column.mostly(canBeDuration) &&
      !column.namesResource &&
      column.heading.resource === undefined,
  );
  const take = (column: Column | undefined, reason: string) => {
    if (column === undefined) return;
    columnWith(columns, "duration")?.ignore("another column fits the duration better");
    column.take("duration", column.suggests("duration") ? "header" : "cells", reason);
  };
  if (dates.length > 0) {
    if (holder !== undefined && agreementOf(holder, dates) >= AGREEMENT) return;
    // A few small numbers can agree by chance, and a column of ones agrees with any list of one-day tasks.
    const isEvidence = (column: Column) =>
      column.mostly(isDuration) ||
      (column.distinct > 1 && column.values.length > 2 && column.blanks <= column.values.length / 4);
    const agreeing = open.filter((column) => isEvidence(column) && agreementOf(column, dates) >= AGREEMENT);
    const [best] = agreeing.sort((a, b) => agreementOf(b, dates) - agreementOf(a, dates));
    take(best, "lengths that agree with the start and the finish");
  } else if (holder === undefined) {
    const [withUnits, rival] = open.filter((column) => column.mostly(isDuration));
    if (rival === undefined) take(withUnits, "lengths of time");
  }
}
