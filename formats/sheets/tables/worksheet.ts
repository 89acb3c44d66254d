// The cells of one sheet of a workbook, as text.

import type { CellObject, WorkSheet } from "@e965/xlsx";
import { clockText, DAY_MINUTES, isoText } from "../../../model/time/calendar/dates.ts";
import { SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { timeUnitOf } from "../../import/dated/spans/span-text.ts";
import { fail, type Place } from "../../import/draft.ts";
import { sheetJs } from "../../libraries.ts";
import { MAX_COLUMNS, MAX_TASKS } from "../../limits.ts";
import { ERROR_VALUE, type Row, UNCALCULATED } from "./table.ts";

const LAST_SERIAL = 2_958_465;

interface Style {
  readonly patternType?: string;
  readonly fgColor?: { readonly rgb?: string; readonly theme?: number; readonly tint?: number };
}

/** `shift` is added to serial dates. A cell that is merged down the rows stands in each of them. */
export function rowsOf(sheet: WorkSheet, at: Place, shift: number): Row[] {
  const { utils } = sheetJs();
  const texts = new Map<number, (string | undefined)[]>();
  const fills = new Map<number, Map<number, string>>();
  for (const address in sheet) {
    if (address.startsWith("!")) continue;
    const cell = sheet[address] as CellObject;
    const [text, fill] = [textOf(cell, shift), fillOf(cell.s)];
    if (text === "" && fill === undefined) continue;
    const { r: row, c: column } = utils.decode_cell(address);
    if (fill !== undefined) fills.set(row, (fills.get(row) ?? new Map()).set(column, fill));
    if (text === "") continue;
    if (column >= MAX_COLUMNS) fail({ ...at, line: row + 1 }, `this row has more than ${MAX_COLUMNS} cells`);
    const cells = texts.get(row) ?? [];
    cells[column] = text;
    if (texts.set(row, cells).size > MAX_TASKS) fail({ ...at, line: row + 1 }, `there are more than ${MAX_TASKS} rows`);
  }
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    const text = texts.get(first.r)?.[first.c];
    for (let row = first.r + 1; row <= last.r && texts.has(row) && text !== undefined; row++)
      (texts.get(row) ?? [])[first.c] = text;
    // A bar of a painted chart may be one merged cell.
    const fill = fills.get(first.r)?.get(first.c);
    for (let column = first.c + 1; column <= Math.min(last.c, MAX_COLUMNS) && fill !== undefined; column++)
      fills.get(first.r)?.set(column, fill);
  }
  return [...texts]
    .sort(([a], [b]) => a - b)
    .map(([row, cells]) => ({
      at: { ...at, line: row + 1 },
      cells: Array.from(cells, (text) => text ?? ""),
      outlineLevel: sheet["!rows"]?.[row]?.level,
      fills: fills.get(row),
    }));
}

/** Undefined for white. */
function fillOf(style: Style | undefined): string | undefined {
  const { rgb, theme, tint = 0 } = style?.fgColor ?? {};
  const isWhite = /^(FF)?FFFFFF$/i.test(rgb ?? "") || (theme === 0 && tint === 0);
  return style?.patternType === undefined || style.patternType === "none" || isWhite
    ? undefined
    : JSON.stringify(style.fgColor ?? "");
}

function textOf({ t: type, v: value, f: formula, z: written }: CellObject, shift: number): string {
  if (type === "e") {
    const name = sheetJs().utils.format_cell({ t: type, v: value });
    return ERROR_VALUE.test(name) ? name : "#ERROR!";
  }
  if (type === "z" || value === undefined) return formula === undefined ? "" : UNCALCULATED;
  if (typeof value !== "number") return value instanceof Date ? value.toISOString().slice(0, -5) : String(value);
  const format = String(written ?? "");
  const codes = format.replace(/"[^"]*"|\\.|\[[^\]]{3,}\]/g, "");
  if (codes.includes("%")) return `${Number((value * 100).toPrecision(12))}%`;
  if (value >= 0 && value <= LAST_SERIAL && sheetJs().SSF.is_date(format)) {
    if (!/[dy]/i.test(codes) && value < 10_000) return clockText(value * DAY_MINUTES);
    // A template's formula gives 0 for a date that is not filled in yet.
    if (value === 0) return "";
    return isoText(Math.round((value + shift - SERIAL_OF_DAY_ZERO) * DAY_MINUTES)).replace("T00:00:00", "");
  }
  const exact = Number(value.toPrecision(15));
  // The outline number 1.10 is stored as 1.1, and only its format tells the two apart.
  const shown =
    codes === "0.00" && !Number.isInteger(exact) && Number(exact.toFixed(2)) === exact
      ? exact.toFixed(2)
      : String(exact);
  // A format like 0 "days" holds the unit.
  const unit = (format.split(";")[0]?.match(/"[^"]*"|\\./g) ?? []).join("").replace(/["\\]/g, "").trim();
  return timeUnitOf(unit) ? `${shown} ${unit}` : shown;
}
