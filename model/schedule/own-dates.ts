// What a plan that keeps its own time says more exactly than the market's slots do.

import { cached } from "../../base/collections.ts";
import type { Activity, Mode } from "../plan/activity.ts";
import type { Lag } from "../plan/link.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Project } from "../plan/project.ts";
import { type Calendar, minutesIn } from "../time/calendar/calendar.ts";
import { minuteText } from "../time/calendar/dates.ts";
import { ALL_DAY } from "../time/calendar/work-clock.ts";
import { ordinaryHoursOf, type WorkingTime } from "../time/calendar/working-time.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import { unhinderedSchedules } from "../time/linked-dates.ts";
import { workingTimeIn } from "../time/own-time.ts";
import { SlotFormat } from "../time/slots/slot-format.ts";
import type { Slot } from "../time/ticks.ts";
import { withoutTimeAway } from "../time/time-away.ts";
import { momentOfText, OwnCalendar } from "./own-calendar.ts";
import type { ProjectSchedule, ScheduledActivity } from "./schedule.ts";

const DATE_OR_TIME = /^\d{4}-\d\d-\d\d( \d\d:\d\d)?$/;
const ELAPSED_TIME: WorkingTime = { week: Array(7).fill(ALL_DAY), exceptions: new Map() };

export class OwnDates {
  /** Whether the project keeps its own time. If not, its slots say all. */
  readonly isExact: boolean;
  private readonly times = new Map<string | undefined, WorkingTime>();
  private readonly dayMinutes = new Map<WorkingTime, number>();

  constructor(
    private readonly portfolio: Pick<Portfolio, "calendar" | "projects" | "defaultDue" | "dueTimes">,
    private readonly project: Project,
    private readonly schedule: Pick<ProjectSchedule, "activities" | "due" | "baseline">,
  ) {
    this.isExact = clockOf(project).positionAt({ start: project.release, finish: project.release }).times !== undefined;
  }

  /** The calendar of that id. Without one, time never rests. The same id gives the same object. */
  timeNamed(id: string | undefined): WorkingTime {
    return cached(this.times, id, () => {
      const calendar = clockOf(this.project).calendars.find((each) => each.id === id);
      return calendar ? workingTimeIn(calendar) : ELAPSED_TIME;
    });
  }

  /** The calendar of the work, which comes before those of its resources; or else the project's. */
  timeOf(mode?: Mode): WorkingTime {
    const [own] = mode?.calendars ?? [];
    return this.timeNamed(own ?? (mode?.duration ? undefined : clockOf(this.project).usualCalendar));
  }

  calendarOf(mode?: Mode): OwnCalendar {
    const { calendar } = this.portfolio;
    return new OwnCalendar(
      calendar?.start === undefined ? undefined : calendar,
      this.isExact ? this.timeOf(mode) : undefined,
    );
  }

  /** So much working time in the ordinary days of a calendar. */
  daysIn(minutes: number, time: WorkingTime): number {
    return Number((minutes / cached(this.dayMinutes, time, () => minutesIn(ordinaryHoursOf(time)))).toFixed(4));
  }

  /** In the days of the lag's calendar. Undefined if the nearest number of slots says the same. */
  daysOfLag(lag: Lag): number | undefined {
    if (!this.isExact) return undefined;
    const days = this.daysIn(lag.lag, this.timeNamed(lag.calendar));
    return days * (this.portfolio.calendar?.slotsPerDay ?? 1) === clockOf(this.project).slotsOfLag(lag)
      ? undefined
      : days;
  }

  get finishTime(): string | undefined {
    return lastTimeOf(this.schedule.activities);
  }

  /** A project's due date is a slot. Its exact time is stated, or is that of the deadline or early finish from which it came. */
  get dueTime(): string | undefined {
    if (!this.isExact) return undefined;
    const { project, portfolio } = this;
    const due: Slot = this.schedule.due ?? project.due;
    const clock = clockOf(project);
    const { baseline } = this.schedule;
    const stated = new Map(Object.entries(portfolio.dueTimes ?? {})).get(project.id);
    const known = [stated, portfolio.defaultDue?.includes(project.id) === false ? undefined : baseline?.dueTime].find(
      (time) => time && clock.slotAfter(momentOfText(time)) === due,
    );
    if (known !== undefined) return known;
    const deadlines = project.activities.flatMap((each) =>
      each.due !== undefined && clock.slotOfMilestone(each.due) === due ? each.due : [],
    );
    if (deadlines.length > 0) return minuteText(deadlines.reduce((a, b) => Math.max(a, b)));
    if (portfolio.defaultDue?.includes(project.id) === false) return undefined;
    const early = [...(earlySchedulesOf(portfolio.projects).get(project.id)?.values() ?? [])];
    return early.reduce((last, { finish }) => Math.max(last, finish), 0) === due ? lastTimeOf(early) : undefined;
  }

  dueTimeOf({ due }: Activity): string | undefined {
    return this.isExact && due !== undefined ? minuteText(due) : undefined;
  }
}

function lastTimeOf(activities: readonly ScheduledActivity[]): string | undefined {
  const last = activities.reduce((moment, { times }) => Math.max(moment, times?.finish ?? -Infinity), -Infinity);
  return last === -Infinity ? undefined : minuteText(last);
}

const early = new WeakMap<object, ReturnType<typeof unhinderedSchedules>>();

function earlySchedulesOf(projects: readonly Project[]) {
  const schedules = early.get(projects) ?? unhinderedSchedules(projects.map(withoutTimeAway));
  early.set(projects, schedules);
  return schedules;
}

/** A stated due date as `YYYY-MM-DD HH:MM`, if the end of its slot is another date or time. */
export function exactDueOf(stated: string | Slot | undefined, due: Slot | undefined, calendar: Calendar | undefined) {
  const text = String(stated).replace("T", " ");
  const isOther = due !== undefined && DATE_OR_TIME.test(text) && new SlotFormat(calendar).finish(due) !== text;
  return isOther ? minuteText(momentOfText(text, "finish")) : undefined;
}
