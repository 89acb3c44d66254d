// The columns of a task list that a returned file touches. Entente adds one for markers, two for dates that the
// planner's columns cannot take, and one each for the people, the units and the parts of the work.
import { MARKER_TITLE } from "../../returned/marker.ts";
import type { TaskListLayout } from "../headers/layout.ts";
import type { Table } from "../tables/table.ts";

export const ENDS = ["Start", "Finish"] as const;
export type End = (typeof ENDS)[number];
export const OWN_TITLES = {
  Start: "Entente start",
  Finish: "Entente finish",
  marker: MARKER_TITLE,
  people: "Entente people",
  units: "Entente units",
  parts: "Entente parts",
} as const;

/** Indexes of columns. */
export interface DateColumns extends Partial<Record<End | "duration" | "id" | "name", number>> {
  readonly own: Partial<Record<keyof typeof OWN_TITLES, number>>;
}

export function dateColumnsOf({ columns }: TaskListLayout): DateColumns {
  const meaning = (wanted: string) => columns.find((column) => column.meaning === wanted)?.index;
  const titled = (title: string) => columns.find(({ header }) => header.trim().endsWith(title))?.index;
  return {
    Start: meaning("start"),
    Finish: meaning("finish"),
    duration: meaning("duration"),
    id: meaning("id"),
    name: meaning("name"),
    own: Object.fromEntries(Object.entries(OWN_TITLES).map(([name, title]) => [name, titled(title)])),
  };
}

export function hasOwnColumns({ rows }: Table): boolean {
  const titles: readonly string[] = Object.values(OWN_TITLES);
  return rows.some(({ cells }) => cells.some((cell) => titles.includes(cell.trim())));
}

/** By its header, or by the one that stands over it and its neighbours. "BL" is Primavera's short form. */
export function isBaseline({ rows }: Table, { columns, headerLine }: TaskListLayout, column: number): boolean {
  const above = rows.find(({ at }) => at.line === headerLine - 1)?.cells ?? [];
  // A text in the first column is the title of the sheet.
  const group = above.slice(1, column + 1).findLast((text) => text.trim() !== "");
  const header = columns.find(({ index }) => index === column)?.header;
  return [header, group].some((text = "") => /base\s?line|\bBL\d?\b/i.test(text));
}
