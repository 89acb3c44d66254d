// A table of people or machines has names and dates too, and must not pass for a task list.

import { quote } from "../../../base/text.ts";
import { fail } from "../../import/draft.ts";
import { spellingOf } from "../../import/identity/spelling.ts";
import { isText } from "../columns/cell-kinds.ts";
import { type Column, filledWith } from "../columns/column.ts";
import { isOwner } from "../columns/other-words.ts";
import { placeOf } from "../headers/header.ts";
import { type KnownResources, namesInColumns } from "../resources/known-resources.ts";
import { isHeaderOfNames } from "../resources/resource-table.ts";
import type { Candidate } from "./choose-lists.ts";

/** Its dates may be time away or time on site, and only the user can say which. */
export function refusePeopleTables(candidates: readonly Candidate[], known: KnownResources): void {
  const assigned = candidates.flatMap(({ columns }) => namesInColumns(columns)).filter(({ doubtful }) => !doubtful);
  const words = new Set(assigned.map(({ name }) => spellingOf(name)));
  const isResource = (name: string) => words.has(spellingOf(name)) || known.has(name);
  for (const { header, columns, isComplete, table } of candidates) {
    const people = isComplete && !table.isHidden ? peopleIn(columns, isResource, known) : undefined;
    if (people === undefined) continue;
    const skip = table.at.sheet === undefined ? "" : "; --sheet chooses the sheets with tasks";
    fail(
      placeOf(header),
      `${quote(people.title)} names people or equipment, so this is not read as a task list. A table of resources has the columns Resource and Capacity, and for time away From, To and a capacity of 0. If the rows are tasks, give --columns "name=${(filledWith(columns, "name") ?? people).label}"${skip}`,
    );
  }
}

function peopleIn(
  columns: readonly Column[],
  isResource: (name: string) => boolean,
  known: KnownResources,
): Column | undefined {
  const name = filledWith(columns, "name");
  if (name === undefined || name.source === "option" || filledWith(columns, "predecessors", "successors"))
    return undefined;
  if (name.source === "header" && !isHeaderOfNames(name.title) && !name.namesResource) return undefined;
  const first = columns.find((column) => column.mostly(isText) && column.meaning !== "id");
  const isOfPeople =
    first !== undefined &&
    first.heading.words.length <= 2 &&
    (first.namesResource || isOwner(first.heading.words)) &&
    (first === name || (name.source === "cells" && filledWith(columns, "start", "dates") !== undefined));
  if (isOfPeople) return first;
  // A list of leave has also people whom no plan needs, and may give only their first names.
  const isKnown = name.some(isResource) || name.share((text) => known.hasFirstName(text)) >= 0.5;
  return !filledWith(columns, "resources") && isKnown ? name : undefined;
}
