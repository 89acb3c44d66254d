import type { Activity, Link, Mode } from "../../plan/activity.ts";
import type { Project } from "../../plan/project.ts";
import type { ScheduledActivity } from "../../schedule/schedule.ts";
import { DAY_MINUTES, type Moment } from "../calendar/dates.ts";
import { WorkClock } from "../calendar/work-clock.ts";
import { shiftsOn } from "../calendar/working-time.ts";
import type { Anchor, OwnTime, Times, Wait, Work, WorkCalendar } from "../own-time.ts";
import { SlotGrid } from "../slots/slot-grid.ts";
import { Timeline } from "../slots/timeline.ts";

export type TimedProject = Project & { readonly time: OwnTime };

const known = new WeakMap<OwnTime, ProjectClocks>();

/** The clocks in which the work and the lags of one project count. */
export class ProjectClocks {
  readonly grid: SlotGrid;
  private readonly named: ReadonlyMap<string, WorkClock>;
  private readonly combined = new Map<string, WorkClock>();
  private readonly marketDays: WorkClock;

  /** `localIds` are the resources that the project does not share. */
  constructor(
    readonly time: OwnTime,
    private readonly localIds: ReadonlySet<string>,
  ) {
    const timeline = new Timeline(time.market);
    this.grid = new SlotGrid(timeline);
    this.named = new Map(time.calendars.map((calendar) => [calendar.id, clockOf(calendar)]));
    const allDay = [{ from: 0, to: DAY_MINUTES }];
    this.marketDays = new WorkClock((day) =>
      day >= timeline.firstDay && shiftsOn(timeline.time, day).length > 0 ? allDay : [],
    );
  }

  /** Undefined for a project that counts in slots. */
  static of(project: TimedProject): ProjectClocks;
  static of(project: Pick<Project, "time" | "resources">): ProjectClocks | undefined;
  static of({ time, resources }: Pick<Project, "time" | "resources">): ProjectClocks | undefined {
    if (time === undefined) return undefined;
    const clocks = known.get(time) ?? new ProjectClocks(time, new Set(resources.map(({ id }) => id)));
    known.set(time, clocks);
    return clocks;
  }

  /** Modes that work at the same times get the same object. */
  ofMode(mode: Mode, { levelOfEffort }: Pick<Activity, "levelOfEffort"> = {}): WorkClock {
    const { calendars, minutes } = workOf(mode);
    const books = minutes > 0 || levelOfEffort !== undefined;
    return this.common(calendars, books && mode.demands.some(({ resource }) => !this.localIds.has(resource)));
  }

  ofWait(wait: Wait | undefined): WorkClock {
    return this.common(wait?.calendar === undefined ? [] : [wait.calendar], false);
  }

  /** The moment before which a link forbids its successor's start or finish. */
  boundOf({ type, wait }: Pick<Link, "type" | "wait">, predecessor: Times): Moment {
    return this.momentOf({ of: type[0] === "F" ? "finish" : "start", wait }, predecessor);
  }

  momentOf({ of, wait }: Pick<Anchor, "of" | "wait">, { start, resume = start, finish }: Times): Moment {
    const end = of === "finish" ? finish : wait?.fromResume ? resume : start;
    return this.ofWait(wait).add(end, wait?.minutes ?? 0);
  }

  /** The exact times. A schedule that has only slots, as one of the first release, gets those of the market's hours. */
  timesOf({ times, start, finish }: ScheduledActivity): Times {
    if (times !== undefined) return times;
    const { timeline } = this.grid;
    const end = Math.round(finish > 0 ? timeline.closing(finish - 1) : timeline.opening(0));
    return { start: finish > start ? Math.round(timeline.opening(Math.max(0, start))) : end, finish: end };
  }

  private common(ids: readonly string[], onMarketDays: boolean): WorkClock {
    const key = JSON.stringify([ids.toSorted(), onMarketDays]);
    let clock = this.combined.get(key);
    if (clock === undefined) {
      const clocks = ids.map((id) => this.named.get(id) ?? unknownCalendar(id));
      clock = WorkClock.common(onMarketDays ? [...clocks, this.marketDays] : clocks);
      this.combined.set(key, clock);
    }
    return clock;
  }
}

export function clockOf({ week, exceptions }: WorkCalendar): WorkClock {
  const time = { week, exceptions: new Map(exceptions.map(({ day, hours }) => [day, hours])) };
  return new WorkClock((day) => shiftsOn(time, day));
}

export function workOf({ work }: Pick<Mode, "work">): Work {
  if (work === undefined) throw new Error("a mode of a project that keeps its own time has no working minutes");
  return work;
}

export function keepsOwnTime(project: Project): project is TimedProject {
  return project.time !== undefined;
}

/** The times of an activity that its plan reports as finished. */
export function actualTimesOf({ dates }: Pick<Activity, "dates">): Times | undefined {
  const finish = dates?.actualFinish;
  return finish === undefined ? undefined : { start: dates?.actualStart ?? finish, finish };
}

function unknownCalendar(id: string): never {
  throw new Error(`the project has no calendar ${JSON.stringify(id)}`);
}
