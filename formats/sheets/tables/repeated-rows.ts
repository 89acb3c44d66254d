// A list that comes out of a database has a task's row once for each predecessor or resource.
import { quote } from "../../../base/text.ts";
import type { Notes } from "../../import/dated/notes.ts";
import { type Column, columnWith, filledWith } from "../columns/column.ts";
import { filledCells, plainText, type Row } from "./table.ts";

/** Rows that differ in nothing but their links and resources become one. Dates could be returned to only one of them. */
export function mergeRepeatedRows(rows: readonly Row[], columns: readonly Column[], notes: Notes): readonly Row[] {
  const id = columnWith(columns, "id");
  if (id === undefined || id.isUnique || filledWith(columns, "start", "finish")) return rows;
  const lists = columns.filter(({ meaning }) => ["predecessors", "successors", "resources"].includes(meaning ?? ""));
  const others = columns.filter(
    (column) => !lists.includes(column) && !["ignore", "marker"].includes(column.meaning ?? "ignore"),
  );
  const merged = new Map<string | Row, Row>();
  for (const row of rows) {
    const key = plainText(row, id.index) ? JSON.stringify(others.map(({ index }) => plainText(row, index))) : row;
    const first = merged.get(key) ?? row;
    const additions = lists.filter(
      ({ index }) =>
        plainText(row, index) !== "" && !plainText(first, index).split(";").includes(plainText(row, index)),
    );
    if (additions.length === 0) {
      merged.set(first === row ? key : row, row);
      continue;
    }
    const cells = columns.map(({ index }) => first.cells[index] ?? "");
    for (const { index } of additions)
      cells[index] = [plainText(first, index), plainText(row, index)].filter(Boolean).join(";");
    merged.set(key, { ...first, cells });
    notes.routine.add(
      row.at,
      "rows with one id are taken as one task, with the links and resources of all",
      quote(plainText(row, id.index)),
    );
  }
  return [...merged.values()];
}

const DITTO = /^(["〃„]|''|ditto|idem|dito|(same )?as above)$/i;

/** A row with nothing but a resource goes on with the list of the task above it, and a ditto mark repeats that list. */
export function withResourcesCarriedOver(rows: readonly Row[], columns: readonly Column[], notes: Notes): Row[] {
  const lists = columns.filter(({ meaning }) => meaning === "resources").map(({ index }) => index);
  const joined: Row[] = [];
  for (const [position, row] of rows.entries()) {
    const above = joined.at(-1);
    const isNext = row.at.line === (rows[position - 1]?.at.line ?? 0) + 1;
    const goesOn = isNext && row.cells.every((_, index) => lists.includes(index) || plainText(row, index) === "");
    const isDitto = (index: number) => lists.includes(index) && DITTO.test(plainText(row, index));
    if (above !== undefined && goesOn) {
      const cells = columns.map(({ index }) =>
        lists.includes(index)
          ? [above, row]
              .map((each) => plainText(each, index))
              .filter(Boolean)
              .join(";")
          : (above.cells[index] ?? ""),
      );
      joined.splice(-1, 1, { ...above, cells });
      notes.routine.add(
        row.at,
        "resources in a row of their own belong to the task above",
        quote(filledCells(row).join()),
      );
    } else if (above !== undefined && lists.some(isDitto))
      joined.push({ ...row, cells: row.cells.map((cell, index) => (isDitto(index) ? plainText(above, index) : cell)) });
    else joined.push(row);
  }
  return joined;
}
