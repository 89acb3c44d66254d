// The work breakdown of one project's rows: by a column of parents, levels or WBS codes, or by how the rows look.
import { quote } from "../../model/text.ts";
import { parentsByLevel } from "../dated/identity.ts";
import type { Notes } from "../dated/notes.ts";
import { fail } from "../draft.ts";
import { cellOf, type Row } from "./table.ts";
import type { TaskList } from "./task-list.ts";

export function parentsOf(
  list: TaskList,
  rows: readonly Row[],
  find: (reference: string) => Row | undefined,
  notes: Notes,
): Map<Row, Row> {
  const isFilled = (role: "parent" | "level" | "wbs") => rows.some((row) => list.value(row, role));
  if (isFilled("parent")) {
    const pairs = rows.flatMap((row) => {
      const text = list.value(row, "parent");
      const parent = text === "" ? undefined : find(text);
      if (parent === undefined && text !== "" && text !== "0") fail(row.at, `the parent ${quote(text)} names no task`);
      return parent === undefined ? [] : [[row, parent] as const];
    });
    return new Map(pairs);
  }
  if (isFilled("level")) return parentsByLevel(rows, (row) => levelOf(list, row));
  if (isFilled("wbs")) return byCode(rows, (row) => list.text(row, "wbs"));

  const isHeading = (row: Row) =>
    list.columns.every(
      ({ role, index }) => role === undefined || ["id", "name", "project"].includes(role) || cellOf(row, index) === "",
    );
  const indentOf = (row: Row) => Math.floor((row.cells[list.column("name")?.index ?? -1] ?? "").search(/\S|$/) / 2);
  const guesses = [
    { by: "its id", parents: byCode(rows, (row) => list.text(row, "id")) },
    { by: "indentation", parents: parentsByLevel(rows, indentOf) },
    // A numbered row without a duration is more likely a slip than a heading.
    {
      by: "having nothing but a name",
      parents: parentsByLevel(rows, (row) =>
        isHeading(row) && !list.text(row, "id") && (list.has("id") || isHeading(rows[0] ?? row)) ? 0 : 1,
      ),
    },
  ];
  const guess = guesses.find(
    ({ parents }) => parents.size > 0 && [...parents.values()].every((row) => !list.value(row, "resources")),
  );
  for (const row of new Set(guess?.parents.values()))
    notes.add(
      row.at,
      `a row is taken for a summary by ${guess?.by}`,
      quote(list.text(row, "name") || list.text(row, "id")),
    );
  return guess?.parents ?? new Map();
}

export function levelOf(list: TaskList, row: Row): number {
  const text = list.text(row, "level");
  const level = text === "" ? NaN : Number(text.normalize("NFKC").replace(",", "."));
  return Number.isInteger(level) ? level : fail(row.at, `the outline level must be a whole number, not ${quote(text)}`);
}

/** 1.2.3 belongs to 1.2, or else to 1 or 1.0. */
function byCode(rows: readonly Row[], codeOf: (row: Row) => string): Map<Row, Row> {
  const stemOf = (row: Row) => codeOf(row).replace(/(\.0)*\.?$/, "");
  const byStem = new Map(rows.toReversed().map((row) => [stemOf(row), row]));
  const parents = new Map<Row, Row>();
  for (const row of rows) {
    const parts = stemOf(row).slice(0, 1000).split(".");
    for (parts.pop(); parts.length > 0 && !parents.has(row); parts.pop()) {
      const parent = byStem.get(parts.join("."));
      if (parent !== undefined) parents.set(row, parent);
    }
  }
  return parents;
}
