// Working hours as text: `08:00-12:00, 13:00-17:00`.
import type { Shift } from "../../model/time/calendar/calendar.ts";
import { clockText, DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { tidyShifts } from "../../model/time/calendar/working-time.ts";

/** Minutes from midnight. Seconds are ignored. */
export function parseClock(text: string): number | undefined {
  const [, hours, minutes] = /^\s*(\d{1,2}):([0-5]\d)(?::[\d.]+)?(?:Z|[-+]\d\d:\d\d)?\s*$/.exec(text) ?? [];
  const minute = Number(hours) * 60 + Number(minutes);
  return minute <= DAY_MINUTES ? minute : undefined;
}

export function parseShifts(text: string): Shift[] | undefined {
  const shifts: Shift[] = [];
  for (const part of text.split(/[,;]/)) {
    const [from, to, ...rest] = part.split(/[-–]/).map(parseClock);
    if (from === undefined || to === undefined || rest.length > 0) return undefined;
    shifts.push({ from, to });
  }
  const tidy = tidyShifts(shifts);
  return tidy.length > 0 ? tidy : undefined;
}

export function formatShifts(shifts: readonly Shift[]): string {
  return shifts.map(({ from, to }) => `${clockText(from)}-${clockText(to)}`).join(", ");
}
