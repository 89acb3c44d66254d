// The dates of one table, which all have the day and the month in the same order.
import type { Moment } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import { DATE_RANGE } from "../dated/moments.ts";
import { fail, type Place, type PlanOptions } from "../draft.ts";
import { type DateOrder, type DateReadings, readingsOf } from "./date-text.ts";

export class DateReader {
  /** Undefined if no date shows it, and the user has not given it. */
  readonly order: DateOrder | undefined;
  private readonly readings: ReadonlyMap<string, DateReadings>;
  private readonly dayFirstExample: string | undefined;

  constructor(texts: readonly string[], { dateOrder }: PlanOptions) {
    this.readings = new Map([...new Set(texts)].map((text) => [text, readingsOf(text)]));
    const exampleOf = (order: DateOrder, other: DateOrder) =>
      [...this.readings].find(([, each]) => each[order] !== undefined && each[other] === undefined)?.[0];
    this.dayFirstExample = exampleOf("dmy", "mdy");
    // The files of one command may differ, so the option counts only where a table does not show its order.
    this.order = this.dayFirstExample !== undefined ? "dmy" : exampleOf("mdy", "dmy") !== undefined ? "mdy" : dateOrder;
  }

  read(text: string, at: Place): Moment {
    const reading = this.readings.get(text) ?? readingsOf(text);
    if (reading.dmy === undefined && reading.mdy === undefined)
      fail(at, `${quote(text)} is not a date ${DATE_RANGE}; write it like 2027-03-01`);
    if (this.order === undefined && reading.dmy !== reading.mdy)
      fail(at, `in ${quote(text)}, the day or the month may come first; say which with --date-order dmy or mdy`);
    return (
      reading[this.order ?? "dmy"] ??
      fail(at, `${quote(text)} has the month first, and ${quote(this.dayFirstExample ?? "")} the day`)
    );
  }
}
