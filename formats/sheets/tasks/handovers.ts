// Lists of whole days often start a task on the day on which the one before it ends.
import { DAY_MINUTES, dayOf, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { keyOf } from "../../import/dated/plan.ts";
import { splitList } from "../cells/list-text.ts";
import { daysIn } from "../dates/day-count.ts";
import type { Period } from "../dates/working-time.ts";
import type { Row } from "../tables/table.ts";
import type { TaskDates } from "./task-dates.ts";
import type { RowLink, RowLinks } from "./task-links.ts";
import type { TaskList } from "./task-list.ts";

export const MIDDAY = DAY_MINUTES / 2;
export type RowPair = readonly [Row, Row];

const isPlain = ({ type, lag }: RowLink) => type === "FS" && !Object.values(lag).some(Boolean);

/**
 * The pairs of tasks that may share a day without a conflict: those with a plain link, and those with one resource, if
 * the list usually starts a task on the day on which another ends.
 */
export function handoverPairs(list: TaskList, leaves: readonly Row[], links: RowLinks, dates: TaskDates): RowPair[] {
  if (!dates.has("start") || !dates.has("finish")) return [];
  const linked = leaves.flatMap((row) =>
    (links.get(row) ?? []).filter(isPlain).map(({ source }): RowPair => [source, row]),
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
    resources.flatMap((name) => ending.get(`${first} ${name}`) ?? []).map((before): RowPair => [before, row]),
  );
  return [...linked, ...sharing];
}

/**
 * Where one task ends on the day on which the next begins, and only dates say how long they are, they share that day.
 * `pairs` are the rows that cannot overlap.
 */
export function shareHandoverDays(periods: Map<Row, Period>, pairs: readonly RowPair[]): Row[] {
  const shared: Row[] = [];
  for (const [first, second] of pairs) {
    const [before = {}, after = {}] = [periods.get(first), periods.get(second)];
    if (before.start === undefined || before.finish === undefined) continue;
    if (after.start === undefined || after.finish === undefined) continue;
    const midday = dayOf(after.start) * DAY_MINUTES + MIDDAY;
    const isSameDay = dayOf(before.finish - 1) === dayOf(midday) && before.finish > after.start;
    if (!isSameDay || before.duration || after.duration || before.start >= midday || after.finish <= midday) continue;
    periods.set(first, { ...before, finish: midday }).set(second, { ...after, start: midday });
    shared.push(second);
  }
  return shared;
}

/**
 * The links whose tasks still overlap on one day, each with the share of that day. Where the tasks have durations, a single
 * such link is a conflict, but several show that the list is written this way.
 */
export function sameDayOverlaps(periods: ReadonlyMap<Row, Period>, links: RowLinks): Map<RowLink, number> {
  const lengthOf = (row: Row) => {
    const duration = periods.get(row)?.duration;
    return duration && daysIn(duration);
  };
  // Parts of days follow each other within a day as they are.
  if ([...periods.keys()].some((row) => !Number.isInteger(lengthOf(row) ?? 0))) return new Map();
  const overlaps = [...links].flatMap(([row, own]) =>
    own.filter(isPlain).flatMap((link) => {
      const [finish, start] = [periods.get(link.source)?.finish, periods.get(row)?.start];
      const lengths = [link.source, row].map(lengthOf);
      if (finish === undefined || start === undefined || finish <= start || lengths.includes(0)) return [];
      return dayOf(finish - 1) === dayOf(start)
        ? { link, share: (finish - start) / DAY_MINUTES, hasDurations: lengths.some(Boolean) }
        : [];
    }),
  );
  const kept = overlaps.filter(({ hasDurations }) => !hasDurations || overlaps.length > 1);
  return new Map(kept.map(({ link, share }) => [link, share]));
}
