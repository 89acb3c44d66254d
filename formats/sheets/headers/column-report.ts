// Tells the user what the columns of a task list were taken for.

import { quote } from "../../../base/text.ts";
import { canBeDuration, isDate } from "../columns/cell-kinds.ts";
import { type Column, columnWith, filledWith } from "../columns/column.ts";
import { isUnrelated } from "../columns/other-words.ts";
import { isEstimate } from "../columns/recognise.ts";
import type { TaskList } from "../tasks/task-list.ts";
import type { DateFormat, TaskListLayout } from "./layout.ts";

export function reportColumns({ at, columns, nameColumns, notes }: TaskList): void {
  const duration = columnWith(columns, "duration");
  const isGuessed = duration !== undefined && isEstimate(duration) && !filledWith(columns, "finish");
  for (const column of columns) {
    const { meaning, source, heading } = column;
    const title = quote(column.title);
    // Neither the user nor the file has said outright that it holds a resource.
    const isInferred = source === "cells" || (source === "header" && heading.isKnown);
    if (meaning === "resource" && isInferred)
      notes.add(
        at,
        "a column is taken for a resource, so tasks may have to wait for it; --columns ignore=HEADER undoes that",
        title,
      );
    else if (source === "cells" && meaning !== "id" && meaning !== "name")
      notes.add(
        at,
        "a column with an unknown header is read by what it holds; --columns overrules that",
        `${title} as ${meaning}`,
      );
    else if (meaning === "ignore" && column.isDoubtful)
      notes.add(at, "a column of dependencies names no tasks, so it makes no links", title);
    else if (column.mayMatter && column.isDoubtful)
      notes.add(
        at,
        "a column of numbers is not taken for a resource, so it delays no task; if it is one, give --columns resource=HEADER",
        title,
      );
    else if (meaning !== undefined || column.isEmpty || nameColumns.includes(column)) continue;
    else if (!isUnrelated(heading.words) && column.mostly(isDate))
      notes.add(at, "a column that may hold dates is not read; --columns can give it a meaning", title);
    else if (isGuessed && column.suggests("duration") && column.mostly(canBeDuration))
      notes.add(
        at,
        "another column may hold the durations, and is not read; --columns duration=HEADER takes it",
        title,
      );
    else notes.routine.add(at, "these columns are not read; --columns can give them a meaning", title);
  }
}

export function layoutOf({ at, table, header, columns, nameColumns }: TaskList, dates: DateFormat): TaskListLayout {
  const isBlank = (column: Column) =>
    column.heading.title === "" &&
    !column.heading.isUnused &&
    column.isEmpty &&
    !column.source &&
    !nameColumns.includes(column);
  return {
    file: at.file,
    sheet: at.sheet,
    delimiter: table.delimiter,
    headerLine: header.at.line,
    columns: columns.map(({ index, heading, meaning, reason }) => ({
      index,
      header: heading.title,
      meaning: meaning === "ignore" ? undefined : meaning,
      reason,
    })),
    blankColumns: columns.filter(isBlank).map(({ index }) => index),
    dates,
  };
}
