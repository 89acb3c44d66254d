// A scheduled project as CSV or xlsx.

import type { CellObject } from "@e965/xlsx";
import { DAY_MINUTES, dayOf, dayText, minuteText } from "../../../model/time/calendar/dates.ts";
import { outlineOf, type ScheduledProject } from "../../export/outline.ts";
import { usualWorkingTime } from "../../export/working-time.ts";
import { SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { sheetJs } from "../../libraries.ts";
import { csvLine } from "../../text/csv.ts";
import type { Cell } from "./date-cells.ts";
import { calendarRows, resourceRows } from "./sheet-rows.ts";
import { taskRows } from "./task-rows.ts";

const LONGEST_CELL = 32_767;

export function formatCsv(scheduled: ScheduledProject): string {
  const textOf = (cell: Cell) =>
    typeof cell !== "object" ? cell : cell.hasTime ? minuteText(cell.moment) : dayText(dayOf(cell.moment));
  const lines = taskRows(scheduled, outlineOf(scheduled), true).map((row) => csvLine(row.map(textOf)));
  // Excel needs the byte-order mark to take the file for UTF-8.
  return `\ufeff${lines.join("")}`;
}

export function formatXlsx(scheduled: ScheduledProject): Uint8Array {
  const { utils, write } = sheetJs();
  const outline = outlineOf(scheduled);
  // A cell of the type "s" is never a formula.
  const cellOf = (cell: Cell): CellObject | undefined => {
    if (typeof cell === "number") return { t: "n", v: cell };
    if (typeof cell !== "object") return cell ? { t: "s", v: cell.slice(0, LONGEST_CELL), z: "@" } : undefined;
    const serial = cell.moment / DAY_MINUTES + SERIAL_OF_DAY_ZERO;
    return { t: "n", v: serial, z: cell.hasTime ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd" };
  };
  const book = utils.book_new();
  const sheets = {
    Tasks: taskRows(scheduled, outline, false),
    Resources: resourceRows(scheduled, outline),
    Calendar: calendarRows(usualWorkingTime(scheduled)),
  };
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = utils.aoa_to_sheet(rows.map((row) => row.map(cellOf)));
    const widthOf = (cell: Cell) => (typeof cell === "object" ? 16 : String(cell ?? "").length);
    sheet["!cols"] = rows[0]?.map((_, column) => ({
      wch: Math.min(50, rows.reduce((most, row) => Math.max(most, widthOf(row[column])), 0) + 2),
    }));
    utils.book_append_sheet(book, sheet, name);
  }
  return write(book, { type: "buffer", bookType: "xlsx", compression: true, bookSST: true }) as Uint8Array;
}
