// The work breakdown of one project's rows: by a column of parents, levels or WBS codes, or by how the rows look.
import { quote } from "../../../base/text.ts";
import { parentsByLevel } from "../../import/dated/outline/identity.ts";
import { fail } from "../../import/draft.ts";
import { isSummaryType } from "../cells/cell-words.ts";
import { byCode } from "../cells/outline-codes.ts";
import { type Finder, leadingNumberOf } from "../cells/references.ts";
import { plainText, type Row } from "../tables/table.ts";
import { isJiraExport } from "./task-durations.ts";
import type { RowLinks } from "./task-links.ts";
import type { TaskList } from "./task-list.ts";
import type { TaskTimes } from "./task-times.ts";

export interface OutlineContext {
  readonly list: TaskList;
  readonly times: TaskTimes;
  readonly links: RowLinks;
}

export function parentsOf(rows: readonly Row[], find: Finder, context: OutlineContext): Map<Row, Row> {
  const { list } = context;
  const isFilled = (role: "parent" | "level" | "wbs") => rows.some((row) => list.value(row, role));
  if (isFilled("parent"))
    return withoutPredecessors(
      new Map(rows.flatMap((row) => namedParentOf(row, find, context).map((parent) => [row, parent]))),
      context,
    );
  if (isFilled("level"))
    return parentsByLevel(
      rows.filter((row) => list.value(row, "level") || list.text(row, "id") || context.times.isTimed(row)),
      (row) => levelOf(list, row),
    );
  if (isFilled("wbs"))
    return withoutPredecessors(
      byCode(rows, (row) => list.text(row, "wbs")),
      context,
    );

  const indentOf = (row: Row) => Math.floor((row.cells[list.column("name")?.index ?? -1] ?? "").search(/\S|$/) / 2);
  // A row without a name heads nothing.
  const nameColumnOf = (row: Row) =>
    list.nameColumns.findIndex(({ index }, position, { length }) => plainText(row, index) || position === length - 1);
  const headings = headingsOf(rows, context);
  const guesses = [
    { by: "its id", parents: byCode(rows, (row) => list.text(row, "id")) },
    { by: "the number before its name", parents: byLeadingNumber(rows, context) },
    {
      by: "the grouping of the rows",
      parents: parentsByLevel(rows, ({ outlineLevel = 0 }) => outlineLevel),
      isSure: true,
    },
    { by: "the column of its name", parents: parentsByLevel(rows, nameColumnOf) },
    { by: "its type", parents: parentsByLevel(rows, (row) => (list.hasLabel(row, isSummaryType) ? 0 : 1)) },
    { by: "indentation", parents: parentsByLevel(rows, indentOf) },
    { by: "having nothing but a name", parents: parentsByLevel(rows, (row) => (headings.has(row) ? 0 : 1)) },
    { by: "its dates", parents: bySpan(rows, context) },
  ];
  const guess = guesses.find(({ parents, isSure }) => parents.size > 0 && (isSure || isPlausible(parents, context)));
  for (const row of new Set(guess?.parents.values()))
    list.notes.routine.add(row.at, `a row is taken for a summary by ${guess?.by}`, list.quotedName(row));
  return guess?.parents ?? new Map();
}

/** Some lists name a task's summary among its dependencies, to say that it belongs there. */
export function dropLinksToOwnSummary(parents: ReadonlyMap<Row, Row>, { list, times, links }: OutlineContext): void {
  for (const [row, parent] of parents) {
    const own = links.get(row) ?? [];
    const others = own.filter(({ source }) => source !== parent);
    if (others.length === own.length || !times.covers(parent, row)) continue;
    links.set(row, others);
    list.notes.routine.add(row.at, "a link from a task's own summary is left out", quote(list.nameOf(row)));
  }
}

function namedParentOf(row: Row, find: Finder, { list }: OutlineContext): Row[] {
  const text = list.value(row, "parent");
  const parent = text === "" ? undefined : find(text, row.at);
  if (parent !== undefined || text === "" || text === "0") return parent === undefined ? [] : [parent];
  // A Jira export is the result of a search, which may have left the parent out.
  if (!isJiraExport(list)) fail(row.at, `the parent ${quote(text)} names no task`);
  list.notes.routine.add(row.at, "a parent that is not in the export is left out", quote(text));
  return [];
}

/** A summary does no work of its own, is not shorter than its tasks, and is not their predecessor. */
function isPlausible(parents: ReadonlyMap<Row, Row>, { list, times, links }: OutlineContext): boolean {
  const { durations } = times;
  return [...parents].every(
    ([row, parent]) =>
      (!list.value(parent, "resources") || !times.isTimed(parent) || times.covers(parent, row)) &&
      (!times.dates.moment(parent, "finish") || !list.hasLabel(parent, isSummaryType) || times.covers(parent, row)) &&
      (durations.daysOf(parent) === 0 || durations.daysOf(parent) >= durations.daysOf(row)) &&
      (!links.get(row)?.some(({ source }) => source === parent) || times.covers(parent, row)) &&
      !links.get(parent)?.some(({ source }) => source === row),
  );
}

/** Rows with nothing but a name, except those that the rows under them follow: these are milestones. */
function headingsOf(rows: readonly Row[], { list, times, links }: OutlineContext): Set<Row> {
  // Among durations, a numbered row without one is more often a mistake than a heading.
  const isBare = (row: Row) =>
    !times.isTimed(row) &&
    !list.isFilled(row, ["predecessors", "successors", "resources", "resource"]) &&
    (!list.text(row, "id") || times.dates.has("finish"));
  const headings = new Set<Row>();
  let heading: Row | undefined;
  for (const row of rows) {
    if (isBare(row)) {
      heading = row;
      headings.add(row);
    } else if (heading !== undefined && links.get(row)?.some(({ source }) => source === heading))
      headings.delete(heading);
  }
  const [first] = rows;
  // If tasks come before the first such row, it is a task that lacks its times.
  return first !== undefined &&
    (headings.has(first) ||
      (list.text(first, "id") && !isBare(first) && [...headings].every((row) => !list.text(row, "id"))))
    ? headings
    : new Set();
}

/** A milestone 1.0 may come before the tasks 1.1 and 1.2, and a "parent" before its child. Neither is then a summary. */
function withoutPredecessors(parents: ReadonlyMap<Row, Row>, { links, times }: OutlineContext): Map<Row, Row> {
  const follows = ([row, parent]: readonly [Row, Row]) =>
    links.get(row)?.some(({ source, type }) => source === parent && type === "FS") && !times.covers(parent, row);
  const predecessors = new Set([...parents].filter(follows).map(([, parent]) => parent));
  return new Map([...parents].filter(([, parent]) => !predecessors.has(parent)));
}

/** Names like "2.4.1 Addresses". A heading without a number stands above them all. */
function byLeadingNumber(rows: readonly Row[], { list, times }: OutlineContext): Map<Row, Row> {
  const codeOf = (row: Row) => leadingNumberOf(list.nameOf(row));
  if (2 * rows.filter((row) => codeOf(row).includes(".")).length < rows.length) return new Map();
  const parents = byCode(rows.filter(codeOf), codeOf);
  let heading: Row | undefined;
  for (const row of rows) {
    if (codeOf(row) === "" && !times.isTimed(row)) heading = row;
    else if (heading !== undefined && !parents.has(row)) parents.set(row, heading);
  }
  return parents;
}

/** Several phases, each of which starts with the first of the rows below it and finishes with the last. */
function bySpan(rows: readonly Row[], { list, times }: OutlineContext): Map<Row, Row> {
  const phases: Row[][] = [];
  for (const row of rows) {
    const [phase] = phases.at(-1) ?? [];
    if (phase !== undefined && times.covers(phase, row)) phases.at(-1)?.push(row);
    else phases.push([row]);
  }
  const sharedEnds = phases.map(([phase, ...tasks]) =>
    phase === undefined ||
    tasks.length < 2 ||
    list.isFilled(phase, ["resources", "resource"]) ||
    tasks.every((row) => times.covers(row, phase))
      ? 0
      : (["start", "finish"] as const).filter((end) =>
          tasks.some((row) => times.dates.moment(row, end) === times.dates.moment(phase, end)),
        ).length,
  );
  // A typed phase may be a day off at one end.
  if (sharedEnds.includes(0) || sharedEnds.filter((count) => count === 2).length < 2) return new Map();
  return new Map(phases.flatMap(([phase, ...tasks]) => (phase ? tasks.map((row) => [row, phase] as const) : [])));
}

export function levelOf(list: TaskList, row: Row): number {
  const text = list.text(row, "level");
  const level = text === "" ? NaN : Number(text.normalize("NFKC").replace(",", "."));
  return Number.isInteger(level) ? level : fail(row.at, `the outline level must be a whole number, not ${quote(text)}`);
}
