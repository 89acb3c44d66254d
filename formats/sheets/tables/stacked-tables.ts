import { isData } from "../columns/cell-kinds.ts";
import { findResourceTable } from "../resources/resource-table.ts";
import { filledCells, plainText, type Row, type Table } from "./table.ts";

/** A table of resources may stand below the tasks, as GanttProject writes it. Splits the two. */
export function splitStacked(table: Table): Table[] {
  const { rows } = table;
  const [first] = rows;
  const isHeader = (row: Row) => filledCells(row).length > 1 && !filledCells(row).some(isData);
  const startsTable = (row: Row, index: number) => {
    if (index < 2 || first === undefined) return false;
    const isAfterGap = row.at.line > (rows[index - 1]?.at.line ?? 0) + 1;
    const hasSameId =
      /^id$/i.test(plainText(row, 0)) && /^id$/i.test(plainText(first, 0)) && plainText(row, 2) !== plainText(first, 2);
    if (!(isAfterGap || hasSameId) || !isHeader(row)) return false;
    if (hasSameId) return true;
    if (findResourceTable({ ...table, rows: [row] }) === undefined) return false;
    const above = rows.slice(0, index);
    const hasTasks = above.some(isHeader) && above.some((each) => each.cells.length > 2 && !isHeader(each));
    return hasTasks && findResourceTable({ ...table, rows: above }) === undefined;
  };
  const index = rows.findIndex(startsTable);
  const second = rows[index];
  return second === undefined
    ? [table]
    : [
        { ...table, rows: rows.slice(0, index) },
        { ...table, at: second.at, rows: rows.slice(index), isBelow: true },
      ];
}
