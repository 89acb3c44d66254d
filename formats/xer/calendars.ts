// `clndr_data` is a tree of nodes like `(0||Name(key|value|key|value)(children))`.
import { OFFICE_HOURS, type Shift } from "../../model/calendar.ts";
import { DAY_MINUTES, type Day } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import { tidyShifts } from "../../model/working-time.ts";
import { isWithinYears, SERIAL_OF_DAY_ZERO } from "../dated/moments.ts";
import type { Notes } from "../dated/notes.ts";
import type { PlanCalendar } from "../dated/plan.ts";
import { fail } from "../draft.ts";
import { MAX_NESTING } from "../limits.ts";
import { parseClock } from "../text/shift-text.ts";
import { indexBy, type XerRow } from "./tables.ts";

interface Node {
  readonly name: string;
  readonly values: readonly string[];
  readonly children: Node[];
}

/** Gives a calendar by its id. Each is read when it is first needed. */
export function calendarsOf(
  rows: readonly XerRow[],
  notes: Notes,
): (id: string | undefined) => PlanCalendar | undefined {
  const byId = indexBy(rows, "clndr_id");
  const read = new Map<XerRow, PlanCalendar>();
  const get = (id: string | undefined, depth = 0): PlanCalendar | undefined => {
    const row = byId.get(id);
    if (row === undefined) return undefined;
    if (depth > MAX_NESTING) fail(row.at, "calendars are based on each other in a cycle");
    if (!read.has(row)) read.set(row, calendarOf(row, get(row.text("base_clndr_id"), depth + 1), notes));
    return read.get(row);
  };
  return get;
}

function calendarOf(row: XerRow, base: PlanCalendar | undefined, notes: Notes): PlanCalendar {
  const { at } = row;
  const name = row.text("clndr_name") ?? row.required("clndr_id");
  const fault = (cause: string) => fail(at, `the data of the calendar ${quote(name)} ${cause}`);
  const parts = parse(row.text("clndr_data") ?? "", fault)[0]?.children ?? [];
  const partOf = (title: string) => parts.find((part) => part.name === title)?.children;
  const fieldOf = ({ values }: Node, key: string) =>
    (values.includes(key) ? values[values.indexOf(key) + 1] : undefined) ?? "";
  const hoursOf = ({ children }: Node) =>
    tidyShifts(
      children.map((shift): Shift => {
        const [from, to] = ["s", "f"].map((key) => clockOf(fieldOf(shift, key)));
        return from === undefined || to === undefined ? fault("has a shift without a start or a finish") : { from, to };
      }),
    );

  const days = partOf("DaysOfWeek");
  // The file counts from 1 for Sunday.
  let week =
    days && [2, 3, 4, 5, 6, 7, 1].map((number) => days.filter((day) => day.name === String(number)).flatMap(hoursOf));
  if (week === undefined && base === undefined) {
    const minutes = Math.min(DAY_MINUTES, Math.round((row.amount("day_hr_cnt") || 8) * 60)) || 1;
    const from = Math.min(8 * 60, DAY_MINUTES - minutes);
    week = [1, 2, 3, 4, 5, 6, 7].map((day) =>
      day > 5 ? [] : minutes === 8 * 60 ? [...OFFICE_HOURS] : [{ from, to: from + minutes }],
    );
    notes.add(at, "a calendar without a working week is taken as Monday to Friday", quote(name));
  }
  const exceptions = new Map<Day, readonly Shift[]>(base?.exceptions);
  for (const node of partOf("Exceptions") ?? []) {
    const day = Number.parseInt(fieldOf(node, "d"), 10) - SERIAL_OF_DAY_ZERO;
    if (Number.isNaN(day)) fault("has an exception without a date");
    if (isWithinYears(day)) exceptions.set(day, hoursOf(node));
  }
  return { at, name, week: week ?? base?.week ?? [], exceptions };
}

function clockOf(text: string): number | undefined {
  const [, time = "", half] = /^([\d:]+)(?:([AP])M)?$/i.exec(text) ?? [];
  const minute = parseClock(time);
  return minute === undefined || half === undefined ? minute : (minute % 720) + (half.toUpperCase() === "P" ? 720 : 0);
}

function parse(data: string, fault: (cause: string) => never): Node[] {
  const text = data.replace(/[\s\x7f]/g, "");
  const top: Node = { name: "", values: [], children: [] };
  const open = [top];
  const token = /\(\d*\|\|([^()]*)\(([^()]*)\)\(|\)\)/y;
  while (token.lastIndex < text.length) {
    const position = token.lastIndex;
    const [match, name, values = ""] =
      token.exec(text) ?? fault(`cannot be read from ${quote(text.slice(position, position + 30))} on`);
    if (match === "))") open.pop();
    else {
      const node = { name: name ?? "", values: values.split("|"), children: [] };
      open.at(-1)?.children.push(node);
      open.push(node);
    }
    if (open.length === 0 || open.length > MAX_NESTING) fault("has brackets that do not match");
  }
  return open.length === 1 ? top.children : fault("is cut short");
}
