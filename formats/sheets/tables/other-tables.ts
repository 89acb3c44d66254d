// The tables of a file that are not task lists.

import type { Notes } from "../../import/dated/notes.ts";
import type { PlanCalendar } from "../../import/dated/plan.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { findCalendarTable, readCalendarTable } from "../dates/calendar-table.ts";
import { readUserData, type UserData } from "../primavera.ts";
import { findResourceTable, readResourceNames, readResourceTable } from "../resources/resource-table.ts";
import { SheetResources } from "../resources/sheet-resources.ts";
import { candidateOf } from "./choose-lists.ts";
import { type ListedLink, readAssignmentTable, readLinkTable, type WrittenAssignment } from "./related-tables.ts";
import type { Table } from "./table.ts";

export interface OtherTables {
  readonly resources: SheetResources;
  readonly links: readonly ListedLink[];
  readonly assignments: readonly WrittenAssignment[];
  readonly calendar?: PlanCalendar;
}

/** These sheets have dates or hours too, and would pass for task lists. */
const RELATED_SHEET =
  /^task(pred|rsrc)$|^(assignment|asignaci|affectation|zuordnung|atribui)\S*([ _]table)?$|^tabl\S+_(asig|affec|atrib)/i;

/** `rest` are the tables that may be task lists. */
export function readOtherTables(
  tables: readonly Table[],
  userData: UserData,
  options: PlanOptions,
  notes: Notes,
): OtherTables & { readonly rest: readonly Table[] } {
  const resources = new SheetResources();
  const [links, assignments, rest]: [ListedLink[][], WrittenAssignment[][], Table[]] = [[], [], []];
  let calendar: PlanCalendar | undefined;
  const isTaskList = (table: Table) => {
    const { isComplete, questions } = candidateOf(table, userData, resources, options);
    return isComplete && questions.length === 0;
  };
  // Links and assignments mean something only beside a task list.
  const readRelated = (table: Table) => {
    const isNamed = RELATED_SHEET.test(table.at.sheet ?? "");
    if (tables.length === 1 || (!isNamed && isTaskList(table))) return false;
    const assigned = readAssignmentTable(table);
    const linked = assigned || findResourceTable(table) ? undefined : readLinkTable(table, userData.unit);
    assignments.push(assigned ?? []);
    links.push(linked ?? []);
    return (assigned ?? linked) !== undefined;
  };
  for (const table of tables) {
    if (readUserData(table) !== undefined || readRelated(table)) continue;
    const listing = findResourceTable(table);
    const hasNames = tables.length > 1 && readResourceNames(table, resources);
    if (listing !== undefined) readResourceTable(listing, resources, options, notes);
    if (listing !== undefined || hasNames) continue;
    const days = calendar === undefined ? findCalendarTable(table) : undefined;
    // A task list may have a column that counts the holidays within each task.
    if (days === undefined || (days.header.cells.filter(Boolean).length > 3 && isTaskList(table))) rest.push(table);
    else calendar = readCalendarTable(days, options);
  }
  resources.settlePeriods();
  return { resources, links: links.flat(), assignments: assignments.flat(), calendar, rest };
}
