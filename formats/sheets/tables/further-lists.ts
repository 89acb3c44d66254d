// A sheet has one task list. Tasks under another header, above or below it, must not be lost in silence.

import { basename } from "node:path";
import type { Notes } from "../../import/dated/notes.ts";
import { type Question, requireNoQuestions } from "../../import/question.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { filledWith } from "../columns/column.ts";
import { SheetResources } from "../resources/sheet-resources.ts";
import { type Candidate, candidateOf } from "./choose-lists.ts";
import type { Row } from "./table.ts";

export function requireOneList({ table, header }: Candidate, options: PlanOptions, notes: Notes): void {
  const questionsIn = (rows: readonly Row[]): Question[] => {
    if (rows.length < 2) return [];
    const other = candidateOf({ ...table, rows }, {}, new SheetResources(), options);
    const { at, above, beyond } = other.header;
    if (at.line === 0) return [];
    const place = `${basename(at.file)}:${at.line}`;
    const text = `${place} is the header of a second task list, and a sheet is read as one. To schedule its tasks, give it the columns of the list at line ${header.at.line}, or a sheet or a file of its own.`;
    const choices = [{ label: "Leave it out", decisions: { leaveOut: [place] } }];
    const isOpen = holdsTasks(other) && !options.leaveOut?.includes(place);
    return [...questionsIn(above), ...(isOpen ? [{ at, text, choices }] : []), ...questionsIn(beyond)];
  };
  requireNoQuestions([header.above, header.beyond].flatMap(questionsIn));
  const [next] = header.beyond;
  if (next !== undefined) notes.add(next.at, "this row is taken for the header of another table, which is not read");
}

/** A title block has one row with a name and dates, and a log has a date in each row. */
function holdsTasks({ isComplete, columns }: Candidate): boolean {
  const books = filledWith(columns, "resources", "resource", "predecessors", "successors") !== undefined;
  const name = filledWith(columns, "name");
  const isHeaded =
    name?.source === "header" && (name.heading.isKnown || name.values.length > 1) && !name.suggests("project");
  const isTimed = filledWith(columns, "duration", "finish") !== undefined;
  return isComplete && (books || (isHeaded && isTimed));
}
