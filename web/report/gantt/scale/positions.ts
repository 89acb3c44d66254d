// Where things lie along the chart: in calendar days where there are dates, and otherwise in slots.

import { momentOfText, type When } from "../../../../model/schedule/own-calendar.ts";
import { OFFICE_HOURS } from "../../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOf, type Moment } from "../../../../model/time/calendar/dates.ts";
import { minutesOfClock } from "../../../../model/time/calendar/day-runs.ts";
import { Timeline } from "../../../../model/time/slots/timeline.ts";
import type { End } from "../../../../model/time/ticks.ts";
import type { ReportedActivity, ReportedSchedule } from "../../../../monitor/report/data.ts";

export type Span = readonly [from: number, to: number];
export type Place = Pick<ReportedActivity, "start" | "finish" | "times" | "startDate">;

export class Positions {
  readonly timeline: Timeline | undefined;
  /** The minutes of the day that its width stands for: from the first at which anybody works to the last. */
  readonly hours: Span;

  constructor({ calendar, projects }: ReportedSchedule) {
    this.timeline = Timeline.of(calendar);
    const shifts = [calendar?.hours ?? OFFICE_HOURS, ...(calendar?.otherHours ?? []).map(({ hours }) => hours)].flat();
    const minutes = new Set(shifts.flatMap(({ from, to }) => [from, to]));
    for (const { activities } of projects)
      for (const { times } of activities)
        for (const text of times ? [times.start, times.finish] : [])
          if (!text.endsWith("00:00")) minutes.add(minutesOfClock(text.slice(11)));
    this.hours = [Math.min(...minutes), Math.max(...minutes)];
  }

  ofMoment(moment: Moment): number {
    const [day, [first, last]] = [dayOf(moment), this.hours];
    return day + Math.max(0, Math.min(1, (moment - day * DAY_MINUTES - first) / (last - first)));
  }

  ofText(moment: string): number {
    return this.ofMoment(momentOfText(moment));
  }

  /** Of work that starts in the slot. */
  opening(slot: number): number {
    return this.timeline ? this.ofMoment(this.timeline.opening(slot)) : slot;
  }

  /** Of work that finishes at the slot, and so before any days off that precede it. */
  closing(slot: number): number {
    return this.timeline && slot > 0 ? this.ofMoment(this.timeline.closing(slot - 1)) : this.opening(slot);
  }

  spanOf({ start, finish, times, startDate }: Place): Span {
    if (times && this.timeline) return [this.ofText(times.start), this.ofText(times.finish)];
    if (finish > start) return [this.opening(start), this.closing(finish)];
    const opens = startDate !== undefined && this.timeline?.dateOf(start) === startDate;
    const position = opens ? this.opening(start) : this.closing(start);
    return [position, position];
  }

  ofWhen(when: When, end: End): number {
    if (typeof when === "string") return this.ofMoment(momentOfText(when, end));
    return end === "start" ? this.opening(when) : this.closing(when);
  }
}
