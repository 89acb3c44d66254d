// The servers' messages and times, as a page shows them.
import { dayOfText } from "../../model/time/calendar/dates.ts";
import { wholeDate } from "./time-axis.ts";

/** A message that starts with a file's name keeps that as it is. */
export function sentence(text: string): string {
  const capitalised = /^[a-z]+[ :]/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(capitalised) ? capitalised : `${capitalised}.`;
}

/** Each `2027-03-01` becomes `1 Mar 2027`. */
export function readableDates(text: string): string {
  return text.replace(/\b\d{4}-\d\d-\d\d\b/g, (date) => wholeDate(dayOfText(date)));
}

/** A date, or the number of a period where there is no calendar. */
export const timeText = (time: string) => (/^\d+$/.test(time) ? `period ${time}` : readableDates(time));

/** Of a time in milliseconds since 1970, in the browser's time zone. */
export const momentText: (timeMs: number) => string = new Intl.DateTimeFormat("en-GB", {
  dateStyle: "medium",
  timeStyle: "short",
}).format;
