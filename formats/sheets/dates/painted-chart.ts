// A chart that is painted into the cells, with a column for each day, week or month.

import { DAY_MINUTES, dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import { canBeDate, isMark } from "../columns/cell-kinds.ts";
import type { Column } from "../columns/column.ts";
import { plainText, type Row } from "../tables/table.ts";
import type { TaskList } from "../tasks/task-list.ts";
import { numbersNamed } from "./date-names.ts";
import { monthOf, namedUnitOf, periodOf } from "./date-text.ts";
import { DateReader } from "./dates.ts";
import { type NumberedPeriod, periodAt, weekdaysFrom } from "./numbered-periods.ts";

type PeriodOfBar = (first: number, last: number) => NumberedPeriod;

/** A task runs from its first marked or coloured cell to its last. */
export function paintedPeriods(list: TaskList, origin: Moment | undefined): Map<Row, NumberedPeriod> {
  const columns = list.columns.filter(({ meaning }) => meaning === "period");
  const titles = columns.map(({ heading }) => heading.title);
  list.notes.add(
    list.at,
    "there are no dates or durations, so each task is taken to run from its first marked column to its last",
  );
  const periodOfBar = titles.every(canBeDate) ? byDates(list, titles) : byPosition(list, titles, origin);
  return new Map(barsOf(list, columns).map(({ row, first, last }) => [row, periodOfBar(first, last)]));
}

function byDates(list: TaskList, titles: readonly string[]): PeriodOfBar {
  const reader = new DateReader(titles, list.options);
  const days = titles.map((title) => monthOf(title)?.first ?? dayOf(reader.read(title, list.at)));
  const [beforeLast = 0, lastDay = 0] = days.slice(-2);
  days.push((monthOf(titles.at(-1) ?? "")?.last ?? 2 * lastDay - beforeLast - 1) + 1);
  return (first, last) => {
    const [from = 0, own = 0, next = 0] = [days[first], days[last], days[last + 1]];
    // A chart of days may leave out the weekends.
    const isOfDays = days.some((day, index) => day + 1 === days[index + 1]);
    return isOfDays ? { start: from * DAY_MINUTES, finish: (own + 1) * DAY_MINUTES } : weekdaysFrom(from, next - 1);
  };
}

function byPosition(list: TaskList, titles: readonly string[], origin: Moment | undefined): PeriodOfBar {
  const named = (["months", "days"] as const).find(
    (unit) => titles.filter((title) => namedUnitOf(title).includes(unit)).length > titles.length / 2,
  );
  const unit = named ?? periodOf(titles[0] ?? "")?.unit;
  if (unit === undefined)
    list.notes.add(
      list.at,
      'the numbered columns are taken as weeks; headers like "Day 1" or "Month 1" name another unit',
    );
  // Days count as working days, so the columns of a weekend do not.
  const counts = titles.map(
    (title) =>
      named !== "days" || ![...numbersNamed("weekday", title)].some((day, _, { length }) => day > 5 && length === 1),
  );
  const before = (position: number) => counts.slice(0, position).filter(Boolean).length;
  const [month] = named === "months" ? numbersNamed("month", titles[0] ?? "") : [];
  const from = month === undefined || origin === undefined ? origin : monthFrom(origin, month);
  return (first, last) => periodAt(before(first), Math.max(1, before(last + 1) - before(first)), unit ?? "weeks", from);
}

/** The first day of this month of the year, in the month of `origin` or later. */
function monthFrom(origin: Moment, month: number): Moment {
  const [year = 0, own = 0] = dayText(dayOf(origin)).split("-").map(Number);
  return Date.UTC(year + Number(month < own), month - 1) / 60_000;
}

function barsOf(list: TaskList, columns: readonly Column[]): { row: Row; first: number; last: number }[] {
  // A colour that the row's name has too is a stripe, and one that a whole column has marks a day off.
  const background = (row: Row) => row.fills?.get(list.column("name")?.index ?? 0);
  const isShaded = columns.map(
    ({ index }) => list.rows.length > 2 && new Set(list.rows.map(({ fills }) => fills?.get(index))).size === 1,
  );
  return list.rows.flatMap((row) => {
    const marks = columns.map(({ index }, position) => {
      const [text, fill] = [plainText(row, index), row.fills?.get(index)];
      return (
        (isMark(text) && !isPlaceholder(text) && !/^(0|\.|false)$/i.test(text)) ||
        (fill !== undefined && fill !== background(row) && !isShaded[position])
      );
    });
    return marks.includes(true) ? { row, first: marks.indexOf(true), last: marks.lastIndexOf(true) } : [];
  });
}
