// In a CSV file, a separator in a cell without quotes moves the rest of its row to the right.
import { counted, quote } from "../../../base/text.ts";
import { fail } from "../../import/draft.ts";
import { isDate, isText } from "../columns/cell-kinds.ts";
import { type Column, columnWith } from "../columns/column.ts";
import { plainText, type Row, type Table } from "./table.ts";

export function requireAligned({ delimiter }: Table, columns: readonly Column[], rows: readonly Row[]): void {
  if (delimiter === undefined) return;
  const remedy = `a cell with ${delimiter === "\t" ? "a tab" : quote(delimiter)} in it needs double quotes around it`;
  const links = columnWith(columns, "predecessors");
  const next = links && columns[links.index + 1];
  if (links !== undefined && !["successors", "predecessors", "parent", "id", "name"].includes(next?.meaning ?? "")) {
    const ids = new Set(columnWith(columns, "id")?.cells.filter((id) => /\p{L}/u.test(id)));
    for (const row of rows) {
      const [own, spilled] = [plainText(row, links.index), plainText(row, links.index + 1)];
      if (ids.has(own) && ids.has(spilled))
        fail(
          row.at,
          `the predecessors ${quote(own + delimiter + spilled)} have shifted the columns of this row: ${remedy}`,
        );
    }
  }
  const width = columns.length;
  const lengths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  // Some programs end every row with a separator.
  const usual = Math.max(width, lengths[(lengths.length - 1) >> 1] ?? 0);
  const odd = rows.find(
    (row) =>
      (row.cells.length > usual || row.cells.slice(width).some((cell) => cell.trim())) &&
      !endsInSentence(row, columns) &&
      !hasDatesInPlace(row, columns),
  );
  if (odd !== undefined)
    fail(odd.at, `this row has ${counted(odd.cells.length, "cell")}, and the header has ${width}: ${remedy}`);
}

/** The commas of a remark in the last column, which is not read, shift nothing. They show by the space after them. */
function endsInSentence({ cells }: Row, columns: readonly Column[]): boolean {
  const last = columns.length - 1;
  const continues = (index: number) =>
    /^ \S/.test(cells[index] ?? "") || (/\d$/.test(cells[index - 1] ?? "") && /^\d{3} \p{L}/u.test(cells[index] ?? ""));
  const isShortCode = (index: number) => /^[\p{L}-]*\d+$|^\p{Lu}$/u.test(cells[index]?.trim() ?? "");
  return (
    (columns[last]?.meaning ?? "ignore") === "ignore" &&
    isText(cells[last] ?? "") &&
    cells.every((_, index) => continues(index) === index > last) &&
    !columns.some(({ meaning, index }) => meaning === "predecessors" && isShortCode(index) && isShortCode(index + 1))
  );
}

/** Dates in their own columns show that nothing before them has moved. After them, nothing may be needed. */
function hasDatesInPlace(row: Row, columns: readonly Column[]): boolean {
  const needed = columns.filter(({ meaning = "ignore" }) => meaning !== "ignore" && meaning !== "status");
  const [start, finish] = needed.slice(-2);
  return (
    start?.meaning === "start" &&
    finish?.meaning === "finish" &&
    (columns.at(-1)?.meaning ?? "ignore") === "ignore" &&
    [start, finish].every(({ index }) => isDate(plainText(row, index)))
  );
}
