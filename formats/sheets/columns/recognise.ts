// Works out what each column of a task list means: from the user's option, from its header, and from its cells.

import { keyOf } from "../../import/dated/plan.ts";
import { wordOf } from "../../import/dated/spans/span-text.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { namedUnitOf, periodOf } from "../dates/date-text.ts";
import type { Header } from "../headers/header.ts";
import type { SheetResources } from "../resources/sheet-resources.ts";
import { filledCells } from "../tables/table.ts";
import { assignBounds } from "./by-bounds.ts";
import { assignIdAndName, assignOutline, assignProgressAndNeeds } from "./by-cells.ts";
import { agreementOf, assignDates, assignDuration, rowDatesOf } from "./by-dates.ts";
import { assignByHeader } from "./by-header.ts";
import { assignByNeighbours } from "./by-neighbours.ts";
import { assignNumberedEnds, assignRanges, assignSingleDays } from "./by-ranges.ts";
import { assignLinks } from "./by-references.ts";
import {
  canBeDate,
  canBeDuration,
  isAmount,
  isDate,
  isFlag,
  isMark,
  isNumber,
  isPercentage,
  isText,
} from "./cell-kinds.ts";
import { Column, columnWith, filledWith, type Meaning, namesTasks } from "./column.ts";
import { clearlySuggests, isMarker } from "./header-words.ts";
import { isOwner, isUnrelated } from "./other-words.ts";
import type { Question } from "./question.ts";
import { assignResourceColumns, blocksOf } from "./resource-columns.ts";

export interface Recognition {
  readonly columns: readonly Column[];
  readonly questions: readonly Question[];
  /** It has a name or an id, and says how long the tasks take. */
  readonly isComplete: boolean;
}

export function recogniseColumns(header: Header, resources: SheetResources, options: PlanOptions): Recognition {
  const { headings, rows } = header;
  // In a painted chart, a task may have nothing but its name and its colours.
  const isPainted = 2 * rows.filter((row) => filledCells(row).length > 1).length < rows.length;
  const isTask = rows.map((row) => filledCells(row).length > 1 || (isPainted && row.fills !== undefined));
  const titles = headings.map(({ title }) => keyOf(title));
  const isUnique = (title = "") => titles.indexOf(title) === titles.lastIndexOf(title);
  const columns = headings.map((heading) => new Column(heading, rows, isTask, isUnique(titles[heading.index])));
  for (const column of columns) assignByOption(column, options);
  assignBounds(columns);
  const questions = [...assignRanges(columns), ...assignByHeader(columns)];
  assignPeriods(columns);
  assignByNeighbours(columns);
  // In an unknown language, a header rules out no meaning. So the user is asked about each column that may matter.
  const isUnknownLanguage = !columns.some(
    ({ meaning, source }) => source !== undefined && MAIN_ROLES.includes(meaning),
  );
  assignOutline(columns);
  questions.push(...assignDates(columns));
  assignDuration(columns);
  if (!isTimed(columns)) assignNumberedEnds(columns);
  questions.push(...assignLinks(columns), ...assignIdAndName(columns));
  assignProgressAndNeeds(columns);
  const mayBe = (...roles: Meaning[]) => questions.some(({ choices }) => roles.some((role) => choices.includes(role)));
  if (!isTimed(columns) && !mayBe("finish")) assignSingleDays(columns);
  if (!isTimed(columns) && !mayBe("finish")) questions.push(...assignLastDuration(columns, questions));
  const mayBeTimed = mayBe("duration", "finish");
  if (!isUnknownLanguage) assignResourceColumns(columns, resources);
  assignDueAsFinish(columns);
  const finish = filledWith(columns, "finish");
  const isAlone = finish?.mostly(isDate) && !columnWith(columns, "start") && filledWith(columns, "duration");
  if (finish && isAlone && finish.source !== "option" && !mayBe("start") && !isAsked(finish, questions))
    questions.push({ column: finish, choices: ["deadline", "finish", "ignore"] });

  for (const column of columns.filter(({ meaning }) => meaning === undefined)) {
    column.reason ||= reasonOf(column);
    const choices = isUnknownLanguage && column.mayMatter ? choicesFor(column) : [];
    if (choices.length > 0 && !isAsked(column, questions)) questions.push({ column, choices });
  }
  const isComplete = (namesTasks(columns) || mayBe("name")) && (isTimed(columns) || mayBeTimed);
  return { columns, questions, isComplete };
}

const MAIN_ROLES: readonly (Meaning | undefined)[] = ["name", "duration", "start", "finish", "predecessors"];

const isAsked = (column: Column, questions: readonly Question[]) => questions.some((each) => each.column === column);

export function isNamedBy(title: string, { heading, label }: Column): boolean {
  return [heading.title, label].some((each) => (wordOf(each) || each) === (wordOf(title) || title.trim()));
}

function assignByOption(column: Column, { columns = {} }: PlanOptions): void {
  const [meaning] =
    Object.entries(columns).find(([, titles]) => titles.some((title) => isNamedBy(title, column))) ?? [];
  if (isMarker(column.heading.title)) column.take("marker", "header", "Entente's own marks");
  else if (meaning !== undefined) column.take(meaning as Meaning, "option", "--columns");
  else if (column.heading.isUnused) column.ignore("a field that a schedule does not need");
}

/** The columns of a painted chart are headed by dates, or by days, weeks or months. */
function assignPeriods(columns: readonly Column[]): void {
  // Beside durations, M1 and M2 more often name machines than months.
  const isPeriod = (title: string) =>
    canBeDate(title) ||
    (periodOf(title) !== undefined && !(/^[mts]\d/i.test(title) && filledWith(columns, "duration")));
  const blocks = blocksOf(
    columns,
    (column) =>
      column.meaning === undefined && (isPeriod(column.heading.title) || namedUnitOf(column.heading.title).length > 0),
  );
  // A remark may stand beside a bar.
  const isChart = (block: readonly Column[]) => {
    const values = block.flatMap((column) => column.values);
    return block.length >= 3 && values.filter(isMark).length >= 0.8 * values.length;
  };
  for (const column of blocks.filter(isChart).flat()) column.take("period", "header", "a period of a painted chart");
}

function isTimed(columns: readonly Column[]): boolean {
  const has = (meaning: Meaning) => columnWith(columns, meaning) !== undefined;
  return has("duration") || has("period") || has("dates") || (has("start") && (has("finish") || has("deadline")));
}

/** For a list where nothing else gives durations. If it has links, its one remaining column of numbers gives them. */
function assignLastDuration(columns: readonly Column[], asked: readonly Question[]): Question[] {
  const open = columns.filter(
    (column) => column.mayMatter && column.mostly(canBeDuration) && !column.namesResource && !isAsked(column, asked),
  );
  const [first, second] = open.sort((a, b) => a.blanks - b.blanks);
  const isClear = second === undefined && asked.length === 0 && filledWith(columns, "predecessors", "successors");
  if (first === undefined || !isClear || first.blanks > first.values.length)
    return open.map((column) => ({
      column,
      choices:
        column === first ? ["duration", "resource", "ignore"] : ["ignore", "duration", "predecessors", "resource"],
    }));
  first.take("duration", "cells", "the only numbers that can be durations");
  return [];
}

/** Task trackers have a start date and a due date, and at most an estimate of the effort. */
function assignDueAsFinish(columns: readonly Column[]): void {
  const [due, duration] = [columnWith(columns, "deadline"), filledWith(columns, "duration")];
  if (due === undefined || due.source === "option" || !columnWith(columns, "start") || filledWith(columns, "finish"))
    return;
  const start = filledWith(columns, "start");
  // Deadlines are few and leave some slack, so due dates that the durations reach are finishes.
  const isReached =
    duration !== undefined &&
    due.values.length >= 0.75 * (start?.values.length ?? 0) &&
    agreementOf(duration, rowDatesOf(start, due), ["days"]) > 0.5;
  if (duration !== undefined && !(start && (isEstimate(duration) || isReached))) return;
  columnWith(columns, "finish")?.ignore("it is empty");
  for (const column of columns.filter(({ meaning }) => meaning === "deadline"))
    column.take("finish", column.source, "due dates, in a list that has starts and no finishes");
}

/** Whether a column of durations may as well be effort, so that a start and a finish count for more. */
export function isEstimate({ heading, source }: Column): boolean {
  return source !== "option" && !clearlySuggests(heading, "duration");
}

function choicesFor(column: Column): Meaning[] {
  if (column.mostly(isDate)) return ["ignore", "start", "finish", "deadline"];
  if (column.all(isFlag)) return ["ignore", "milestone", "active", "resource", "predecessors"];
  if (column.mostly(isPercentage)) return ["ignore", "progress", "resource"];
  if (column.mostly(isAmount) || column.mostly(isNumber))
    return ["ignore", "resource", "predecessors", "duration", "level", "progress", "id"];
  if (column.mostly(isText)) return column.isProse ? [] : ["ignore", "resources", "project", "name", "id"];
  return ["ignore", "predecessors", "duration"];
}

function reasonOf(column: Column): string {
  if (column.isEmpty) return "it is empty";
  if (isUnrelated(column.heading.words)) return "its header names something that a schedule does not need";
  if (isOwner(column.heading.words) && column.mostly(isText))
    return `it may only name who is responsible; to book them, give --columns "resources=${column.label}"`;
  return "neither its header nor its cells give it a meaning";
}
