// Task lists that place their tasks without date cells, by the numbers of days, weeks or months.

import { quote } from "../../../base/text.ts";
import { DAY_MINUTES, type Day, dayOf, type Moment, weekdayOf } from "../../../model/time/calendar/dates.ts";
import type { Span } from "../../import/dated/plan.ts";
import { parseSpan, type TimeUnit } from "../../import/dated/spans/span-text.ts";
import { fail } from "../../import/draft.ts";
import type { Row } from "../tables/table.ts";
import type { TaskList } from "../tasks/task-list.ts";
import { periodOf } from "./date-text.ts";
import type { Period } from "./working-time.ts";

export interface NumberedPeriod extends Period {
  /** From the start of the plan. */
  readonly offset?: Span;
}

/** From columns like "Start week" and "End week". */
export function numberedPeriods(
  list: TaskList,
  usual: TimeUnit | undefined,
  origin: Moment | undefined,
): Map<Row, NumberedPeriod> {
  const numberOf = (row: Row, role: "start" | "finish") => periodOf(list.value(row, role))?.number;
  const rows = list.rows.flatMap((row) => {
    const first = numberOf(row, "start");
    if (first === undefined && list.value(row, "dates") !== "")
      list.notes.add(
        row.at,
        "a task with no number of a day, week or month may start at any time",
        quote(list.value(row, "dates")),
      );
    return first === undefined ? [] : { row, first, last: numberOf(row, "finish") };
  });
  const named = list.column("start")?.heading.unit ?? periodOf(list.values("start")[0] ?? "")?.unit ?? usual;
  if (named === undefined)
    list.notes.add(
      list.at,
      `the numbers in ${quote(list.column("start")?.title ?? "")} are taken to count working days; a header like "Start week" names another unit`,
    );
  const firstNumber = rows.some(({ first }) => first < 1) ? 0 : 1;
  // Weeks 1 to 2 and 3 to 4 follow each other, and so do days 0 to 2 and 2 to 4.
  const followers = (gap: number) => rows.filter(({ first }, index) => first - gap === rows[index - 1]?.last).length;
  // "Months 1 to 3" has three months, and tasks without links may well share one.
  const isOfWholePeriods = (named === "weeks" || named === "months") && !list.has("predecessors");
  const isInclusive =
    (firstNumber === 1 && isOfWholePeriods) ||
    followers(1) > followers(0) ||
    (list.has("dates") && rows.some(({ first, last }) => first === last)) ||
    (firstNumber === 1 && (followers(1) === followers(0) || rows.some(({ first, last }) => first === last)));
  return new Map(
    rows.map(({ row, first, last }) => {
      if (last !== undefined && last < first) fail(row.at, "this task finishes before it starts");
      // Beside a duration, one week says only when the task starts.
      const isStart = list.has("dates") && first === last && list.value(row, "duration") !== "";
      const count = last === undefined || isStart ? undefined : last - first + Number(isInclusive);
      return [row, periodAt(first - firstNumber, count, named ?? "days", origin)];
    }),
  );
}

/** A length of `count` units, `first` units after the start of the plan. From a known start, months are the calendar's. */
export function periodAt(
  first: number,
  count: number | undefined,
  unit: TimeUnit,
  origin: Moment | undefined,
): NumberedPeriod {
  const spanOf = (amount: number) => parseSpan(String(amount), unit);
  const isOfWholeMonths = unit === "months" && Number.isInteger(first) && Number.isInteger(count ?? 0) && count !== 0;
  if (!isOfWholeMonths || origin === undefined)
    return { offset: spanOf(first), duration: count === undefined ? undefined : spanOf(count) };
  const dayAfter = (months: number) => {
    const date = new Date(origin * 60_000);
    return dayOf(date.setUTCMonth(date.getUTCMonth() + months) / 60_000);
  };
  const { start, finish } = weekdaysFrom(dayAfter(first), dayAfter(first + (count ?? 1)) - 1);
  return count === undefined ? { start } : { start, finish };
}

/** A whole week or month does not say that its weekends are worked. */
export function weekdaysFrom(first: Day, last: Day): Period {
  const nearest = (day: Day, step: number): Day => (weekdayOf(day) > 5 ? nearest(day + step, step) : day);
  return { start: nearest(first, 1) * DAY_MINUTES, finish: (nearest(last, -1) + 1) * DAY_MINUTES };
}
