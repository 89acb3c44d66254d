// Dates and times as a wall clock shows them, with no time zone.

/** Days since 1970-01-01. */
export type Day = number;
/** Minutes since the start of day 0. */
export type Moment = number;

export const DAY_MINUTES = 1440;
const MINUTE_MS = 60_000;

export const dayOf = (moment: Moment): Day => Math.floor(moment / DAY_MINUTES);

/** From 1 for Monday to 7 for Sunday. */
export const weekdayOf = (day: Day): number => ((((day + 3) % 7) + 7) % 7) + 1;

export const dayOfText = (date: string): Day => dayOf(Date.parse(date) / MINUTE_MS);

/** Undefined for a date that does not exist. Months count from 1. */
export function dayOfParts(year: number, month: number, dayOfMonth: number): Day | undefined {
  const date = new Date(Date.UTC(year, month - 1, dayOfMonth));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === dayOfMonth && date.getUTCFullYear() === year
    ? dayOf(date.getTime() / MINUTE_MS)
    : undefined;
}

export const toDate = (moment: Moment): Date => new Date(Math.round(moment * 60) * 1000);

/** `YYYY-MM-DDTHH:MM:SS` */
export const isoText = (moment: Moment): string => toDate(moment).toISOString().slice(0, -5);

/** `YYYY-MM-DD HH:MM` */
export const minuteText = (moment: Moment): string => isoText(moment).slice(0, -3).replace("T", " ");

/** `YYYY-MM-DD` */
export const dayText = (day: Day): string => isoText(day * DAY_MINUTES).slice(0, -9);

/** `HH:MM`, up to `24:00`. */
export function clockText(minutes: number): string {
  const whole = Math.round(minutes);
  return [Math.floor(whole / 60), whole % 60].map((part) => String(part).padStart(2, "0")).join(":");
}
