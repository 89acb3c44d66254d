import { counted } from "../../../base/text.ts";
import { type Calendar, slotMinutesOf } from "../../../model/time/calendar/calendar.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import { type WorkingTime, workingTimeOf } from "../../../model/time/calendar/working-time.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { NEGLIGIBLE_MINUTES } from "./calendars/slot-length.ts";
import type { Span } from "./plan.ts";
import { daysOf } from "./spans/spans.ts";

/** Measures spans and moments in slots of the market's calendar. Results have a fraction only where they must be rounded. */
export class SlotConverter {
  readonly time: WorkingTime;
  readonly timeline: Timeline | undefined;
  readonly slotMinutes: number;

  constructor(readonly calendar: Calendar) {
    this.timeline = Timeline.of(calendar);
    this.time = this.timeline?.time ?? workingTimeOf(calendar);
    this.slotMinutes = slotMinutesOf(calendar);
  }

  length(span: Span, own = this.time): number {
    return this.snap(daysOf(span, own, this.time) * this.calendar.slotsPerDay);
  }

  position(moment: Moment): number {
    return this.snap(this.timeline?.slotAt(moment) ?? 0);
  }

  private snap(slots: number): number {
    return Math.abs(slots - Math.round(slots)) * this.slotMinutes < NEGLIGIBLE_MINUTES ? Math.round(slots) + 0 : slots;
  }
}

export function describeSlot(calendar: Calendar): string {
  const minutes = Number(slotMinutesOf(calendar).toFixed(2));
  if (calendar.slotsPerDay === 1) return "1 day";
  return minutes % 60 === 0 ? counted(minutes / 60, "hour") : counted(minutes, "minute");
}
