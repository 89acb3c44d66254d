import { printable } from "../../base/text.ts";
import { placeText } from "../../formats/import/draft.ts";
import type { ColumnLayout, TaskListLayout } from "../../formats/sheets/headers/layout.ts";
import { formatTable, left, right } from "./table.ts";

/** Each column of a task list, with its meaning and the reason. A painted chart takes one line. */
export function describeColumns({ file, sheet, headerLine, columns, blankColumns }: TaskListLayout): string {
  const isPeriod = (index: number) => columns[index]?.meaning === "period";
  const shown = columns.filter(
    ({ index }) => !(isPeriod(index) && isPeriod(index - 1)) && !blankColumns.includes(index),
  );
  const numberOf = ({ index }: ColumnLayout) => {
    let last = index;
    while (isPeriod(last) && isPeriod(last + 1)) last++;
    return last === index ? String(index + 1) : `${index + 1}-${last + 1}`;
  };
  const table = formatTable(shown, [
    right("column", numberOf),
    left("header", ({ header }) => header.replace(/\s+/g, " ").slice(0, 40)),
    left("meaning", ({ meaning }) => meaning ?? "not read"),
    left("reason", ({ reason }) => reason),
  ]);
  const place = headerLine === 0 ? "no header" : `header at ${placeText({ file, sheet, line: headerLine })}`;
  return `${printable(file)}, ${place}:\n${table}`;
}
