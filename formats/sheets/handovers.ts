import { dayOf, weekdayOf } from "../../model/dates.ts";
import { keyOf } from "../dated/plan.ts";
import { splitList } from "./list-text.ts";
import type { Row } from "./table.ts";
import type { TaskDates } from "./task-dates.ts";
import type { RowLinks } from "./task-links.ts";
import type { TaskList } from "./task-list.ts";

/**
 * The pairs of tasks that may share a day without a conflict: those with a plain link, and those with one resource, if
 * the list has the habit of starting a task on the day on which another ends.
 */
export function handoverPairs(list: TaskList, leaves: readonly Row[], links: RowLinks, dates: TaskDates): [Row, Row][] {
  if (!dates.has("start") || !dates.has("finish")) return [];
  const linked = leaves.flatMap((row) =>
    (links.get(row) ?? []).flatMap(({ source, type, lag }): [Row, Row][] =>
      type === "FS" && !Object.values(lag).some(Boolean) ? [[source, row]] : [],
    ),
  );
  const tasks = leaves.flatMap((row) => {
    const [start, finish] = [dates.moment(row, "start"), dates.moment(row, "finish")];
    const resources = splitList(list.value(row, "resources"), ",;").map(keyOf);
    return start === undefined || finish === undefined || start === finish
      ? []
      : { row, first: dayOf(start), last: dayOf(finish), resources };
  });
  const lastDays = new Set(tasks.map(({ last }) => last));
  const sameDay = tasks.filter(({ first }) => lastDays.has(first)).length;
  const nextDay = tasks.filter(
    ({ first }) =>
      !lastDays.has(first) && (lastDays.has(first - 1) || (weekdayOf(first) === 1 && lastDays.has(first - 3))),
  ).length;
  if (sameDay < 2 || sameDay <= 2 * nextDay) return linked;
  const ending = new Map(
    tasks.flatMap(({ row, last, resources }) => resources.map((name) => [`${last} ${name}`, row])),
  );
  const sharing = tasks.flatMap(({ row, first, resources }) =>
    resources.flatMap((name) => ending.get(`${first} ${name}`) ?? []).map((before): [Row, Row] => [before, row]),
  );
  return [...linked, ...sharing];
}
