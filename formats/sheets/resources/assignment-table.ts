// Gives the rows of a table of assignments to the tasks that they name.

import { groupBy } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import { quote } from "../../../base/text.ts";
import { minutesIn, OFFICE_HOURS } from "../../../model/time/calendar/calendar.ts";
import { keyOf, type Span } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { type NumberReader, unitsOf } from "../cells/numbers.ts";
import { daysIn } from "../dates/day-count.ts";
import type { WrittenAssignment } from "../tables/related-tables.ts";
import type { Row } from "../tables/table.ts";
import type { TaskList } from "../tasks/task-list.ts";

const DAY_HOURS = minutesIn(OFFICE_HOURS) / 60;

export function assignmentsByRow(
  list: TaskList,
  ids: ReadonlyMap<Row, string>,
  written: readonly WrittenAssignment[],
): Map<Row, WrittenAssignment[]> {
  const byRow = new Map<Row, WrittenAssignment[]>();
  if (written.length === 0) return byRow;
  const positionsBy = (textOf: (row: Row) => string) =>
    groupBy(list.rows.keys(), (position) => keyOf(textOf(itemAt(list.rows, position))));
  const [byId, byName] = [positionsBy((row) => ids.get(row) ?? ""), positionsBy((row) => list.nameOf(row))];
  const known = written.flatMap((assignment) => {
    const positions = byId.get(keyOf(assignment.task)) ?? byName.get(keyOf(assignment.task));
    if (positions === undefined)
      list.notes.add(
        assignment.at,
        "an assignment to a task that is not in the task list is left out",
        quote(assignment.task),
      );
    return positions === undefined ? [] : { assignment, positions };
  });
  // MS Project names the task and gives no id, but lists the assignments in the order of the tasks. That settles which of
  // two tasks of one name is meant if the earliest and the latest row that keep the order are the same.
  const [earliest, latest] = [placeInOrder(known, 1), placeInOrder(known.toReversed(), -1).toReversed()];
  for (const [index, { assignment, positions }] of known.entries()) {
    const position =
      positions.length === 1 ? positions[0] : earliest[index] === latest[index] ? earliest[index] : undefined;
    const row = list.rows[position ?? -1];
    // The task list's own column then says the same.
    if (row === undefined && list.has("resources")) return new Map();
    if (row === undefined)
      fail(
        assignment.at,
        `several tasks are called ${quote(assignment.task)}; export the column Resource Names with the tasks`,
      );
    if (!byRow.get(row)?.push(assignment)) byRow.set(row, [assignment]);
  }
  return byRow;
}

/** Takes for each assignment the nearest task in the direction of `step`. No task has one resource twice. */
function placeInOrder(
  known: readonly { assignment: WrittenAssignment; positions: number[] }[],
  step: 1 | -1,
): (number | undefined)[] {
  let [current, taken] = [-step * Infinity, new Set<string>()];
  return known.map(({ assignment: { resource }, positions }) => {
    const isAllowed = (position: number) =>
      step * position > step * current || (position === current && !taken.has(resource));
    const position = step === 1 ? positions.find(isAllowed) : positions.findLast(isAllowed);
    if (position !== undefined && position !== current) [current, taken] = [position, new Set()];
    taken.add(resource);
    return position;
  });
}

/** NaN if the cell cannot be read. */
export function assignedUnits(
  { at, units, rate, hours }: WrittenAssignment,
  duration: Span | undefined,
  numberOf: NumberReader,
): number {
  if (units !== "" || rate.includes("%")) return unitsOf(units || rate, at, numberOf);
  // Primavera gives hours a day, unless the cell says otherwise.
  const [, figure, amount = "h", per = "d"] = /^([\d.,]+)\s*([hd])?\s*(?:\/\s*([hd]))?$/.exec(rate) ?? [];
  if (rate !== "")
    return (numberOf(figure ?? "", at) * (amount === "d" ? DAY_HOURS : 1)) / (per === "d" ? DAY_HOURS : 1);
  const length = daysIn(duration) * DAY_HOURS;
  return hours === "" || length === 0 ? 1 : numberOf(hours.replace(/\s*h$/, ""), at) / length;
}
