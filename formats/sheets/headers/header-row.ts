// Finds the header row: the one with the most known words, and with text above columns of dates and numbers.

import { timeUnitOf, wordOf } from "../../import/dated/spans/span-text.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import { rangeIn } from "../cells/range-text.ts";
import { canBeDate, isData, isMark, isNumber } from "../columns/cell-kinds.ts";
import { headerWordsOf } from "../columns/header-words.ts";
import { namedUnitOf, periodOf } from "../dates/date-text.ts";
import { plainText, type Row } from "../tables/table.ts";

/** The header is among so many rows from the top. */
export const HEADER_ROWS = 50;
/** So many rows below a header show what its columns hold. */
const SAMPLE_ROWS = 12;
const SAMPLE_COLUMNS = 60;
/** A known word counts for this much, and text above a column of data for 1. */
const WORD_SCORE = 3;

interface Cell {
  readonly text: string;
  readonly kind: "empty" | "text" | "data";
}

/** Whether Entente or the user knows this header. */
export function isKnownHeader(title: string, { columns = {} }: PlanOptions): boolean {
  const isGiven = Object.values(columns).some((titles) => titles.some((each) => wordOf(each) === wordOf(title)));
  return title.trim() !== "" && (isGiven || headerWordsOf(title).isKnown);
}

/** Its position among the rows. Undefined if the table has none. */
export function headerRowOf(rows: readonly Row[], options: PlanOptions): number | undefined {
  const top = rows.slice(0, HEADER_ROWS + SAMPLE_ROWS).map((row) =>
    row.cells.slice(0, SAMPLE_COLUMNS).map((_, index): Cell => {
      const text = plainText(row, index);
      return { text, kind: isPlaceholder(text) ? "empty" : isData(text) || isWhen(text) ? "data" : "text" };
    }),
  );
  const scores = top
    .slice(0, HEADER_ROWS)
    .map((cells, row) => scoreOf(cells, top.slice(row + 1, row + 1 + SAMPLE_ROWS), options));
  // A row of tasks can look a little like a header, but then the rows above it are tasks too.
  const firstTask = top.findIndex(
    (cells, row) =>
      count(cells, "data") > 1 && count(cells, "text") > 0 && (scores[row] ?? 0) <= 0 && !countsPeriods(cells),
  );
  const eligible = scores.map((score, row) =>
    firstTask >= 0 && row > firstTask && score < 2 * WORD_SCORE ? 0 : score,
  );
  const best = Math.max(...eligible);
  return best < 1 ? undefined : eligible.indexOf(best);
}

const isWhen = (text: string) =>
  /\d/.test(text) && (rangeIn(text) !== undefined || (!/^[a-z]\d/i.test(text) && periodOf(text)?.unit !== undefined));

/** A row above a painted chart, like "Week, 1, 2, 3". */
function countsPeriods(cells: readonly Cell[]): boolean {
  const [label, ...numbers] = cells.filter(({ kind }) => kind !== "empty");
  return timeUnitOf(label?.text ?? "") !== undefined && numbers.every(({ text }, index) => Number(text) === index + 1);
}

const count = (cells: readonly (Cell | undefined)[], kind: Cell["kind"]) =>
  cells.filter((cell) => cell?.kind === kind).length;

function scoreOf(cells: readonly Cell[], below: readonly (readonly Cell[])[], options: PlanOptions): number {
  const columnAt = (index: number) => below.map((row) => row[index]);
  // "Start date:" is a label with its value beside it.
  const known = cells.map(({ text }) => !text.endsWith(":") && isKnownHeader(text, options));
  const words = new Set(cells.filter((_, index) => known[index]).map(({ text }) => wordOf(text))).size;
  const contrasts = cells.filter(
    ({ kind }, index) => kind === "text" && count(columnAt(index), "data") > count(columnAt(index), "text"),
  ).length;
  // The names of months and weekdays are looked up last, as loading them takes time.
  const isPeriod = ({ text }: Cell, index: number) =>
    !known[index] &&
    columnAt(index).every((cell) => isMark(cell?.text ?? "")) &&
    (canBeDate(text) ||
      periodOf(text)?.unit !== undefined ||
      [-1, 1].some((step) => Number(cells[index + step]?.text || NaN) === Number(text) + step) ||
      namedUnitOf(text).length > 0);
  const periods = cells.filter(isPeriod);
  const hasChart = (words > 0 ? periods : periods.filter(({ text }) => !isNumber(text))).length >= 3;
  const filled = cells.length - count(cells, "empty");
  if (filled < 2 || (words < 2 && contrasts === 0 && !hasChart)) return 0;
  // To the right of the known words, the dates of a painted chart may follow.
  const data = count(
    cells.slice(0, words > 0 || hasChart ? known.lastIndexOf(true) + (hasChart ? 1 : 2) : undefined),
    "data",
  );
  return WORD_SCORE * words + contrasts + Number(hasChart) - (words > 1 ? 1 : 2) * data + filled / 100;
}
