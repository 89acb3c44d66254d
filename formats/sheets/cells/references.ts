// What a link or a parent refers to: an id, a row number where there are no ids, a WBS code or a name.

import { groupBy } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import { quote } from "../../../base/text.ts";
import { keyOf } from "../../import/dated/plan.ts";
import { fail, type Place } from "../../import/draft.ts";
import { plainText, type Row } from "../tables/table.ts";
import type { TaskList } from "../tasks/task-list.ts";

export type Finder = (reference: string, at: Place) => Row | undefined;

/** 7, 007 and 7.0 are one number. */
export const looseKeyOf = (text: string): string => keyOf(text).replace(/^#?0*(\d+)(\.0+)?$/, "$1");

/** The 2.4 of "2.4 Addresses". Empty if the name has none. */
export const leadingNumberOf = (name: string): string => /^(\d+(?:\.\d+)*)[.):]?\s/.exec(name)?.[1] ?? "";

/** `isBefore` tells whether the first row's dates allow it to be a predecessor of the second. */
export function idsOf(list: TaskList, isBefore: (first: Row, second: Row) => boolean): Map<Row, string> {
  const written = list.values("predecessors", "successors", "parent");
  const codes = new Set(list.values("wbs"));
  // Row numbers would soon run past the codes of the top level.
  const areCodes =
    written.length > (list.has("parent") ? 0 : 1) &&
    written.flatMap((text) => text.split(/[,; ]+/)).every((text) => codes.has(text));
  const mayBeRows = !list.has("parent") && !list.has("id") && !written.some((text) => text.includes("."));
  if (areCodes && mayBeRows && list.values("wbs").some((code, row) => code !== String(row + 1)))
    list.notes.add(
      list.at,
      "there is no column of ids, so the numbers in links are taken as WBS codes, and not as rows",
    );
  const usesCodes = !list.has("name") || written.some((text) => /(^|[,; ])\d+\.[1-9]/.test(text));
  const hasCodes = (usesCodes || areCodes) && 2 * list.values("wbs").length > list.rows.length;
  const role = hasIds(list) ? "id" : hasCodes ? "wbs" : undefined;
  if (role === undefined) return rowNumbersOf(list, isBefore);
  const idOf = (row: Row) => list.text(row, role).replace(/^(\d+)\.0$/, usesCodes ? "$&" : "$1");
  return new Map(list.rows.map((row) => [row, idOf(row) || `row ${row.at.line}`]));
}

/** Numbers that start again in each section are no ids. That matters only if links may refer to them. */
function hasIds(list: TaskList): boolean {
  if (!list.has("id") || !list.has("name") || list.has("predecessors") || list.has("successors") || list.has("project"))
    return list.has("id");
  const ids = list.values("id");
  if (new Set(ids).size === ids.length) return true;
  list.notes.routine.add(list.at, "the ids repeat, so the tasks are numbered from 1");
  return false;
}

/** People count the tasks, Smartsheet counts empty rows too, and a spreadsheet shows its own row numbers. */
function rowNumbersOf(list: TaskList, isBefore: (first: Row, second: Row) => boolean): Map<Row, string> {
  const references = list.rows.flatMap((row) =>
    list
      .value(row, "predecessors")
      .split(/[,;]/)
      .flatMap((text) => (/^\s*[1-9]\d*\s*$/.test(text) ? { row, number: Number(text) } : [])),
  );
  const numberings: Record<string, (row: Row, index: number) => number> = {
    "the tasks from 1, without empty rows": (_, index) => index + 1,
    "the rows below the header from 1, with empty rows": ({ at }) => at.line - list.header.at.line,
    "the rows of the sheet": ({ at }) => at.line,
  };
  const ways = Object.entries(numberings).map(([text, numberOf]) => {
    const rows = new Map(list.rows.map((row, index) => [numberOf(row, index), row]));
    const faults = references.filter(({ row, number }) =>
      [rows.get(number)].some((other) => other === undefined || other === row || !isBefore(other, row)),
    );
    return { text, rows, fits: faults.length === 0 };
  });
  const best = ways.find(({ fits }) => fits) ?? itemAt(ways, 0);
  const isClear = list.rows.every(({ at }, index) => at.line - list.header.at.line === index + 1) && best === ways[0];
  if (list.values("predecessors", "successors").some((text) => /^\d/.test(text)))
    (isClear ? list.notes.routine : list.notes).add(
      list.at,
      `there is no column of ids, so the numbers in links are taken to count ${best.text}`,
    );
  return new Map([...best.rows].map(([number, row]) => [row, String(number)]));
}

export function finderOf(list: TaskList, rows: readonly Row[], ids: ReadonlyMap<Row, string>): Finder {
  const indexOf = (keyOfRow: (row: Row) => string) => {
    const index = groupBy(rows, keyOfRow);
    index.delete("");
    return index;
  };
  const exact = indexOf((row) => ids.get(row) ?? "");
  // Jira's links give an issue's key, and its parent the number.
  const otherKeys = list.columns.filter(
    (column) =>
      column.isKey ||
      (column.meaning === "ignore" && !column.source && column.suggests("id")) ||
      column.headerKey === "issueid",
  );
  const loose = [
    indexOf((row) => looseKeyOf(ids.get(row) ?? "")),
    indexOf((row) => looseKeyOf(list.nameOf(row))),
    indexOf((row) => (/\d\.\d|\p{L}/u.test(list.text(row, "wbs")) ? keyOf(list.text(row, "wbs")) : "")),
    indexOf((row) => [leadingNumberOf(list.nameOf(row))].find((code) => code.includes(".")) ?? ""),
    indexOf((row) => looseKeyOf(list.nameOf(row).replace(/\s*\([^()]*\)$/, ""))),
    ...otherKeys.map(({ index }) =>
      indexOf((row) => looseKeyOf([plainText(row, index)].find((text) => !/^\d{1,4}$/.test(text)) ?? "")),
    ),
  ];
  const shortened = indexOf((row) => /^\S+ (\p{L}.{3,})$/u.exec(keyOf(list.nameOf(row)))?.[1] ?? "");
  return (reference, at) => {
    const key = exact.has(reference) ? "" : looseKeyOf(reference);
    const [first, second] = exact.get(reference) ?? loose.find((index) => index.has(key))?.get(key) ?? [];
    if (first !== undefined && second !== undefined)
      fail(at, `${quote(reference)} may mean the task in row ${first.at.line} or that in row ${second.at.line}`);
    const [likely, rival] = first === undefined ? (shortened.get(key) ?? []) : [];
    if (likely === undefined || rival !== undefined) return first;
    list.notes.add(
      at,
      "a link that lacks the first word of a task's name is taken to mean that task",
      `${quote(reference)} for ${quote(list.nameOf(likely))}`,
    );
    return likely;
  };
}
