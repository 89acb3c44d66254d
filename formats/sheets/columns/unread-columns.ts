// Columns that nothing has given a meaning, and that could still hold resources or dates. They are read if that is certain, or asked about.

import { spellingOf } from "../../import/identity/spelling.ts";
import { isFinished, isMilestoneType, isSummaryType, isYes } from "../cells/cell-words.ts";
import { lastWordOf, namesIn } from "../cells/resource-cells.ts";
import type { KnownResources } from "../resources/known-resources.ts";
import { isAmount, isDate, isFlag, isNumber, isPercentage, isText, numberOf } from "./cell-kinds.ts";
import { type Column, filledWith } from "./column.ts";
import { clearlySuggests, headerWordsOf } from "./header-words.ts";
import { isAccountable, isEquipment, isResourceWord, isUnrelated } from "./other-words.ts";
import type { Question } from "./question.ts";
import { isSmall } from "./resource-columns.ts";

/** A longer text is a remark. */
const MOST_WORDS = 5;

/** `unread` are those of the `columns` that are open and not asked about yet. */
export function settleUnread(unread: readonly Column[], columns: readonly Column[], known: KnownResources): Question[] {
  const listing = columns.filter(({ meaning, isEmpty }) => meaning === "resources" && !isEmpty);
  // A planning tool exports many fields of text, and has one for resources.
  const isExport = columns.some(({ headerKey }) =>
    /^(issuekey|created(at)?|taskmode|outlinenumber|startslot)$/.test(headerKey),
  );
  const booked = new Set(listing.flatMap(({ cells }) => cells.flatMap(namesIn).map(spellingOf)));
  const hasResources = filledWith(columns, "resources") !== undefined;
  // Machines have codes like TC1, which look like ids.
  const id = columns.find(({ meaning, source }) => meaning === "id" && source === "cells");
  const codes: Question[] =
    id?.some((text) => isText(text) && known.has(text)) &&
    !filledWith(columns, "predecessors", "successors")?.some((text) => id.cells.includes(text))
      ? [{ column: id, choices: ["resources", "id"] }]
      : [];
  const questions = codes.concat(
    unread.flatMap((column) => {
      if (column.all(isAmount)) return settleAmounts(column, hasResources, known);
      if (column.all(isFlag)) return settleFlags(column, known);
      if (column.mostly(isDate)) return isExport ? [] : settleDates(column, columns);
      const isShared = (name: string) =>
        isText(name) && !isFlag(name) && !booked.has(spellingOf(name)) && known.has(name);
      const questions = holdsNames(column) ? settleNames(column, isExport, booked, known) : [];
      // Whatever its header and its other cells, it names a resource that this list would otherwise not book.
      const isMissed =
        column.isOpen &&
        !isExport &&
        !isAccountable(column.heading.words) &&
        column.cells.flatMap(namesIn).some(isShared);
      return questions.length === 0 && isMissed ? { column, choices: ["resources", "ignore"] } : questions;
    }),
  );
  const units = unitsQuestions(columns, known);
  return [...questions.filter(({ column }) => column !== units[0]?.column), ...units];
}

/** Amounts right after the names of resources, and in the same rows, may say how many of them a task needs. */
function unitsQuestions(columns: readonly Column[], known: KnownResources): Question[] {
  const names = columns.findLast(({ meaning, isEmpty }) => meaning === "resources" && !isEmpty);
  const column = names && columns[names.index + 1];
  if (column === undefined || column.source === "option" || filledWith(columns, "units")) return [];
  const { meaning = "resource", heading } = column;
  const isOther =
    meaning !== "resource" ||
    heading.unit !== undefined ||
    (isUnrelated(heading.words) && !/^(qty|quantity)$/.test(column.headerKey)) ||
    isEquipment(heading.words) ||
    known.has(column.title);
  const isBeside = column.cells.every((text, row) => (text === "") === (names?.cells[row] === ""));
  const matters = column.all(isNumber) && isSmall(column) && column.some((text) => numberOf(text) !== 1);
  return !isOther && isBeside && matters ? [{ column, choices: ["units", "resource", "ignore"] }] : [];
}

function settleAmounts(column: Column, hasResources: boolean, known: KnownResources): Question[] {
  if (!column.isDoubtful) return [];
  if (known.has(column.title)) {
    column.isDoubtful = false;
    column.take("resource", "header", "another file has a resource of this name");
    return [];
  }
  if (known.resembles(column.title)) return [{ column, choices: ["resource", "ignore"] }];
  // Few resources are needed by every task.
  const isSparse = column.blanks > 0 || column.some((text) => numberOf(text) === 0);
  const mayBeUnits = isSparse && isSmall(column) && !column.all(isPercentage) && column.mayMatter;
  return mayBeUnits && (!hasResources || column.namesResource) ? [{ column, choices: ["ignore", "resource"] }] : [];
}

/** Yes and no, under a header like "Crane needed". */
function settleFlags(column: Column, known: KnownResources): Question[] {
  if (!column.some(isYes)) return [];
  if (known.has(column.title)) column.take("resource", "header", "another file has a resource of this name");
  const isLikely = column.mayMatter && (isEquipment(column.heading.words) || known.resembles(column.title));
  return isLikely ? [{ column, choices: ["resource", "ignore"] }] : [];
}

/** Beside the starts, a further date for every task is a record. One for a few tasks, or the only one, may bind them. */
function settleDates(column: Column, columns: readonly Column[]): Question[] {
  const mayBind = !filledWith(columns, "start", "finish", "dates") || column.blanks >= column.values.length;
  const isRepeated = columns.some(
    ({ meaning, isEmpty }) => !isEmpty && column.heading.hints[0]?.role === meaning && meaning,
  );
  return column.mayMatter && mayBind && !isRepeated
    ? [{ column, choices: ["ignore", "earliestStart", "fixedStart", "deadline", "actualFinish"] }]
    : [];
}

function holdsNames(column: Column): boolean {
  const isName = (name: string) => isText(name) && !isFlag(name) && name.split(/\s+/).length <= MOST_WORDS;
  const isLabel = (text: string) =>
    isFinished(text) || isMilestoneType(text) || isSummaryType(text) || /^tasks?$/i.test(text);
  return column.mostly((text) => namesIn(text).every(isName)) && !column.some(isLabel);
}

/** `booked` are the resources of the list's other columns. */
function settleNames(
  column: Column,
  isExport: boolean,
  booked: ReadonlySet<string>,
  known: KnownResources,
): Question[] {
  const { heading } = column;
  const isAccountableOnly = isAccountable(heading.words);
  const isOther =
    isAccountableOnly ||
    !column.mayMatter ||
    heading.isKnown ||
    (heading.words.length > 1 && heading.words.every((word) => headerWordsOf(word).isKnown));
  if (isOther && booked.size > 0 && (isAccountableOnly || !column.namesResource)) return [];
  const take = (reason: string) => {
    column.take("resources", "cells", reason);
    return [];
  };
  if (!isOther && isFormOfResources(column)) return take("names, under a form of a word for resources");
  if (!isOther && booked.size === 0 && column.mostly((text) => namesIn(text).every((name) => known.has(name))))
    return take("its cells name resources of another file or table");

  const names = column.cells.flatMap(namesIn);
  const isTrade = (name: string) => isResourceWord(lastWordOf(name));
  const isLikely =
    names.some((name) => (booked.has(spellingOf(name)) ? !isExport : known.has(name))) ||
    (!isAccountableOnly &&
      (column.namesResource || (!isOther && column.mostly((text) => namesIn(text).some(isTrade)))));
  if (isLikely) return [{ column, choices: ["resources", "ignore"] }];
  if (isOther || isExport) return [];
  // A name that only one task has could make no task wait.
  const recurs = new Set(names.map(spellingOf)).size < names.length || known.mentionsAny(names);
  return recurs ? [{ column, choices: ["ignore", "resources"] }] : [];
}

/** "Resourcing" or "Staffing". */
function isFormOfResources({ headerKey }: Column): boolean {
  const stem = headerKey.replace(/ing$/, "");
  return stem !== headerKey && [stem, `${stem}e`].some((word) => clearlySuggests(headerWordsOf(word), "resources"));
}
