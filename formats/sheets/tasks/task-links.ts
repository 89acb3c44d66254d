// The links of a task list: from its columns of predecessors and successors, and from a table of links.

import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import type { PlanLink, Span } from "../../import/dated/plan.ts";
import type { TimeUnit } from "../../import/dated/spans/span-text.ts";
import { fail, type Place } from "../../import/draft.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import { LinkReader, lagOf, linkTypeOf } from "../cells/link-cells.ts";
import type { Finder } from "../cells/references.ts";
import { predecessorsInStart } from "../columns/cell-kinds.ts";
import type { HeaderWords } from "../columns/header-words.ts";
import { daysIn } from "../dates/day-count.ts";
import type { ListedLink } from "../tables/related-tables.ts";
import { cellOf, type Row } from "../tables/table.ts";
import { isJiraExport, type TaskDurations } from "./task-durations.ts";
import type { TaskList } from "./task-list.ts";

export interface RowLink extends Omit<PlanLink, "predecessor"> {
  readonly source: Row;
}

/** By successor. */
export type RowLinks = Map<Row, readonly RowLink[]>;

/** `finderFor` gives what the references in one row mean, or without a row, those in another table. */
export function linksOf(
  list: TaskList,
  listed: readonly ListedLink[],
  finderFor: (row?: Row) => Finder,
  durations: TaskDurations,
): RowLinks {
  const links = new Map<Row, RowLink[]>(list.rows.map((row) => [row, []]));
  const usual = durations.unit;
  // A lead that is longer than the predecessor would let the task start before it, which nobody means.
  const canLead = (row: Row, lead: number) => {
    const length = durations.peek(row);
    return length === undefined || daysIn(lagOf(String(lead), usual)) <= daysIn(length);
  };
  const reader = new LinkReader({ usual, commasAreDecimal: list.table.delimiter === ";", canLead });
  const isExcerpt = isJiraExport(list);
  // Primavera has the same links in two columns, of which one adds the types and the lags.
  const writtenIn = (row: Row, wanted: "predecessors" | "successors") => {
    const all = cellsIn(row, wanted);
    const detailed = new Set(all.flatMap(({ target, type, lag }) => ((type ?? lag) === undefined ? [] : target)));
    return all.filter(({ target, type, lag }) => (type ?? lag) !== undefined || !detailed.has(target));
  };
  const cellsIn = (row: Row, wanted: "predecessors" | "successors") =>
    list.columns.flatMap(({ meaning, index }) => {
      const isStart = meaning === "start" && wanted === "predecessors";
      const cell =
        meaning === wanted ? cellOf(row, index) : isStart ? (predecessorsInStart(cellOf(row, index)) ?? "") : "";
      if (cell === "") return [];
      const find = (text: string) => finderFor(row)(text, row.at);
      if (!isExcerpt || !/^\w+-\d+$/.test(cell) || find(cell)) return reader.linksIn(cell, row.at, find);
      list.notes.add(row.at, "a link with an issue that is not in the export is left out", quote(cell));
      return [];
    });
  for (const { at, predecessor, successor, type, lag, unit, maxLag, maxLagHeader } of listed) {
    const [source, row] = [predecessor, successor].map((text) => finderFor()(text, at));
    if (source !== undefined && row !== undefined)
      links.get(row)?.push({
        source,
        type: typeIn(type, at),
        lag: lagIn(lag, unit ?? usual, at),
        maxLag: maxLagIn(maxLag, maxLagHeader, unit ?? usual, at),
      });
    else
      list.notes.add(
        at,
        "a link with a task that is not in the task list is left out",
        `${quote(predecessor)} to ${quote(successor)}`,
      );
  }
  for (const row of list.rows) {
    const rowType = typeIn(list.value(row, "linkType"), row.at);
    const rowLag = lagIn(list.value(row, "lag"), list.column("lag")?.heading.unit ?? usual, row.at);
    const known = new Set(links.get(row)?.map(({ source }) => source));
    for (const { target, type = rowType, lag = rowLag } of writtenIn(row, "predecessors"))
      if (!known.has(target)) links.get(row)?.push({ source: target, type, lag });
  }
  const sources = new Map<Row, Set<Row>>();
  for (const row of list.rows) {
    for (const { target, type = "FS", lag = {} } of writtenIn(row, "successors")) {
      const known = cached(sources, target, () => new Set(links.get(target)?.map(({ source }) => source)));
      if (!known.has(row)) links.get(target)?.push({ source: row, type, lag });
    }
  }
  for (const row of list.has("maxLag") ? list.rows : []) addMaxLags(list, row, links, usual);
  return links;
}

/** A row's maximum lag holds for each link into it; or for each link from it, in a list that gives only successors. */
function addMaxLags(list: TaskList, row: Row, links: Map<Row, RowLink[]>, usual: TimeUnit): void {
  const cell = list.value(row, "maxLag");
  if (cell === "") return;
  const isForward = list.has("successors") && !list.has("predecessors");
  const places = (isForward ? [...links.values()] : [links.get(row) ?? []]).flatMap((into) =>
    into.flatMap((link, index) => (isForward && link.source !== row ? [] : { into, index, link })),
  );
  const texts = cell.split(/;|,\s+|(?<=\D),/).map((text) => text.trim());
  const subject = `${list.quotedName(row)} has the maximum lag ${quote(cell)}`;
  if (places.length === 0) fail(row.at, `${subject}, but no ${isForward ? "successor" : "predecessor"}`);
  if (texts.length > 1 && (texts.length !== places.length || isForward))
    fail(row.at, `${subject}; give one for all its links, or one for each of its predecessors, like "1d; -; 3d"`);
  for (const [position, { into, index, link }] of places.entries()) {
    const text = texts[texts.length > 1 ? position : 0] ?? "";
    into[index] = { ...link, maxLag: maxLagIn(text, list.column("maxLag")?.heading, usual, row.at) ?? link.maxLag };
  }
}

function maxLagIn(text: string, header: HeaderWords | undefined, usual: TimeUnit, at: Place): Span | undefined {
  if (isPlaceholder(text)) return undefined;
  const lag = lagOf(text, header?.unit ?? usual);
  if (lag === undefined || "share" in lag) return fail(at, `${quote(text)} is not a maximum lag like 2d, 4h or 3ed`);
  return header?.isElapsed ? { ...lag, elapsed: true } : lag;
}

function typeIn(text: string, at: Place): PlanLink["type"] {
  return text === ""
    ? "FS"
    : (linkTypeOf(text) ?? fail(at, `${quote(text)} is not a type of link; these are FS, SS, FF and SF`));
}

function lagIn(text: string, unit: TimeUnit, at: Place): PlanLink["lag"] {
  return text === "" ? {} : (lagOf(text, unit) ?? fail(at, `${quote(text)} is not a lag like 2d or -4h`));
}
