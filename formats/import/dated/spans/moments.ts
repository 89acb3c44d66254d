import { DAY_MINUTES, type Day, dayOfParts, type Moment } from "../../../../model/time/calendar/dates.ts";
import { FIRST_YEAR, LAST_YEAR } from "../../../limits.ts";
import { parseClock } from "../../../text/shift-text.ts";

export const DATE_RANGE = `from ${FIRST_YEAR} to ${LAST_YEAR}`;
/** Spreadsheets and Primavera count days from 1899-12-30. */
export const SERIAL_OF_DAY_ZERO = 25_569;

export function dayWithin(year: number, month: number, dayOfMonth: number): Day | undefined {
  return year >= FIRST_YEAR && year <= LAST_YEAR ? dayOfParts(year, month, dayOfMonth) : undefined;
}

export function isWithinYears(day: Day): boolean {
  return day >= (dayOfParts(FIRST_YEAR, 1, 1) ?? 0) && day <= (dayOfParts(LAST_YEAR, 12, 31) ?? 0);
}

/** `2027-03-01`, with or without a time. A time zone is ignored: a plan is in its own local time. */
export function parseIsoMoment(text: string): Moment | undefined {
  const [, year, month, dayOfMonth, time] = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](.+))?$/.exec(text) ?? [];
  const day = dayWithin(Number(year), Number(month), Number(dayOfMonth));
  const minute = time === undefined ? 0 : parseClock(time);
  return day === undefined || minute === undefined
    ? undefined
    : day * DAY_MINUTES + minute + Number(/:\d\d:(\d\d)/.exec(text)?.[1] ?? 0) / 60;
}
