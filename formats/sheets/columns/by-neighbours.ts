// Columns that get their meaning from another column.
import { isDate } from "./cell-kinds.ts";
import { type Column, columnWith } from "./column.ts";

export function assignByNeighbours(columns: readonly Column[]): void {
  for (const column of columns.filter(({ isOpen }) => isOpen)) {
    const [first, ...rest] = column.heading.words;
    // Jira's timeline has the dates of a task's sprint beside its own.
    const own = first === "inferred" ? columns.find(({ heading }) => heading.words.join() === rest.join()) : undefined;
    if (own?.meaning !== undefined) column.take(own.meaning, "header", `it fills the gaps of "${own.label}"`);
    else if (
      /^constraints?$/.test(first ?? "") &&
      column.all(isDate) &&
      !columnWith(columns, "constraintType") &&
      !columnWith(columns, "earliestStart")
    )
      column.take("earliestStart", "cells", "the dates of constraints that have no type");
  }
}
