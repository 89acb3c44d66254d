// Durations that are estimated in several columns: best case, most likely and worst case, or only the two bounds.
import { isNumber, numberOf } from "./cell-kinds.ts";
import { type Column, columnWith } from "./column.ts";
import { isUnrelated } from "./other-words.ts";

const LEAST = /^(t?[ao]|op?t[ia]m.*|opt|best|min|minimum|low|shortest)$/;
const MOST = /^(t?[bp]|pes.*|worst|max|maximum|high|longest)$/;

/** Whether the header names this bound, and not that of a cost or the like. */
function isBound({ heading: { words } }: Column, bound: RegExp): boolean {
  return words.some((word) => bound.test(word)) && !isUnrelated(words.filter((word) => !bound.test(word)));
}

const isAtMost = (low: Column, high: Column) =>
  low.cells.every((text, row) => numberOf(text) <= numberOf(high.cells[row] ?? ""));

/** Runs before `assignByHeader`, as each of these columns may have a header like "Duration". */
export function assignBounds(columns: readonly Column[]): void {
  const numbers = columns.filter((column) => column.isOpen && column.all(isNumber));
  const least = numbers.find((column) => isBound(column, LEAST));
  const most = least && numbers.find((column) => column !== least && isBound(column, MOST) && isAtMost(least, column));
  if (least === undefined || most === undefined || most.index - least.index > 2) return;
  const likely = numbers.find(
    (column) =>
      column.index > least.index && column.index < most.index && isAtMost(least, column) && isAtMost(column, most),
  );
  const isStated =
    columnWith(columns, "duration") !== undefined ||
    columns.some(
      (column) =>
        ![least, likely, most].includes(column) &&
        !column.isEmpty &&
        column.heading.isKnown &&
        column.suggests("duration"),
    );
  // Two bounds alone may be those of anything.
  if (likely === undefined && !/dur|time|day|week|hour|optimi/.test(least.heading.words.join())) return;
  for (const column of [least, most]) column.ignore("a bound of an estimate");
  if (isStated) return;
  if (likely === undefined) most.take("duration", "cells", "the longer of two estimates");
  else if (!likely.heading.isKnown) likely.take("duration", "cells", "the most likely of three estimates");
}
