// Finds the one column that says when each task takes place, in a list without a start and a finish.

import { wordOf } from "../../import/dated/spans/span-text.ts";
import { endsIn, rangeIn } from "../cells/range-text.ts";
import { periodOf } from "../dates/date-text.ts";
import { wordsIn } from "../headers/vocabulary.ts";
import { canBeDate, isDate, isPhrase } from "./cell-kinds.ts";
import { type Column, columnWith, filledWith } from "./column.ts";
import { clearlySuggests } from "./header-words.ts";
import type { Question } from "./question.ts";

/** "Weeks" heads lengths, and "Week" the number of a week. Some of these languages have no plural. */
const ONE_PERIOD = new Set(
  wordsIn(`day week wk month día jour tag giorno dag dzień день gün hari ngày semana semaine woche settimana неделя tydzień
    hafta minggu tuần mes mois monat mese maand месяц miesiąc ay bulan tháng 周 週 月 日 주 일 周次 週次 주차`).map(
    wordOf,
  ),
);

const isPeriod = (text: string) => periodOf(text) !== undefined;

function isHeadedByPeriod({ heading: { words } }: Column): boolean {
  const [word = "", other] = words.filter((each) => !/^(no|nr|n|num|number|project|planned|target)$/.test(each));
  return other === undefined && ONE_PERIOD.has(word);
}

/** Runs before `assignByHeader`, as such a column may be headed "Date", "Week" or "Duration". */
export function assignRanges(columns: readonly Column[]): Question[] {
  const open = columns.filter((column) => column.mayMatter);
  const keys = open.filter((column) =>
    clearlySuggests(column.heading, "id", "name", "predecessors", "successors", "parent"),
  );
  const candidates = open.filter((column) => !keys.includes(column));
  const unitIn = (text: string) => periodOf(endsIn(text)[0])?.unit;
  const numbered = candidates.filter((column) =>
    isHeadedByPeriod(column)
      ? column.mostly((text) => isPeriod(endsIn(text)[0]))
      : // W1 and D2 more often are codes than periods.
        !clearlySuggests(column.heading, "start", "finish", "deadline") &&
        column.mostly((text) => unitIn(text) !== undefined) &&
        column.some((text) => rangeIn(text) !== undefined || /^\p{L}{3}/u.test(text)),
  );
  const dated = candidates.filter(
    (column) =>
      column.mostly((text) => canBeDate(endsIn(text)[0])) && column.share((text) => rangeIn(text) !== undefined) > 0.3,
  );
  const hasStart = columns.some(
    (column) =>
      !dated.includes(column) &&
      !numbered.includes(column) &&
      (column.meaning === "dates" ||
        column.meaning === "start" ||
        (candidates.includes(column) &&
          column.suggests("start") &&
          column.mostly((text) => canBeDate(text) || isPeriod(text)))),
  );
  // A day of the week may be numbered too, so the finest unit is not always the best.
  const [best] = hasStart ? [] : [...dated, ...numbered.toSorted((a, b) => b.distinct - a.distinct)];
  const hasLength = open.some((column) => !numbered.includes(column) && clearlySuggests(column.heading, "duration"));
  const isLinked = keys.some(
    (column) => clearlySuggests(column.heading, "predecessors", "successors") && !column.mostly(isPhrase),
  );
  const questions: Question[] = [];
  for (const column of [...dated, ...numbered]) {
    const mayBeLength = !hasLength && column.all((text) => /^[\d.,]+$/.test(text)) && !isRising(column);
    if (mayBeLength && (hasStart || isLinked)) continue;
    if (column !== best) column.ignore("another column says when the tasks take place");
    else
      column.take("dates", isHeadedByPeriod(column) ? "header" : "cells", "each cell says when its task takes place");
    if (mayBeLength && column === best) questions.push({ column, choices: ["dates", "duration"] });
  }
  return questions;
}

function isRising({ values, distinct }: Column): boolean {
  const falls = values.filter((text, row) => Number(text) < Number(values[row - 1])).length;
  return distinct > 1 && values.length > 2 && falls <= values.length / 8 && values.every((text) => /^\d+$/.test(text));
}

/** Numbers under headers like "Start period" and "End period". */
export function assignNumberedEnds(columns: readonly Column[]): void {
  const [start, finish] = (["start", "finish"] as const).map((wanted) =>
    columns.find((column) => column.isOpen && column.suggests(wanted) && column.all(isPeriod)),
  );
  const numberOf = (text = "") => periodOf(text)?.number ?? NaN;
  if (!start || !finish || start.cells.some((text, row) => numberOf(text) > numberOf(finish.cells[row]))) return;
  start.take("start", "header", "numbers that are never above those of the finish");
  finish.take("finish", "header", "numbers that are never below those of the start");
}

/** A list with nothing but a "Date" has a day for each task. */
export function assignSingleDays(columns: readonly Column[]): void {
  const start = filledWith(columns, "start");
  const isOfDay = /^(date|fecha|data|datum)$/.test(start?.headerKey ?? "");
  if (isOfDay && start?.source === "header" && start.mostly(isDate) && columnWith(columns, "name")?.heading.isKnown)
    start.take("dates", "header", "the one day of each task");
}
