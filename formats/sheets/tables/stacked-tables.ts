import { isData } from "../columns/cell-kinds.ts";
import { headerWordsOf } from "../columns/header-words.ts";
import { findCalendarTable } from "../dates/calendar-table.ts";
import { findResourceTable } from "../resources/resource-table.ts";
import { filledCells, plainText, type Row, type Table } from "./table.ts";

const isHeader = (row: Row) => filledCells(row).length > 1 && !filledCells(row).some(isData);

/** Tables of resources and the calendar may stand above or below the tasks. Splits them, at the empty rows between. */
export function splitStacked(table: Table): Table[] {
  const { rows } = table;
  const isBeside = (some: readonly Row[]) =>
    (findResourceTable({ ...table, rows: some }) ?? findCalendarTable({ ...table, rows: some })) !== undefined;
  const isAfterGap = (index: number) => (rows[index]?.at.line ?? 0) > (rows[index - 1]?.at.line ?? 0) + 1;
  const parts: Row[][] = [[]];
  for (const [index, row] of rows.entries()) {
    const part = parts.at(-1) ?? [];
    const [first = row, last = row] = [part[0], part.at(-1)];
    const hasTitle = filledCells(last).length === 1 && isAfterGap(index - 1);
    // GanttProject leaves no empty row, and heads both tables "ID".
    const hasSameId =
      /^id$/i.test(plainText(row, 0)) && /^id$/i.test(plainText(first, 0)) && plainText(row, 2) !== plainText(first, 2);
    const isBelowTable = () =>
      part.some(isHeader) && part.some((each) => filledCells(each).length > 1 && !isHeader(each));
    const headsTasks = () => filledCells(row).filter((text) => headerWordsOf(text).isKnown).length > 1;
    const startsTable =
      part.length > 1 &&
      (hasSameId || hasTitle || isAfterGap(index)) &&
      isHeader(row) &&
      (hasSameId || (isBeside([row]) && isBelowTable()) || (headsTasks() && isBeside(part)));
    if (startsTable) parts.push([...(hasTitle ? part.splice(-1) : []), row]);
    else part.push(row);
  }
  return parts.map((part, index) =>
    index === 0 ? { ...table, rows: part } : { ...table, at: part[0]?.at ?? table.at, rows: part, isBelow: true },
  );
}
