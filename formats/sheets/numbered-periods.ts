// Task lists that place their tasks without date cells: by the numbers of days, weeks or months, or in a painted chart.
import { DAY_MINUTES, type Day, dayOf, type Moment, weekdayOf } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import type { Span } from "../dated/plan.ts";
import { parseSpan, type TimeUnit } from "../dated/span-text.ts";
import { fail, type PlanOptions } from "../draft.ts";
import { isPlaceholder } from "./cell-words.ts";
import type { Column } from "./columns/column.ts";
import { monthOf, periodOf } from "./date-text.ts";
import { DateReader } from "./dates.ts";
import { plainText, type Row } from "./table.ts";
import type { TaskList } from "./task-list.ts";
import type { Period } from "./working-time.ts";

export interface NumberedPeriod extends Period {
  /** From the start of the plan. */
  readonly offset?: Span;
}

/** From columns like "Start week" and "End week". */
export function numberedPeriods(list: TaskList, usual: TimeUnit | undefined, notes: Notes): Map<Row, NumberedPeriod> {
  const numberOf = (row: Row, role: "start" | "finish") => periodOf(list.value(row, role))?.number;
  const rows = list.rows.flatMap((row) => {
    const first = numberOf(row, "start");
    return first === undefined ? [] : { row, first, last: numberOf(row, "finish") };
  });
  const named = list.column("start")?.heading.unit ?? periodOf(list.values("start")[0] ?? "")?.unit ?? usual;
  if (named === undefined)
    notes.add(
      list.at,
      `the numbers in ${quote(list.column("start")?.title ?? "")} are taken to count working days; a header like "Start week" names another unit`,
    );
  const origin = rows.some(({ first }) => first < 1) ? 0 : 1;
  // Weeks 1 to 2 and 3 to 4 follow each other, and so do days 0 to 2 and 2 to 4.
  const followers = (gap: number) => rows.filter(({ first }, index) => first - gap === rows[index - 1]?.last).length;
  const isInclusive =
    followers(1) > followers(0) ||
    (origin === 1 && (followers(1) === followers(0) || rows.some(({ first, last }) => first === last)));
  const spanOf = (count: number) => parseSpan(String(count), named ?? "days");
  return new Map(
    rows.map(({ row, first, last }) => {
      if (last !== undefined && last < first) fail(row.at, "this task finishes before it starts");
      return [
        row,
        {
          offset: spanOf(first - origin),
          duration: last === undefined ? undefined : spanOf(last - first + Number(isInclusive)),
        },
      ];
    }),
  );
}

/** A task runs from its first marked or coloured cell to its last. */
export function paintedPeriods(list: TaskList, options: PlanOptions, notes: Notes): Map<Row, NumberedPeriod> {
  const columns = list.columns.filter(({ meaning }) => meaning === "period");
  const bars = barsOf(list, columns);
  notes.add(
    list.at,
    "there are no dates or durations, so each task is taken to run from its first marked column to its last",
  );
  const numbers = columns.map(({ title }) => periodOf(title));
  if (numbers.every((number) => number !== undefined)) {
    const unit = numbers[0]?.unit;
    if (unit === undefined)
      notes.add(
        list.at,
        'the numbered columns are taken as weeks; headers like "Day 1" or "Month 1" name another unit',
      );
    const spanOf = (count: number) => parseSpan(String(count), unit ?? "weeks");
    return new Map(
      bars.map(({ row, first, last }) => [row, { offset: spanOf(first), duration: spanOf(last + 1 - first) }]),
    );
  }
  const reader = new DateReader(
    columns.map(({ title }) => title),
    options,
  );
  const days = columns.map(({ title }) => monthOf(title)?.first ?? dayOf(reader.read(title, list.at)));
  const [beforeLast = 0, lastDay = 0] = days.slice(-2);
  days.push((monthOf(columns.at(-1)?.title ?? "")?.last ?? 2 * lastDay - beforeLast - 1) + 1);
  // A column for a whole week or month does not say that its weekend is worked.
  const weekdayFrom = (day: Day, step: number): Day =>
    lastDay - beforeLast > 2 && weekdayOf(day) > 5 ? weekdayFrom(day + step, step) : day;
  const momentOf = (day: Day): Moment => day * DAY_MINUTES;
  return new Map(
    bars.map(({ row, first, last }) => [
      row,
      {
        start: momentOf(weekdayFrom(days[first] ?? 0, 1)),
        finish: momentOf(weekdayFrom((days[last + 1] ?? 0) - 1, -1) + 1),
      },
    ]),
  );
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
        (!isPlaceholder(text) && !/^(0|\.|false)$/i.test(text)) ||
        (fill !== undefined && fill !== background(row) && !isShaded[position])
      );
    });
    return marks.includes(true) ? { row, first: marks.indexOf(true), last: marks.lastIndexOf(true) } : [];
  });
}
