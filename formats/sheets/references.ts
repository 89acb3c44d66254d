// What a link or a parent means: an id, a row number where there are no ids, a WBS code or a name.
import { quote } from "../../model/text.ts";
import { keyOf } from "../dated/plan.ts";
import { fail, type Place } from "../draft.ts";
import type { Row } from "./table.ts";
import type { TaskList } from "./task-list.ts";

/** 7, 007 and 7.0 are one number. */
const looseKeyOf = (text: string) => keyOf(text).replace(/^#?0*(\d+)(\.0+)?$/, "$1");

export function idsOf(list: TaskList): Map<Row, string> {
  const usesCodes = linksUseCodes(list);
  const role = list.has("id") ? "id" : list.values("wbs").length === list.rows.length && usesCodes ? "wbs" : undefined;
  return new Map(
    list.rows.map((row, index) => {
      const id =
        role === undefined ? String(index + 1) : list.text(row, role).replace(/^(\d+)\.0$/, usesCodes ? "$&" : "$1");
      return [row, id || `row ${row.at.line}`];
    }),
  );
}

function linksUseCodes(list: TaskList): boolean {
  return !list.has("name") || list.values("predecessors").some((text) => /(^|[,; ])\d+\.[1-9]/.test(text));
}

export function finderOf(
  list: TaskList,
  rows: readonly Row[],
  ids: ReadonlyMap<Row, string>,
): (reference: string, at: Place) => Row | undefined {
  const indexOf = (keyOfRow: (row: Row) => string) => {
    const index = new Map<string, Row[]>();
    for (const row of rows) {
      const key = keyOfRow(row);
      if (key !== "" && !index.get(key)?.push(row)) index.set(key, [row]);
    }
    return index;
  };
  const exact = indexOf((row) => ids.get(row) ?? "");
  const loose = [indexOf((row) => looseKeyOf(ids.get(row) ?? "")), indexOf((row) => keyOf(list.text(row, "name")))];
  return (reference, at) => {
    const [first, second] =
      exact.get(reference) ?? loose[0]?.get(looseKeyOf(reference)) ?? loose[1]?.get(keyOf(reference)) ?? [];
    if (first !== undefined && second !== undefined)
      fail(at, `${quote(reference)} may mean the task in row ${first.at.line} or that in row ${second.at.line}`);
    return first;
  };
}
