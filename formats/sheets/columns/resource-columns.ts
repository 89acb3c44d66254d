// Columns that hold the units of one resource. A resource limits the work, so a column is one only on evidence.
import type { SheetResources } from "../resources/sheet-resources.ts";
import { isAmount, isPercentage, numberOf } from "./cell-kinds.ts";
import { type Column, filledWith } from "./column.ts";
import { isResourceWord, isUnrelated } from "./other-words.ts";

/** A larger number is more often a quantity or a cost than a number of people or machines. */
const MOST_UNITS = 50;
/** R1, Res 2, and the plurals of trades, such as Glaziers or Pipefitters. */
const RESOURCE_HEADER = /^(r|res|resource)\d+$|^\p{L}{3,}(ers|ors|ists|ians|eurs|men)$/u;
const NOT_A_TRADE =
  /^(numb|met|lit|quart|chapt|lay|paramet|fact|sect|err|doo|us|custom|block|deliver|filt|pap|ord|answ|follow|watch)(er|or)s$/;

export function assignResourceColumns(columns: readonly Column[], known: SheetResources): void {
  for (const column of columns) {
    const { heading, meaning } = column;
    if (meaning === "resources" && column.all(isAmount))
      column.take("resource", column.source, "its header names a resource, and its cells are amounts");
    if (meaning !== undefined) continue;
    if (known.has(heading.resource ?? heading.title))
      column.take("resource", "header", "the table of resources lists it");
    else if (heading.resource !== undefined && !isUnrelated(heading.words))
      column.take("resource", "header", "its header says so");
  }
  // One wrong cell in a column of amounts must not make the resource vanish; it gets an error later.
  const amounts = columns.filter(
    (column) => column.isOpen && column.heading.title !== "" && column.share(isAmount) > 0.5,
  );
  const isOfTime = ({ heading }: Column) => heading.hints.some(({ role }) => role !== "resources" && role !== "name");
  const possible = amounts.filter((column) => !isUnrelated(column.heading.words) && !isOfTime(column));
  // Where the file names its resources in another way, these columns are something else.
  if (!known.isListed && filledWith(columns, "resources") === undefined) {
    for (const column of possible.filter(hasResourceHeader))
      column.take("resource", "cells", "its header names people or equipment, and its cells are amounts");
    const fitsBlock = (column: Column) =>
      column.meaning === "resource" || column.isEmpty || (possible.includes(column) && isSmall(column));
    for (const block of blocksOf(columns, fitsBlock)) {
      const filled = block.filter(({ isEmpty }) => !isEmpty);
      const isSparse = (column: Column) => column.blanks > 0 || column.some((text) => numberOf(text) === 0);
      // In a dated list, a false resource would move dates that are right, so the look of the cells is not enough.
      const isTable =
        filled.filter(isSparse).length >= 2 &&
        !filledWith(columns, "start") &&
        !filled.some((column) => column.all(isPercentage));
      const named = filled.filter(({ meaning }) => meaning === "resource");
      for (const column of filled.filter(({ isOpen }) => isOpen)) {
        if (isTable || (named.length > 0 && (isSparse(column) || named.length > 1)))
          column.take("resource", "cells", "it is one of several columns of small amounts, side by side");
      }
    }
  }
  for (const column of amounts.filter((each) => each.isOpen && each.all(isAmount))) {
    if (!possible.includes(column) && !column.namesResource) continue;
    column.isDoubtful = true;
    column.reason = "numbers, with no sign of a resource; they count only if a resources file lists this name";
  }
}

function hasResourceHeader({ heading: { words } }: Column): boolean {
  const last = /^\d+$/.test(words.at(-1) ?? "") ? words.join("") : (words.at(-1) ?? "");
  return (
    isResourceWord(words.map((word) => word.replace(/\d+$/, ""))) ||
    (RESOURCE_HEADER.test(last) && !NOT_A_TRADE.test(last))
  );
}

export const isSmall = (column: Column) =>
  column.values.every((text) => isPercentage(text) || !(numberOf(text) > MOST_UNITS));

/** The runs of neighbouring columns that pass the test. */
export function blocksOf(columns: readonly Column[], test: (column: Column) => boolean): Column[][] {
  const blocks: Column[][] = [[]];
  for (const column of columns) {
    if (test(column)) blocks.at(-1)?.push(column);
    else blocks.push([]);
  }
  return blocks.filter(({ length }) => length > 0);
}
