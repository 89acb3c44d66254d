// The rows of a task list that are not scheduled: inactive tasks, and rows that say nothing about time.

import { groupBy } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { describeTask } from "../../import/dated/notes.ts";
import { fail } from "../../import/draft.ts";
import { isCancelled, isNo } from "../cells/cell-words.ts";
import type { Row } from "../tables/table.ts";
import type { OutlineContext } from "./hierarchy.ts";
import type { RowLinks } from "./task-links.ts";

export function leftOutRows(
  ids: ReadonlyMap<Row, string>,
  parents: ReadonlyMap<Row, Row>,
  { list, times, links }: OutlineContext,
): Set<Row> {
  const { notes } = list;
  const children = groupBy(parents.keys(), (row) => parents.get(row));
  const linked = new Set([...links].flatMap(([row, own]) => own.flatMap(({ source }) => [row, source])));
  const nameOf = (row: Row) => quote((list.nameOf(row) || list.text(row, "id")).slice(0, 60));

  const leftOut = new Set(
    list.rows.filter((row) => isNo(list.text(row, "active")) || isCancelled(list.text(row, "status"))),
  );
  for (const row of leftOut) {
    notes.routine.add(row.at, "inactive and cancelled tasks are left out", nameOf(row));
    for (const child of children.get(row) ?? []) leftOut.add(child);
  }
  // From the bottom, as a summary goes with the last of its tasks.
  for (const row of list.rows.toReversed()) {
    const own = children.get(row);
    if (
      leftOut.has(row) ||
      own?.some((child) => !leftOut.has(child)) ||
      (times.isTimed(row) && (own === undefined || own.some((child) => !times.isTimed(child))))
    )
      continue;
    // In a list of durations, a row with resources, or with an id and no links, is a task whose duration was forgotten.
    const isOfDurations = list.has("duration") && !times.durations.isEstimate && !list.has("finish");
    const isWork = list.isFilled(row, ["resources", "resource"]) || (!linked.has(row) && list.isFilled(row, ["id"]));
    if (own === undefined && isOfDurations && isWork)
      fail(row.at, `${describeTask({ id: ids.get(row) ?? "", name: list.nameOf(row) || undefined })} has no duration`);
    if (own === undefined && linked.has(row)) {
      notes.add(row.at, "a linked row without a duration is taken as a milestone, which takes no time", nameOf(row));
      continue;
    }
    if (own === undefined)
      notes.add(row.at, "a row without dates or a duration is left out of the schedule", nameOf(row));
    leftOut.add(row);
  }
  if (leftOut.size === list.rows.length) fail(list.at, "no row below this header has dates or a duration");
  return leftOut;
}

/** The rows that are left out but lie between two tasks, with the rows under and above them. They pass their links on. */
export function passingRows(leftOut: ReadonlySet<Row>, parents: ReadonlyMap<Row, Row>, links: RowLinks): Set<Row> {
  const sources = [...links.values()].flatMap((own) => own.map(({ source }) => source));
  const passing = new Set(sources.filter((row) => leftOut.has(row)));
  const children = groupBy(parents.keys(), (row) => parents.get(row));
  for (const row of passing) for (const child of children.get(row) ?? []) passing.add(child);
  for (const row of passing) {
    const parent = parents.get(row);
    if (parent !== undefined && leftOut.has(parent)) passing.add(parent);
  }
  return passing;
}
