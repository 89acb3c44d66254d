// The rows of a task list that add up the others.

import { isTotal } from "../cells/cell-words.ts";
import { isNumber, numberOf } from "../columns/cell-kinds.ts";
import type { Heading } from "../columns/column.ts";
import { clearlySuggests, headerWordsOf } from "../columns/header-words.ts";
import { isUnrelated } from "../columns/other-words.ts";
import { filledCells, plainText, type Row } from "../tables/table.ts";
import type { Role } from "./vocabulary.ts";

/** A task may be called "Sum" too. It then has an id, links or resources, and a duration of its own. */
export function totalsAmong(rows: readonly Row[], headings: readonly Heading[]): Set<Row> {
  const textOf = (row: Row, role: Role) =>
    headings.map((each) => (clearlySuggests(each, role) ? plainText(row, each.index) : "")).find(Boolean) ?? "";
  const totals = new Set<Row>();
  let [all, section] = [0, 0];
  for (const row of rows) {
    const [name, links] = [textOf(row, "name"), textOf(row, "predecessors")];
    const [first = ""] = filledCells(row);
    const length = numberOf(textOf(row, "duration").replace(/\D+$/, "")) || 0;
    const isSum = length > 0 && [all, section].some((sum) => Math.abs(sum - length) < 1e-6);
    // A formula that is filled across the row leaves a number under the predecessors.
    const isLikeTask =
      (name !== "" && textOf(row, "id") !== "") ||
      (links !== "" && !isNumber(links)) ||
      (!isTotal(first) && /\p{L}/u.test(textOf(row, "resources")));
    const isBare = links === "" && textOf(row, "resources") === "";
    if ([first, name].some(isLabel) && (!isLikeTask || (isSum && isBare))) {
      totals.add(row);
      section = 0;
    } else [all, section] = [all + length, section + length];
  }
  return totals;
}

/** "Total", "Total days" or "Phase 1 total", and not "Total station survey". */
function isLabel(text: string): boolean {
  if (isTotal(text)) return true;
  const words = text.length > 40 ? [] : (text.match(/\p{L}+/gu) ?? []);
  const isOfTable = (word: string) => [headerWordsOf(word)].some((each) => each.isKnown || isUnrelated(each.words));
  return (
    words.some((word) => /total/i.test(word) && isTotal(word)) &&
    words.every((word) => isTotal(word) || isOfTable(word))
  );
}
