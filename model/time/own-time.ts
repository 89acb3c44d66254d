// The calendars of a project that keeps its own time. They are as private as its links.

import type { Calendar, Shift } from "./calendar/calendar.ts";
import type { Day } from "./calendar/dates.ts";
import type { WorkingTime } from "./calendar/working-time.ts";

export interface OwnTime {
  /** The market's calendar. It ties the project's minutes to the slots that are traded. */
  readonly market: Calendar & { readonly start: string };
  readonly calendars: readonly WorkCalendar[];
  /** The id of the calendar that most of its work has. */
  readonly usual?: string;
}

export interface WorkCalendar {
  readonly id: string;
  /** From Monday to Sunday. A day off has no shifts. */
  readonly week: readonly (readonly Shift[])[];
  /** In order of their days. */
  readonly exceptions: readonly { readonly day: Day; readonly hours: readonly Shift[] }[];
}

export function workingTimeIn({ week, exceptions }: WorkCalendar): WorkingTime {
  return { week, exceptions: new Map(exceptions.map(({ day, hours }) => [day, hours])) };
}
