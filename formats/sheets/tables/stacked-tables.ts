import { isData } from "../columns/cell-kinds.ts";
import { findResourceTable } from "../resources/resource-table.ts";
import { plainText, type Row, type Table } from "./table.ts";

/** A table of resources may stand below the tasks, as GanttProject writes it. Gives the two apart. */
export function splitStacked(table: Table): Table[] {
  const { rows } = table;
  const [first] = rows;
  const isHeader = (row: Row) =>
    row.cells.filter((cell) => cell.trim()).length > 1 && !row.cells.some((cell) => isData(cell.trim()));
  const startsTable = (row: Row, index: number) => {
    if (index < 2 || first === undefined) return false;
    const isAfterGap = row.at.line > (rows[index - 1]?.at.line ?? 0) + 1;
    const hasSameId =
      /^id$/i.test(plainText(row, 0)) && /^id$/i.test(plainText(first, 0)) && plainText(row, 2) !== plainText(first, 2);
    if (!(isAfterGap || hasSameId) || !isHeader(row)) return false;
    const isBelowTasks = () =>
      rows.slice(0, index).filter((each) => each.cells.length > 2 && !isHeader(each)).length > 0 &&
      findResourceTable({ ...table, rows: rows.slice(0, index) }) === undefined &&
      rows.slice(0, index).some(isHeader);
    return hasSameId || (findResourceTable({ ...table, rows: [row] }) !== undefined && isBelowTasks());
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
