// Finds outline numbers, ids, names, progress and lists of resources by what their cells look like.
import { isSequence } from "./by-references.ts";
import { isCode, isDate, isFlag, isNumber, isOutlineNumber, isPercentage, isText, numberOf } from "./cell-kinds.ts";
import { type Column, columnWith, filledWith } from "./column.ts";
import { isOwner } from "./other-words.ts";
import type { Question } from "./question.ts";
import { blocksOf } from "./resource-columns.ts";

/** 1, 1.1, 1.2, 2: each is the first child of the one before, or the next at some level. */
function isOutline(cells: readonly string[]): boolean {
  const withoutTail = (text: string) => text.replace(/(\.0)*\.?$/, "");
  const codes = cells.filter(isOutlineNumber).map((text) => withoutTail(text).split(".").map(Number));
  const follows = (code: number[], before: number[] = []) => {
    const level = code.findIndex((part, index) => part !== before[index]);
    return level >= 0 && code[level] === (before[level] ?? 0) + 1 && code.slice(level + 1).every((part) => part === 1);
  };
  const steps = codes.filter((code, index) => follows(code, codes[index - 1])).length;
  return codes.some(({ length }) => length > 1) && codes.length > 2 && steps >= 0.85 * codes.length;
}

export function assignOutline(columns: readonly Column[]): void {
  if (filledWith(columns, "wbs") !== undefined) return;
  const canBe = (column: Column) => column.isOpen && column.all(isOutlineNumber);
  // Each level may have a column of its own, so that a row has a number in one of them.
  const spread = blocksOf(columns, (column) => canBe(column) && column.blanks > 0);
  const outline = [...spread, ...columns.filter(canBe).map((column) => [column])].find((block) => {
    const rows = (block[0]?.cells ?? []).map((_, row) => block.flatMap(({ cells }) => cells[row] || []));
    return rows.every(({ length }) => length < 2) && isOutline(rows.flat());
  });
  for (const column of outline ?? []) column.take("wbs", "cells", "outline numbers like 1, 1.1, 1.2");
}

export function assignIdAndName(columns: readonly Column[]): Question[] {
  if (columnWith(columns, "id") === undefined) {
    // A1, A2, B1 are codes. Plain numbers are ids only in the first column, or if they count from 0 or 1.
    const isOfIds = (column: Column) =>
      isSequence(column)
        ? column.index === 0 || Number(column.values[0]) <= 1
        : column.all((text) => isCode(text) && /^\p{Lu}$|^\p{L}{1,5}[-_.]?\d+$/u.test(text)) && column.isUnique;
    const [ids, rival] = columns.filter(
      (column) => column.mayMatter && column.blanks === 0 && isOfIds(column) && !column.namesResource,
    );
    // If links referred to this column, it would have its role already. Numbers in it must not change what they mean.
    const links = filledWith(columns, "predecessors", "successors");
    const isHarmless =
      !links?.some((text) => /^\d/.test(text)) || !ids?.all(isNumber) || ids.values.at(-1) === String(ids.cells.length);
    if (rival === undefined && isHarmless) ids?.take("id", "cells", "a different code in each row");
  }
  if (filledWith(columns, "name") !== undefined) return [];
  const texts = columns.filter(
    (column) => column.mayMatter && column.mostly(isText) && !column.all(isFlag) && !isOwner(column.heading.words),
  );
  const names = texts.filter(
    (column) =>
      column.blanks <= column.values.length / 4 && column.distinct >= 0.7 * column.values.length && !isNeedList(column),
  );
  const [name, ...rivals] = names.some(({ isProse }) => !isProse) ? names.filter(({ isProse }) => !isProse) : names;
  const hasKnownHeader = columns.some(({ source }) => source === "header" || source === "option");
  if (name !== undefined && rivals.length > 0 && !hasKnownHeader)
    return [name, ...rivals].map((column) => ({
      column,
      choices: column === name ? ["name", "resources", "ignore"] : ["ignore", "name", "resources"],
    }));
  const project = filledWith(columns, "project");
  const isOfProjects = project?.source === "header" && project.isUnique && !filledWith(columns, "id");
  const chosen = isOfProjects ? project : (name ?? mostVaried(columns, texts));
  if (chosen !== undefined) columnWith(columns, "name")?.ignore("it is empty");
  chosen?.take("name", isOfProjects ? "header" : "cells", "the text that best tells the rows apart");
  return [];
}

/** Names may repeat, such as the same steps at several sites. That is accepted only if known headers show that the rows are tasks. */
function mostVaried(columns: readonly Column[], texts: readonly Column[]): Column | undefined {
  const isHeaded = columns.some(
    ({ meaning, source }) => source !== "cells" && (meaning === "duration" || meaning === "start"),
  );
  if (!isHeaded || filledWith(columns, "id", "wbs")) return undefined;
  return texts.filter((column) => !isNeedList(column) && !column.isProse).sort((a, b) => b.distinct - a.distinct)[0];
}

/** Cells like `Crane[2]` or `Fitter[50%]`. */
const isNeedList = (column: Column) => column.share((text) => /\p{L}\s*\[\d[\d.,]*\s*%?\]/u.test(text)) >= 0.2;

export function assignProgressAndNeeds(columns: readonly Column[]): void {
  const open = columns.filter(
    (column) => column.mayMatter && !column.mostly(isDate) && column.heading.resource === undefined,
  );
  if (filledWith(columns, "resources") === undefined)
    open.find(isNeedList)?.take("resources", "cells", "names with units, like Crane[2]");
  if (filledWith(columns, "progress") !== undefined) return;
  // Shares of a person's time have no zeros, and weights add up to 100.
  const isProgress = (column: Column) =>
    column.all((text) => (isPercentage(text) || text === "0") && numberOf(text) <= 100) &&
    !column.all(isNumber) &&
    column.some((text) => numberOf(text) === 0) &&
    !column.namesResource &&
    (column.values.includes("100%") ||
      Math.abs(column.values.reduce((sum, text) => sum + numberOf(text), 0) - 100) > 1);
  const [progress, rival] = open.filter(isProgress);
  if (rival === undefined) progress?.take("progress", "cells", "percentages from 0% to 100%");
}
