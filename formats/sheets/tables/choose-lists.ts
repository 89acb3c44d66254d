// Which tables of a file are the task lists to read.

import { InputError } from "../../../base/errors.ts";
import { quote } from "../../../base/text.ts";
import { keyOf } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { columnWith, filledWith, namesTasks } from "../columns/column.ts";
import { type Recognition, recogniseColumns } from "../columns/recognise.ts";
import { findHeader, type Header, placeOf } from "../headers/header.ts";
import { primaveraHeaderOf, type UserData } from "../primavera.ts";
import type { SheetResources } from "../resources/sheet-resources.ts";
import type { Table } from "./table.ts";

export interface Candidate extends Recognition {
  readonly table: Table;
  readonly header: Header;
}

export function candidateOf(
  table: Table,
  userData: UserData,
  resources: SheetResources,
  options: PlanOptions,
): Candidate {
  const header = primaveraHeaderOf(table, userData) ?? findHeader(table, options);
  return { table, header, ...recogniseColumns(header, resources, options) };
}

/** Sheets with links are plans. Where none has any, those with the columns of the first are. */
export function chooseLists(path: string, candidates: readonly Candidate[], { sheets }: PlanOptions): Candidate[] {
  const complete = candidates.filter(({ isComplete }) => isComplete);
  if (sheets !== undefined && candidates[0]?.table.delimiter === undefined && complete.length > 0) {
    const asked = complete.filter(({ table }) => sheets.some((name) => keyOf(name) === keyOf(table.at.sheet ?? "")));
    const names = complete.map(({ table }) => quote(table.at.sheet ?? "")).join(", ");
    if (asked.length === 0)
      throw new InputError(path, undefined, `--sheet names no sheet with tasks; these have some: ${names}`);
    return asked;
  }
  const preferring = (all: readonly Candidate[], test: (candidate: Candidate) => boolean) =>
    all.some(test) ? all.filter(test) : all;
  // A log or a list of milestones has a date in each row too.
  const shown = preferring(
    complete.filter(({ table }) => !table.isHidden),
    ({ columns }) => !columnWith(columns, "dates"),
  );
  const filled = preferring(shown, ({ header }) => header.rows.length > 0);
  const linked = filled.filter(
    ({ columns }) => columnWith(columns, "predecessors") ?? columnWith(columns, "successors"),
  );
  if (linked.length > 0) return linked;
  // A sheet with known headers is not passed over because of one doubtful column.
  const named = preferring(
    filled,
    ({ columns }) => columns.filter(({ source }) => source === "header" || source === "option").length > 1,
  );
  const clear = named === filled ? preferring(filled, ({ questions }) => questions.length === 0) : named;
  // Any table with names and two dates can pass for a task list, so known headers go first.
  const headed = preferring(clear, ({ columns }) =>
    columns.every(({ source, meaning }) => source !== "cells" || meaning === "id" || meaning === "resource"),
  );
  const meaningsOf = ({ columns }: Candidate) =>
    [...new Set(columns.flatMap(({ meaning }) => (meaning === "ignore" ? [] : (meaning ?? []))))].sort().join();
  const [first] = headed;
  return first === undefined ? [] : headed.filter((each) => meaningsOf(each) === meaningsOf(first));
}

/** The table that comes nearest to a task list, if there is any table. */
export function likeliestOf(candidates: readonly Candidate[]): Candidate[] {
  const scoreOf = ({ columns }: Candidate) => columns.filter(({ source }) => source !== undefined).length;
  return candidates.toSorted((a, b) => scoreOf(b) - scoreOf(a)).slice(0, 1);
}

/** Says what the likeliest table lacks. */
export function refuse(path: string, candidates: readonly Candidate[]): never {
  const [best] = likeliestOf(candidates);
  if (best === undefined) throw new InputError(path, undefined, "there is no table in this file");
  const { header, columns } = best;
  const titles = columns.slice(0, 12).map(({ title }) => quote(title.slice(0, 40)));
  const isNamed = namesTasks(columns);
  const at = placeOf(header);
  const due = filledWith(columns, "deadline");
  if (isNamed && due !== undefined)
    fail(
      at,
      `${quote(due.title)} says when the tasks are due, but no column gives durations or starts. Add one, or let each task take the day on which it is due with --columns "dates=${due.label}"`,
    );
  const lack = isNamed
    ? "no column gives durations, and no two give starts and finishes"
    : "no column gives the names or the ids of tasks";
  return fail(
    at,
    `this is not a task list, as ${lack}; it has ${titles.join(", ")}. If one of them does, name it like --columns "name=Job,duration=Effort". A table of resources needs the columns Resource and Capacity`,
  );
}
