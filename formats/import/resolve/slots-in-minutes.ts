import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Moment } from "../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import type { OwnTime, WorkCalendar } from "../../../model/time/own-time.ts";
import { SlotGrid } from "../../../model/time/slots/slot-grid.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { ALL_THE_TIME } from "../dated/calendars/combine.ts";
import { dayMinutesOf } from "../dated/spans/spans.ts";
import { fail, type Place } from "../draft.ts";

/** The id by which a project that keeps its own time names the market's working time. */
export const MARKET_CALENDAR = "market";

/** What figures in slots mean in a project that keeps its own time. */
export class SlotsInMinutes {
  readonly market: OwnTime["market"];
  readonly grid: SlotGrid;
  readonly marketCalendar: WorkCalendar;

  /** `at` and `what` are for the error if the portfolio has no dates. */
  constructor(calendar: Calendar | undefined, at: Place, what: string) {
    const timeline = Timeline.of(calendar) ?? fail(at, `${what}, so the portfolio needs a calendar with a start`);
    this.market = timeline.calendar;
    this.grid = new SlotGrid(timeline);
    this.marketCalendar = workCalendarOf(MARKET_CALENDAR, timeline.time);
  }

  /** A day's slots stand for an ordinary day of the calendar, or for 24 hours without one. */
  minutesOf(slots: number, calendar: WorkCalendar | undefined): number {
    return Math.round((slots * dayMinutesOf(calendar ?? ALL_THE_TIME)) / this.market.slotsPerDay);
  }

  /** The moment by which work is over if it finishes at this slot. */
  endOf(slot: number): Moment {
    return slot === 0
      ? this.grid.startOf(0)
      : Math.min(this.grid.startOf(slot), (this.grid.timeline.dayOf(slot - 1) + 1) * DAY_MINUTES);
  }
}

export function workCalendarOf(id: string, { week, exceptions }: WorkingTime): WorkCalendar {
  return { id, week, exceptions: [...exceptions].sort(([a], [b]) => a - b).map(([day, hours]) => ({ day, hours })) };
}
