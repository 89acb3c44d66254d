// `clndr_data` is a tree of nodes like `(0||Name(key|value|key|value)(children))`. Its brackets are often damaged,
// and a node's name and keys say where it belongs, so the nodes are read in order, without regard to their nesting.

import { quote } from "../../../base/text.ts";
import type { Shift } from "../../../model/time/calendar/calendar.ts";
import type { Day } from "../../../model/time/calendar/dates.ts";
import { isWithinYears, SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { parseClock } from "../../text/shift-text.ts";

export interface CalendarData {
  /** By the file's number for the day, from 1 for Sunday. */
  readonly weekdays: ReadonlyMap<number, readonly Shift[]>;
  readonly exceptions: ReadonlyMap<Day, readonly Shift[]>;
  /** What was wrong and did not stop the reading, as words that can follow "a calendar". */
  readonly flaws: ReadonlySet<string>;
}

const NODE = /\(\d*\|\|([^()|]*)\(([^()]*)\)/g;

export function parseCalendarData(data: string, fault: (cause: string) => never): CalendarData {
  const text = data.replace(/[\s\x7f]/g, "");
  const unread = /[^()].{0,29}/.exec(text.replace(NODE, ""));
  if (unread) fault(`cannot be read from ${quote(unread[0])} on`);

  const [weekdays, exceptions, flaws] = [new Map<number, Shift[]>(), new Map<Day, Shift[]>(), new Set<string>()];
  let section = "";
  let shifts: Shift[] = [];
  for (const [, name = "", list = ""] of text.matchAll(NODE)) {
    const values = list.split("|");
    const field = (key: string) => (values.includes(key) ? (values[values.indexOf(key) + 1] ?? "") : undefined);
    if (!/^\d*$/.test(name)) [section, shifts] = [name, []];
    else if (field("s") !== undefined || field("f") !== undefined) {
      const [from, to] = [clockOf(field("s")), clockOf(field("f"))];
      if (from !== undefined && to !== undefined) shifts.push({ from, to });
      else if (field("s") || field("f")) fault("has a shift without a start or a finish");
    } else {
      shifts = [];
      const day = Number.parseInt(field("d") ?? "", 10) - SERIAL_OF_DAY_ZERO;
      if (section === "DaysOfWeek") weekdays.set(Number(name), shifts);
      else if (section !== "Exceptions") continue;
      else if (Number.isNaN(day)) flaws.add("has an exception without a date, which is left out");
      else if (isWithinYears(day)) exceptions.set(day, shifts);
    }
  }

  const unclosed = text.split("(").length - text.split(")").length;
  if (unclosed > 0 && weekdays.size < 7) fault("is cut short");
  if (unclosed !== 0) flaws.add("has brackets that do not match, so check that it has all its holidays");
  return { weekdays, exceptions, flaws };
}

function clockOf(text = ""): number | undefined {
  const [, time = "", half] = /^([\d:]+)(?:([AP])M)?$/i.exec(text) ?? [];
  const minute = parseClock(time);
  return minute === undefined || half === undefined ? minute : (minute % 720) + (half.toUpperCase() === "P" ? 720 : 0);
}
