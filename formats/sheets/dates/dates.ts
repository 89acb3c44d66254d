// The dates of one table, which all have the day and the month in the same order.

import { quote } from "../../../base/text.ts";
import { DAY_MINUTES, dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { DATE_RANGE } from "../../import/dated/spans/moments.ts";
import { fail, type Place } from "../../import/draft.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { type DateOrder, type DateReadings, readingsOf } from "./date-text.ts";

/** A date without a year that lies so long before the table's first date is in the year after. */
const YEAR_TURN_MINUTES = 120 * DAY_MINUTES;

export class DateReader {
  /** Undefined while nothing shows it. */
  order: DateOrder | undefined;
  /** The year of the first date that was written without one. */
  readonly assumedYear: number | undefined;
  private readonly readings: Map<string, DateReadings>;
  private readonly dayFirstExample: string | undefined;

  constructor(texts: readonly string[], { dateOrder, start }: PlanOptions) {
    this.readings = new Map([...new Set(texts)].map((text) => [text, readingsOf(text)]));
    this.assumedYear = this.completeYears(start);
    const exampleOf = (order: DateOrder, other: DateOrder) =>
      [...this.readings].find(([, each]) => each[order] !== undefined && each[other] === undefined)?.[0];
    this.dayFirstExample = exampleOf("dmy", "mdy");
    // The files of one command may differ, so the option counts only where a table does not show its order.
    this.order = this.dayFirstExample !== undefined ? "dmy" : exampleOf("mdy", "dmy") !== undefined ? "mdy" : dateOrder;
  }

  readingsOf(text: string): DateReadings {
    return this.readings.get(text) ?? readingsOf(text);
  }

  read(text: string, at: Place): Moment {
    const reading = this.readingsOf(text);
    if (!isDate(reading)) {
      if (isDate(readingsOf(text, 2028)))
        fail(at, `${quote(text)} lacks its day or its year; write it like 2027-03-01, or give the year with --start`);
      fail(at, `${quote(text)} is not a date ${DATE_RANGE}; write it like 2027-03-01`);
    }
    if (this.order === undefined && reading.dmy !== reading.mdy)
      fail(at, `in ${quote(text)}, the day or the month may come first; say which with --date-order dmy or mdy`);
    return (
      reading[this.order ?? "dmy"] ??
      fail(at, `${quote(text)} has the month first, and ${quote(this.dayFirstExample ?? "")} the day`)
    );
  }

  /** Takes the year from the table's other dates, or else from `--start`. */
  private completeYears(start: string | undefined): number | undefined {
    const full = [...this.readings.values()].find(isDate);
    const source = full === undefined ? start : dayText(dayOf(full.dmy ?? full.mdy ?? 0));
    const year = Number(source?.slice(0, 4));
    // "Mar-27" may be a month of 2027.
    const short = [...this.readings]
      .filter(([text, each]) => !isDate(each) && !/^\p{L}+-\d\d$/u.test(text) && isDate(readingsOf(text, year)))
      .map(([text]) => text);
    if (source === undefined || short[0] === undefined) return undefined;
    const first = full ?? readingsOf(short[0], year);
    for (const text of short) {
      const [same, next] = [readingsOf(text, year), readingsOf(text, year + 1)];
      const pick = (order: DateOrder) =>
        ((same[order] ?? Infinity) < (first[order] ?? -Infinity) - YEAR_TURN_MINUTES ? next : same)[order];
      this.readings.set(text, { dmy: pick("dmy"), mdy: pick("mdy") });
    }
    return year;
  }
}

function isDate({ dmy, mdy }: DateReadings): boolean {
  return dmy !== undefined || mdy !== undefined;
}
