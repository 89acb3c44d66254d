// The dates, lengths and calendars of a project, as the native format has them.

import type { Activity, Anchor, Mode } from "../../model/plan/activity.ts";
import type { Lag } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { ELAPSED } from "../../model/time/calendar/work-clock.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";
import type { Tick, WorkRange } from "../../model/time/ticks.ts";
import { calendarIdOf } from "../import/resolve/resource-calendars.ts";
import { writeWorkCalendar } from "./calendars.ts";
import { ELAPSED_CALENDAR } from "./time-reader.ts";

const DATE_FIELDS = [
  "earliestStart",
  "earliestFinish",
  "pinnedStart",
  "due",
  "deadline",
  "actualStart",
  "actualFinish",
] as const;

export class TimeWriter {
  private readonly clock: ProjectClock;
  /** The ids of the calendars that resources bring with them, and that the project's file so leaves out. */
  private readonly ofResources: ReadonlySet<string>;
  /** A calendar of the plan may have the id that the format keeps for elapsed time. */
  private readonly renamed: string;

  constructor(
    private readonly plan: Project,
    resources: readonly Resource[],
  ) {
    this.clock = clockOf(plan);
    this.ofResources = new Set(resources.flatMap(({ id, calendar }) => (calendar ? calendarIdOf(id) : [])));
    let renamed = ELAPSED_CALENDAR;
    while (renamed === ELAPSED_CALENDAR || this.clock.calendars.some(({ id }) => id === renamed)) renamed += " (own)";
    this.renamed = renamed;
  }

  project() {
    const { clock, plan } = this;
    const { usualCalendar: usual } = clock;
    const calendars = clock.calendars.filter(({ id }) => !this.ofResources.has(id));
    return {
      release: this.date(plan.release),
      dataDate: this.date(plan.dataDate),
      workCalendar: usual !== undefined || clock.calendarNamed(usual) === ELAPSED ? this.idOf(usual) : undefined,
      calendars:
        calendars[0] && calendars.map((calendar) => ({ id: this.idOf(calendar.id), ...writeWorkCalendar(calendar) })),
    };
  }

  activity(activity: Activity) {
    const { levelOfEffort } = activity;
    const anchorOf = (anchor: Anchor) => ({ activity: anchor.activity, of: anchor.fromEnd, ...this.lag(anchor) });
    return {
      ...Object.fromEntries(DATE_FIELDS.map((field) => [field, this.date(activity[field])])),
      levelOfEffort: levelOfEffort && {
        starts: levelOfEffort.starts.map(anchorOf),
        finishes: levelOfEffort.finishes.map(anchorOf),
      },
    };
  }

  /** All but the duration. */
  work({ duration, gaps, calendars = [], demands }: Mode, { levelOfEffort }: Activity) {
    const { clock } = this;
    const rangeOf = ({ from, to }: WorkRange) => ({ from: this.length(from), to: this.length(to) });
    const ids = calendars.filter((id) => !this.ofResources.has(id)).map((id) => this.idOf(id));
    const [only = ELAPSED_CALENDAR] = ids;
    const implied = duration === 0 && levelOfEffort === undefined ? ELAPSED_CALENDAR : this.idOf(clock.usualCalendar);
    const during = demands.flatMap(({ resource, during }) => (during ? [[resource, rangeOf(during)] as const] : []));
    return {
      calendar: ids.length > 1 ? ids : only === implied ? undefined : only,
      gaps: gaps?.length ? gaps.map(rangeOf) : undefined,
      during: during.length === 0 ? undefined : new Map(during),
    };
  }

  lag({ lag, calendar, fromResume }: Lag) {
    if (lag === 0) return { fromResume };
    return {
      lag: this.length(lag),
      calendar: calendar === this.clock.usualCalendar ? undefined : this.idOf(calendar),
      fromResume,
    };
  }

  length(ticks: Tick): number | string {
    return this.clock.writeLength(ticks);
  }

  private date(tick: Tick | undefined): number | string | undefined {
    return tick === undefined ? undefined : this.clock.writeDate(tick);
  }

  private idOf(calendar: string | undefined): string {
    return calendar === ELAPSED_CALENDAR ? this.renamed : (calendar ?? ELAPSED_CALENDAR);
  }
}
