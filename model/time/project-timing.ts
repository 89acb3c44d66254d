import { defined, itemAt } from "../../base/defined.ts";
import { type Activity, type Anchor, actualTimesOf, type Mode, timesOfWork } from "../plan/activity.ts";
import { type Dependency, type Lag, type Link, lagStartIn } from "../plan/link.ts";
import type { Project } from "../plan/project.ts";
import type { BindingDate, StartCause } from "../schedule/start-cause.ts";
import type { WorkClock } from "./calendar/work-clock.ts";
import { type ClockedProject, clockOf } from "./clock/clock-of.ts";
import type { ProjectClock } from "./clock/project-clock.ts";
import {
  afterLag,
  finishFrom,
  spanBetween,
  startAfter,
  startFinishingFrom,
  startFrom,
  type TimedLag,
  type TimedLink,
  type TimedWork,
  type WorkTime,
} from "./link-rule.ts";
import type { Slot, Tick, Times } from "./ticks.ts";

export type TimedProject = ClockedProject & Pick<Project, "release" | "dataDate">;

/** The earliest start that one link or date allows. */
export interface StartBound {
  readonly start: Tick;
  readonly cause: StartCause;
}

/** Undefined for an activity that binds nothing. */
export type TimesOf = (activity: string) => Times | undefined;

/** Applies the link rule to a project's activities, with their calendars in the form that `calendarFor` gives. */
export class ProjectTiming<Calendar extends WorkTime = WorkClock> {
  readonly clock: ProjectClock;

  constructor(
    readonly project: TimedProject,
    private readonly calendarFor: (calendar: WorkClock) => Calendar,
  ) {
    this.clock = clockOf(project);
  }

  /** With calendars that count day by day, and so need no tables to be built. */
  static of(project: TimedProject): ProjectTiming {
    return new ProjectTiming(project, (calendar) => calendar);
  }

  workOf(activity: Pick<Activity, "levelOfEffort">, mode: Mode): TimedWork<Calendar> {
    return { duration: mode.duration, calendar: this.calendarFor(this.clock.calendarOf(mode, activity)) };
  }

  lagOf({ lag, calendar }: Pick<Lag, "lag" | "calendar">): TimedLag<Calendar> {
    return { lag, calendar: this.calendarFor(this.clock.calendarNamed(calendar)) };
  }

  linkOf(link: Dependency): TimedLink<Calendar> {
    const { lag, calendar } = this.lagOf(link);
    return { fromFinish: link.fromEnd === "finish", toFinish: link.toEnd === "finish", lag, calendar };
  }

  /** The tick at which the lag is over, if the activity that it counts from has these times. */
  endOfLag(lag: Lag, times: Times): Tick {
    return afterLag(this.lagOf(lag), lagStartIn(times, lag));
  }

  /**
   * All that the activity's own plan asks of its start, in the slot `now`. Of two bounds that allow the same start, the
   * first is the better reason. A link counts if `timesOf` gives its predecessor's times.
   */
  startBoundsOf(
    activity: Activity,
    mode: Mode,
    timesOf: (id: string, link: Link) => Times | undefined,
    now: Slot = 0,
  ): StartBound[] {
    const { release, dataDate } = this.project;
    const work = this.workOf(activity, mode);
    const bounds: StartBound[] = [];
    const addDate = (date: BindingDate, tick: Tick | undefined, startOf = startFrom) => {
      if (tick !== undefined) bounds.push({ start: startOf(work, tick), cause: { kind: "date", date } });
    };
    addDate("pinned", activity.pinnedStart);
    for (const link of activity.links) {
      const before = link.overridden ? undefined : timesOf(link.predecessor, link);
      if (before === undefined) continue;
      const from = lagStartIn(before, link);
      bounds.push({
        start: startAfter(this.linkOf(link), from, from, work),
        cause: { kind: "link", activity: link.predecessor },
      });
    }
    addDate(release === dataDate ? "now" : "release", release);
    if (now > 0) addDate("now", this.clock.startOf(now));
    addDate("earliest", activity.earliestStart);
    addDate("earliest", activity.earliestFinish, startFinishingFrom);
    return bounds;
  }

  /** The times of an activity whose remaining work starts at the first working tick from `tick` on. */
  timesFrom(activity: Activity, mode: Mode, tick: Tick): Times {
    const work = this.workOf(activity, mode);
    const start = startFrom(work, tick);
    return timesOfWork(activity, start, finishFrom(work, start));
  }

  /** As early as the release, its own dates and the times of its predecessors allow. */
  earlyTimesOf(activity: Activity, mode: Mode, timesOf: TimesOf): Times {
    return (
      actualTimesOf(activity) ??
      this.timesFrom(activity, mode, latestOf(this.startBoundsOf(activity, mode, timesOf)).start)
    );
  }

  /** The times of a level of effort. */
  spanOf(activity: Activity, timesOf: TimesOf): Times {
    const { starts, finishes } = defined(activity.levelOfEffort, "the anchors of a level of effort");
    const ticksOf = (anchors: readonly Anchor[]) =>
      anchors.flatMap((anchor) => {
        const times = timesOf(anchor.activity);
        return times === undefined ? [] : this.endOfLag(anchor, times);
      });
    const { calendar } = this.workOf(activity, itemAt(activity.modes, 0));
    const first = activity.actualStart === undefined ? ticksOf(starts) : [];
    const { from, to } = spanBetween(calendar, this.project.release, first, ticksOf(finishes));
    return actualTimesOf(activity) ?? timesOfWork(activity, from, to);
  }

  /** The activity with an earliest date in place of a link whose predecessor has these times. */
  heldBy(activity: Activity, link: Dependency, times: Times): Activity {
    const field = link.toEnd === "finish" ? "earliestFinish" : "earliestStart";
    return { ...activity, [field]: Math.max(activity[field] ?? -Infinity, this.endOfLag(link, times)) };
  }
}

/** The first of the bounds that allow the latest start. */
export function latestOf(bounds: readonly StartBound[]): StartBound {
  return bounds.reduce((latest, each) => (each.start > latest.start ? each : latest));
}
