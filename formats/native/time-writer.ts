// The exact fields of a project that keeps its own time, as the native format has them.
import type { Activity, Link, Mode } from "../../model/plan/activity.ts";
import { type Moment, minuteText } from "../../model/time/calendar/dates.ts";
import { workOf } from "../../model/time/clock/minute-clock.ts";
import type { Anchor, OwnTime, Wait, WorkRange } from "../../model/time/own-time.ts";
import { calendarIdOf } from "../import/resolve/resource-calendars.ts";
import { writeWorkCalendar } from "./calendars.ts";
import { ELAPSED_CALENDAR } from "./time-reader.ts";

const momentText = (moment: Moment | undefined) => (moment === undefined ? undefined : minuteText(moment));
const lengthText = (minutes: number) => (minutes % 60 === 0 ? `${minutes / 60}h` : `${minutes}min`);
const rangeText = ({ from, to }: WorkRange) => ({ from: lengthText(from), to: lengthText(to) });

export class OwnTimeWriter {
  /** The ids of the calendars that resources bring with them, and that the project's file so leaves out. */
  private readonly ofResources: ReadonlySet<string>;
  /** A calendar of the plan may have the id that the format keeps for elapsed time. */
  private readonly renamed: string;

  constructor(
    private readonly time: OwnTime,
    resourcesWithCalendars: readonly string[],
  ) {
    this.ofResources = new Set(resourcesWithCalendars.map(calendarIdOf));
    let renamed = ELAPSED_CALENDAR;
    while (renamed === ELAPSED_CALENDAR || time.calendars.some(({ id }) => id === renamed)) renamed += " (own)";
    this.renamed = renamed;
  }

  project() {
    const { release, dataDate, usual, calendars } = this.time;
    return {
      release: minuteText(release),
      dataDate: momentText(dataDate),
      workCalendar: this.idOf(usual),
      calendars: calendars
        .filter(({ id }) => !this.ofResources.has(id))
        .map((calendar) => ({ id: this.idOf(calendar.id), ...writeWorkCalendar(calendar) })),
    };
  }

  activity({ dates = {}, levelOfEffort }: Activity) {
    const anchorOf = ({ activity, of, wait }: Anchor) => ({ activity, of, ...this.lag({ wait }) });
    return {
      earliestStart: momentText(dates.earliestStart),
      earliestFinish: momentText(dates.earliestFinish),
      pinnedStart: momentText(dates.pinnedStart),
      due: momentText(dates.due),
      deadline: momentText(dates.deadline),
      actualStart: momentText(dates.actualStart),
      actualFinish: momentText(dates.actualFinish),
      levelOfEffort: levelOfEffort && {
        starts: levelOfEffort.starts.map(anchorOf),
        finishes: levelOfEffort.finishes.map(anchorOf),
      },
    };
  }

  mode(mode: Mode, { levelOfEffort }: Activity) {
    const { minutes, gaps, calendars } = workOf(mode);
    const ids = calendars.filter((id) => !this.ofResources.has(id)).map((id) => this.idOf(id));
    const [only = ELAPSED_CALENDAR] = ids;
    const implied = minutes === 0 && levelOfEffort === undefined ? ELAPSED_CALENDAR : this.idOf(this.time.usual);
    const during = mode.demands.flatMap(({ resource, during }) =>
      during ? [[resource, rangeText(during)] as const] : [],
    );
    return {
      duration: lengthText(minutes),
      calendar: ids.length > 1 ? ids : only === implied ? undefined : only,
      gaps: gaps?.length ? gaps.map(rangeText) : undefined,
      during: during.length === 0 ? undefined : new Map(during),
    };
  }

  lag({ wait }: Pick<Link, "wait">) {
    const { minutes = 0, calendar, fromResume }: Partial<Wait> = wait ?? {};
    if (minutes === 0) return { fromResume };
    return {
      lag: lengthText(minutes),
      calendar: calendar === this.time.usual ? undefined : this.idOf(calendar),
      fromResume,
    };
  }

  private idOf(calendar: string | undefined): string {
    return calendar === ELAPSED_CALENDAR ? this.renamed : (calendar ?? ELAPSED_CALENDAR);
  }
}
