// The header of a task list, which may have two rows, and the rows below it.

import { keyOf } from "../../import/dated/plan.ts";
import { wordOf } from "../../import/dated/spans/span-text.ts";
import type { Place } from "../../import/draft.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { canBeDate, isData } from "../columns/cell-kinds.ts";
import type { Heading } from "../columns/column.ts";
import { clearlySuggests, headerWordsOf } from "../columns/header-words.ts";
import { isUnrelated } from "../columns/other-words.ts";
import { namedUnitOf } from "../dates/date-text.ts";
import { filledCells, plainTexts, type Row, type Table } from "../tables/table.ts";
import { HEADER_ROWS, headerRowOf } from "./header-row.ts";
import { splitAtNextHeader } from "./later-headers.ts";
import { totalsAmong } from "./totals.ts";

export interface Header {
  /** Of its last row. Line 0 if the table has no header. */
  readonly at: Place;
  readonly headings: readonly Heading[];
  /** The rows above it, such as a title. */
  readonly above: readonly Row[];
  /** The rows below it, without repeats of the header and rows of totals. */
  readonly rows: readonly Row[];
  readonly totals: readonly Row[];
  /** A different table further down, from its header on. */
  readonly beyond: readonly Row[];
}

/** What a second header row gives below the name of a column. */
const UNIT = /^([^\p{L}\p{N}]+|[([].*[)\]]|n\/a|nos?\.?|pcs|units?|persons?|eur|usd|gbp)$/iu;

/** Where a message about the whole table points. */
export const placeOf = ({ at }: Header): Place => ({ ...at, line: Math.max(1, at.line) });

export function findHeader(table: Table, options: PlanOptions): Header {
  const { rows } = table;
  const best = headerRowOf(rows, options);
  if (best === undefined) {
    const first = rows.findIndex((row) => filledCells(row).length > 1);
    const width = Math.max(0, ...rows.slice(0, HEADER_ROWS).map(({ cells }) => cells.length));
    return headerOf(table, Math.max(0, first) - 1, headingsOf([], Array(width).fill("")), false);
  }
  const [above = [], own = [], below = []] = [rows[best - 1], rows[best], rows[best + 1]].map(
    (row) => row && plainTexts(row),
  );
  if (continuesHeader(own, below)) return headerOf(table, best + 1, headingsOf(own, below));
  const isGrouped =
    above.filter(Boolean).length > 1 ||
    above.some((text) => headerWordsOf(text).isKnown || isUnrelated([wordOf(text)]));
  const isAdjacent =
    rows[best - 1]?.at.line === (rows[best]?.at.line ?? 0) - 1 && !above.some((text) => text.endsWith(":"));
  return headerOf(
    table,
    best,
    withSpilledLinks(headingsOf(isGrouped && isAdjacent ? above : [], own), rows.slice(best + 1)),
  );
}

/** Predecessors at the end of a row may take a cell each, beyond the header. */
function withSpilledLinks(headings: readonly Heading[], rows: readonly Row[]): readonly Heading[] {
  if (headings.at(-1)?.hints[0]?.role !== "predecessors") return headings;
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex((cell) => cell.trim()) + 1), 0);
  return Array.from(
    { length: Math.max(width, headings.length) },
    (_, index) => headings[index] ?? { ...headerWordsOf(""), index, title: "", isBeyond: true },
  );
}

/** `last` is the position of the header's last row. */
export function headerOf({ at, rows }: Table, last: number, headings: readonly Heading[], exists = true): Header {
  const own = exists ? rows[last] : undefined;
  const repeats = ({ cells }: Row) => own?.cells.every((cell, index) => keyOf(cell) === keyOf(cells[index] ?? ""));
  const all = rows.slice(last + 1).filter((row) => !repeats(row));
  const { own: below, beyond } = splitAtNextHeader(all, headings);
  const totals = totalsAmong(below, headings);
  return {
    at: own?.at ?? { ...at, line: 0 },
    headings,
    above: rows.slice(0, exists ? last : last + 1),
    rows: below.filter((row) => !totals.has(row)),
    totals: [...totals],
    beyond,
  };
}

/** A second header row has no data under a known header. Under the id and the name, it has only words for those. */
function continuesHeader(upper: readonly string[], lower: readonly string[]): boolean {
  const hints = upper.map((text) => headerWordsOf(text).hints.filter(({ isWeak }) => !isWeak));
  const isKey = (column: number) => hints[column]?.some(({ role }) => ["id", "name", "wbs", "project"].includes(role));
  const fits = lower.every((text, column) => {
    if (text === "" || text === upper[column]) return true;
    if (isKey(column))
      return headerWordsOf(text).hints.some(({ role }) => hints[column]?.some((hint) => hint.role === role));
    return (
      !isData(text) ||
      (column > 0 &&
        !hints[column]?.length &&
        lower.every((each, at) => !isKey(at) || each === "" || each === upper[at]))
    );
  });
  const looksLikeHeader = (text: string) =>
    headerWordsOf(text).isKnown ||
    /^\(.*\)$/.test(text) ||
    (lower.filter(Boolean).length > 4 && namedUnitOf(text).length > 0);
  const hasKey = upper.some((_, column) => isKey(column));
  return (
    fits &&
    lower.some(Boolean) &&
    (hasKey
      ? lower.filter(Boolean).length > 1 || lower.some(looksLikeHeader)
      : !lower.some(isData) && lower.some(looksLikeHeader))
  );
}

/** A header in the upper row also stands over the columns to its right that have none there, as a merged cell does. */
function headingsOf(upper: readonly string[], lower: readonly string[]): Heading[] {
  let group = "";
  return Array.from({ length: Math.max(lower.length, upper.findLastIndex(Boolean) + 1) }, (_, index): Heading => {
    const [above = "", below = ""] = [upper[index], lower[index]];
    group = above || group;
    // Under the dates of a painted chart stand the letters of the weekdays.
    const title = canBeDate(above) && !headerWordsOf(below).isKnown && below.length <= 3 ? above : below || above;
    const [own, joined, outer] = [headerWordsOf(title), headerWordsOf(`${group} ${below}`), headerWordsOf(above)];
    if (below !== "" && group !== "" && group !== below) {
      // "Actual" over "Start" is another role. "Duration" over "(days)" gives the unit.
      const isSameRole = joined.hints[0]?.role === own.hints[0]?.role;
      if (
        joined.isKnown &&
        (above !== "" || own.isKnown) &&
        !(isSameRole && own.hints[0]?.isWeak === false && !/baseline/i.test(group))
      )
        return { ...joined, index, title: isSameRole || !own.isKnown ? title : `${group} ${below}` };
      if (above !== "" && !own.isKnown && UNIT.test(below))
        return { ...outer, unit: own.unit ?? outer.unit, index, title: above };
      const isResource = clearlySuggests(headerWordsOf(group), "resources");
      if (!own.isKnown && isResource && !below.startsWith("(")) return { ...own, index, title, resource: title };
      if (!own.isKnown && outer.isKnown && !isData(below))
        return { ...outer, unit: own.unit ?? outer.unit, index, title: above };
    }
    const [, resource] = /^(?:res?sources?|recurso)\s*[:_]\s*(\S.*)$/is.exec(title) ?? [];
    return resource === undefined || own.isKnown
      ? { ...own, index, title }
      : { ...headerWordsOf(resource), hints: [], index, title, resource };
  });
}
