// Finds the columns whose cells name other rows, and the column by which they name them.

import { InputError } from "../../../base/errors.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { mayBeOne, wordingOf } from "../../import/identity/spelling.ts";
import { LinkReader } from "../cells/link-cells.ts";
import { looseKeyOf } from "../cells/references.ts";
import { type RowDates, rowDatesOf, SAMPLE_ROWS } from "./by-dates.ts";
import { isCode, isDate, isNumber, isPhrase, isText } from "./cell-kinds.ts";
import type { Meaning } from "./column.ts";
import { type Column, filledWith } from "./column.ts";
import type { Question } from "./question.ts";

interface References {
  readonly column: Column;
  /** Undefined if they count rows. */
  readonly key: Column | undefined;
  /** Rows by their position. */
  readonly pairs: readonly { readonly row: number; readonly target: number; readonly isTyped: boolean }[];
  /** Of the filled cells, the share that name other rows. */
  readonly share: number;
}

const SAMPLE_LINKS = 5_000;
const NOWHERE = { file: "", line: 0 };
const isLinkRole = (meaning: Meaning | undefined) => meaning === "predecessors" || meaning === "successors";

function referencesOf(column: Column, key: Column | undefined): References {
  const rows = new Map(
    key?.cells.map((text, row) => [looseKeyOf(text), row]) ?? column.cells.map((_, row) => [String(row + 1), row]),
  );
  rows.delete("");
  const find = (reference: string) => rows.get(looseKeyOf(reference));
  const pairs: References["pairs"][number][] = [];
  const reader = new LinkReader<number>({ usual: "days", commasAreDecimal: false });
  let [good, bad] = [0, 0];
  for (const [row, text] of column.cells.slice(0, SAMPLE_ROWS).entries()) {
    if (bad > good + 5 || reader.spanned > SAMPLE_LINKS) break;
    try {
      const links = reader.linksIn(text, NOWHERE, find);
      if (links.some(({ target }) => target === row)) bad++;
      else if (links.length > 0) good++;
      for (const { target, type, lag } of links) pairs.push({ row, target, isTyped: (type ?? lag) !== undefined });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      bad++;
    }
  }
  return { column, key, pairs, share: good / Math.max(1, good + bad) };
}

const isSpareId = (column: Column) => column.meaning === "ignore" && !column.source && column.suggests("id");

/** Its references to the key column that most of its cells name. */
function bestReferencesOf(column: Column, columns: readonly Column[]): References {
  const canBeKey = (key: Column) =>
    key.meaning === undefined
      ? key.isOpen &&
        (key.blanks === 0 || (isLinkRole(column.meaning) && key.blanks < key.values.length && !key.some(isNumber))) &&
        // A task may have a row for each of its predecessors.
        key.distinct >= (key.index === 0 && !key.all(isNumber) ? 0.7 : 1) * key.values.length &&
        !key.mostly(isDate) &&
        (isSequence(key) || !key.all(isNumber) || !filledWith(columns, "id"))
      : ["id", "name", "wbs"].includes(key.meaning) || (isSpareId(key) && !key.some(isNumber));
  const keys = columns.filter((key) => key !== column && canBeKey(key));
  // Numbers that happen to be unique, such as durations, come after the row numbers.
  const isLikely = (key: Column) => key.meaning !== undefined || isSequence(key) || !key.all(isNumber);
  return [
    ...keys.filter(isLikely),
    ...(filledWith(columns, "id") ? [] : [undefined]),
    ...keys.filter((key) => !isLikely(key)),
  ]
    .map((key) => referencesOf(column, key))
    .reduce((best, each) => (each.share > best.share ? each : best), { column, key: undefined, pairs: [], share: 0 });
}

/** Whole numbers that rise by one step. */
export function isSequence({ values }: Column): boolean {
  const step = Number(values[1]) - Number(values[0]);
  return (
    (step === 1 || (step > 1 && values.length > 3)) &&
    values.every((text, row) => /^\d+$/.test(text) && Number(text) === Number(values[0]) + row * step)
  );
}

export function assignLinks(columns: readonly Column[]): Question[] {
  const [dates] = rowDatesOf(filledWith(columns, "start"), filledWith(columns, "finish")).slice(-1);
  const headed = columns.filter(({ meaning, isEmpty }) => isLinkRole(meaning) && !isEmpty);
  const questions: Question[] = [];
  for (const column of headed) {
    const references = bestReferencesOf(column, columns);
    // "Dependencies" may head remarks, such as "Permit granted".
    if (references.pairs.length === 0 && column.source === "header" && column.mostly(isPhrase)) {
      column.ignore("its cells name no tasks");
      column.isDoubtful = true;
      if (mentionsTasks(column, columns))
        questions.push({ column, choices: ["ignore", column.heading.hints[0]?.role ?? "predecessors"] });
    } else if (references.share > 0.5) {
      takeKey(references, columns);
      assignFurtherLinks(references, columns);
    }
  }
  if (headed.length > 0) return questions;
  // "Needs" may head links too.
  const needs = columns.find(
    (column) => column.meaning === "resources" && column.source === "header" && namesRowsAbove(column, columns),
  );
  if (needs) return [{ column: needs, choices: ["predecessors", "resources"] }];
  return columns.flatMap((column) => {
    const hint = column.heading.hints.find(({ role }) => isLinkRole(role))?.role;
    const canBeLinks =
      hint !== undefined || (!column.namesResource && (column.heading.hints.length === 0 || isVaguelyHeaded(column)));
    if (!column.mayMatter || !canBeLinks || column.heading.resource !== undefined || column.mostly(isDate)) return [];
    const references = bestReferencesOf(column, columns);
    // In any network, some task has no predecessor, and some task no successor.
    const hasOpenEnd = new Set(references.pairs.map(({ row }) => row)).size < column.cells.length;
    if (references.share < 0.65 || !hasOpenEnd) return [];
    const role = hint ?? roleOf(references, dates, filledWith(columns, "duration"));
    if (role === undefined) return [];
    if (role === "unclear") return { column, choices: ["predecessors", "successors", "parent", "ignore"] };
    if (hint) column.take(role, "header", "its header, confirmed by its cells");
    else column.take(role, "cells", `cells that name other rows${dates ? ", in the order of their dates" : ""}`);
    takeKey(references, columns);
    return [];
  });
}

function namesRowsAbove(column: Column, columns: readonly Column[]): boolean {
  if (column.cells[0] !== "") return false;
  const { share, pairs, key } = bestReferencesOf(column, columns);
  return key !== undefined && share === 1 && pairs.every(({ row, target }) => target < row);
}

/** As in "Once the walls are up". */
function mentionsTasks({ cells }: Column, columns: readonly Column[]): boolean {
  const names = filledWith(columns, "name")?.cells.slice(0, SAMPLE_ROWS).map(wordingOf) ?? [];
  return cells
    .slice(0, SAMPLE_ROWS)
    .map(wordingOf)
    .some((text, row) => names.some((name, other) => other !== row && mayBeOne(name, text)));
}

/** "Work that comes before" has a word for names, which says little about cells that are no numbers. */
const isVaguelyHeaded = (column: Column) => !column.heading.isKnown && !column.all(isNumber);

/** For the `unread` columns that name other rows, but too seldom or too vaguely to be read as links. */
export function linkQuestions(unread: readonly Column[], columns: readonly Column[]): Question[] {
  const [dates] = rowDatesOf(filledWith(columns, "start"), filledWith(columns, "finish")).slice(-1);
  const read = columns.filter(({ meaning, isEmpty }) => (isLinkRole(meaning) || meaning === "parent") && !isEmpty);
  const pairOf = ({ row, target }: References["pairs"][number]) => [row, target].sort().join();
  const known = new Set(read.flatMap((column) => bestReferencesOf(column, columns).pairs.map(pairOf)));
  const mayBeLinks = (column: Column) => {
    const isHinted = column.suggests("predecessors", "successors");
    if (column.mostly(isDate) || (!isHinted && (column.heading.isKnown || column.namesResource))) return false;
    const references = bestReferencesOf(column, columns);
    const { pairs, share } = references;
    if (pairs.every((pair) => known.has(pairOf(pair)))) return false;
    if (isHinted) return true;
    if (!column.all(isNumber))
      return share >= 0.3 && roleOf(references, dates, filledWith(columns, "duration")) !== "parent";
    // Small numbers name rows by chance, but seldom only rows above that begin earlier.
    const isBefore = ({ row, target }: References["pairs"][number]) =>
      target < row && (dates?.get(target)?.[0] ?? 0) < (dates?.get(row)?.[0] ?? Infinity);
    const isOpenEnded = column.mayMatter || column.cells[0] === "";
    return read.length === 0 && isOpenEnded && share === 1 && pairs.every(isBefore) && !column.heading.unit;
  };
  return unread
    .filter(mayBeLinks)
    .map((column) => ({ column, choices: ["predecessors", "successors", "parent", "ignore"] }));
}

/** Columns without a header that go on with the list of links beside them. */
function assignFurtherLinks({ column, key }: References, columns: readonly Column[]): void {
  const next = columns[column.index + 1];
  if (next === undefined || !next.isOpen || next.heading.title !== "" || column.meaning === undefined) return;
  const further = referencesOf(next, key);
  // A row with a comma too many has another kind of value among its links.
  const isShifted = key === undefined || (key.all(isNumber) && next.heading.isBeyond && next.values.length < 2);
  if (further.share < 1 || isShifted || next.cells.some((text, row) => text !== "" && column.cells[row] === "")) return;
  next.take(column.meaning, "cells", "more links, in cells of their own");
  assignFurtherLinks(further, columns);
}

/** Which way the references point. Undefined if they may be numbers that mean something else. */
function roleOf({ column, pairs }: References, dates: RowDates | undefined, duration: Column | undefined) {
  const isList = pairs.some(({ isTyped }) => isTyped) || new Set(pairs.map(({ row }) => row)).size < pairs.length;
  const plain = pairs.filter(({ isTyped }) => !isTyped);
  const dated = plain.flatMap(({ row, target }) => {
    const [own, other] = [dates?.get(row), dates?.get(target)];
    return own && other ? { own, other } : [];
  });
  const hold = (test: (each: (typeof dated)[number]) => boolean) =>
    dated.length > 0 && dated.filter(test).length >= 0.8 * dated.length;
  const isNumbers = column.all(isNumber) && !isList;
  const isChain =
    new Set(pairs.map(({ target }) => target)).size >= 3 &&
    2 * pairs.filter(({ row, target }) => Math.abs(row - target) <= 2).length >= pairs.length;
  if (isNumbers && !isChain) return undefined;
  if (hold(({ own, other }) => own[0] >= other[1] && own[1] > other[1])) return "predecessors";
  if (hold(({ own, other }) => other[0] >= own[1] && other[1] > own[1])) return "successors";
  if (!isList && hold(({ own, other }) => own[0] >= other[0] && own[1] < other[1] + DAY_MINUTES)) return "unclear";
  if (isNumbers && (dated.length > 0 || pairs.some(({ row, target }) => target > row))) return undefined;
  if (!isList && duration !== undefined && pairs.every(({ target }) => duration.cells[target] === "")) return "parent";
  // Lists are written in the order of the work. Without more evidence, a row above may as well be the parent.
  if (pairs.every(({ row, target }) => target < row) && (isList || !isOutline(pairs))) return "predecessors";
  return "unclear";
}

/** Whether the references could be those of tasks to their summaries, in a list that has each summary above its tasks. */
function isOutline(pairs: References["pairs"]): boolean {
  const parents = new Map(pairs.map(({ row, target }) => [row, target]));
  const lineageOf = (row: number | undefined): number[] =>
    row === undefined ? [] : [row, ...lineageOf(parents.get(row))];
  // A plain chain of three or more rows is more likely one of links.
  return (
    pairs.every(({ row, target }) => lineageOf(row - 1).includes(target) && lineageOf(row).length <= 3) &&
    new Set(parents.values()).size < parents.size
  );
}

function takeKey({ key, column }: References, columns: readonly Column[]): void {
  if (key === undefined || (key.meaning !== undefined && !isSpareId(key))) return;
  const isName = key.mostly((text) => isText(text) && !/^\p{Lu}{1,2}$|^\S*\d\S*$/u.test(text));
  const reason = `the cells of "${column.label}" name these`;
  if (isName && !filledWith(columns, "name")) key.take("name", "cells", reason);
  else if (!filledWith(columns, "id") && (isName || key.all(isCode))) key.take("id", "cells", reason);
  else if (!key.all(isNumber)) {
    key.ignore(reason);
    key.isKey = true;
  }
}
