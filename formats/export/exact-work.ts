// An activity's lengths in minutes and its dates as moments, as a planner's file needs them.

import type { Activity, Mode } from "../../model/plan/activity.ts";
import { type Link, type LinkType, lagStartIn, typeOfLink } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Moment } from "../../model/time/calendar/dates.ts";
import { ELAPSED, type Interval, type WorkClock } from "../../model/time/calendar/work-clock.ts";
import { ProjectTiming } from "../../model/time/project-timing.ts";
import { type End, resumeOf, type Tick, type Times, type WorkRange } from "../../model/time/ticks.ts";
import { pausedIn } from "../import/dated/calendars/pauses.ts";
import type { OutlineRow, ScheduledProject } from "./outline.ts";
import { pausesOf } from "./pauses.ts";
import { stateOf } from "./task-state.ts";

/** Its lag counts in the successor's working time, unless it is elapsed. */
export interface ExactLink {
  readonly predecessor: string;
  readonly type: LinkType;
  readonly minutes: number;
  readonly isElapsed: boolean;
  readonly maxLag?: Pick<ExactLink, "minutes" | "isElapsed">;
}

export interface ExactWork {
  /** Working minutes in all, and those that are still to do. */
  readonly minutes: number;
  readonly remaining: number;
  /** The ids of the project's calendars that it works by. Without any it works by the usual one, unless it `isElapsed`. */
  readonly calendars: readonly string[];
  readonly isElapsed: boolean;
  readonly clock: WorkClock;
  readonly pauses: readonly Interval[];
  readonly links: readonly ExactLink[];
  /** From 0 to 1; undefined before it has begun. */
  readonly done?: number;
  readonly actualStart?: Moment;
  readonly actualFinish?: Moment;
  /** When the rest of work under way goes on. */
  readonly resume?: Moment;
  readonly isPinned: boolean;
  readonly earliestStart?: Moment;
  readonly due?: Moment;
}

/** Gives the exact work of a row; undefined for a summary. */
export function exactWorkIn(scheduled: ScheduledProject): (row: OutlineRow) => ExactWork | undefined {
  const { project, schedule, shared, timeline } = scheduled;
  const timing = ProjectTiming.of(asInTool(project, shared));
  const { clock } = timing;
  const times = new Map(schedule.activities.map((each) => [each.id, clock.timesOf(each)]));
  const minutesIn = (ticks: Tick) => clock.minutesIn(ticks, timeline);
  const momentOf = (tick: Tick | undefined, end: End) =>
    tick === undefined ? undefined : clock.momentOf(tick, end, timeline);

  const linkOf = (link: Link, calendar: WorkClock): ExactLink | [] => {
    const [before, own] = [times.get(link.predecessor), clock.calendarNamed(link.calendar)];
    if (link.implied || before === undefined) return [];
    const isElapsed = link.lag !== 0 && own === ELAPSED;
    // A lag in another calendar becomes the one that spans the same dates.
    const spanned = () => calendar.between(lagStartIn(before, link), timing.endOfLag(link, before));
    const lag = isElapsed || own === calendar ? link.lag : spanned();
    const maxLag =
      link.maxLag === undefined ? undefined : { minutes: minutesIn(link.maxLag), isElapsed: own === ELAPSED };
    return { predecessor: link.predecessor, type: typeOfLink(link), minutes: minutesIn(lag), isElapsed, maxLag };
  };

  /** How far the plan itself says that the activity has come, and the working time that is done and that is left. */
  const progressOf = (activity: Activity, mode: Mode, own: Times, calendar: WorkClock, paused: Tick) => {
    const { actualStart, actualFinish, earliestStart, levelOfEffort, done } = activity;
    const length = calendar.between(resumeOf(own), own.finish) - paused;
    const [hasBegun, isFinished] = [stateOf(activity) !== "not started", stateOf(activity) === "finished"];
    if (clock.shareReportOf(activity) || (hasBegun && actualStart === undefined)) {
      const remaining = Math.max(0, Math.ceil(length * (1 - (done ?? 0)) - 1e-9));
      return { hasBegun, isFinished, past: length - remaining, remaining };
    }
    // The work so far ends at the data date, or else where the rest could have gone on.
    const stop = actualFinish ?? Math.min(own.resume ?? Infinity, project.dataDate ?? earliestStart ?? Infinity);
    const past = actualStart === undefined ? 0 : Math.max(0, calendar.between(actualStart, stop));
    return { hasBegun, isFinished, past, remaining: isFinished ? 0 : levelOfEffort ? length : mode.duration };
  };

  return ({ work, dating }) => {
    if (work?.mode === undefined) return undefined;
    const { activity, mode } = work;
    const [own, calendar] = [clock.timesOf(work.scheduled), clock.calendarOf(mode, activity)];
    const paused = (work.scheduled.interruptions ?? []).reduce((sum, pause) => sum + pause.for, 0);
    const { hasBegun, isFinished, past, remaining } = progressOf(activity, mode, own, calendar, paused);
    const inTool = clock.calendarInTool(mode, timeline);
    // A milestone may have no calendar, but the planner's tool counts its lags in working time.
    const lagCalendar = calendar === ELAPSED && mode.duration === 0 ? inTool : calendar;
    // A task list has no data date, so that counts as an earliest start.
    const earliest = Math.max(activity.earliestStart ?? -Infinity, project.dataDate ?? -Infinity);
    return {
      minutes: minutesIn(past + remaining),
      remaining: minutesIn(remaining),
      calendars: mode.calendars ?? [],
      isElapsed: past + remaining > 0 && calendar === ELAPSED,
      clock: inTool,
      pauses: pausesOf(project, work, inTool, timeline),
      links: joined(activity.links.flatMap((link) => linkOf(link, lagCalendar))),
      done: isFinished ? 1 : hasBegun ? (activity.done ?? past / (past + remaining || 1)) : undefined,
      actualStart: hasBegun ? dating.start : undefined,
      actualFinish: isFinished ? dating.finish : undefined,
      resume: own.resume,
      isPinned: activity.pinnedStart !== undefined,
      earliestStart: hasBegun || earliest === -Infinity ? undefined : momentOf(earliest, "start"),
      due: momentOf(activity.deadline ?? activity.due, "finish"),
    };
  };
}

/** Reading gives a maximum lag a link of its own, if it has another calendar than the lag. A file has one for both. */
function joined(links: readonly ExactLink[]): ExactLink[] {
  return links.reduce<ExactLink[]>((kept, link) => {
    const last = kept.at(-1);
    const isTwin = last?.predecessor === link.predecessor && last.type === link.type && last.minutes >= link.minutes;
    if (isTwin && link.maxLag && !last.maxLag) kept[kept.length - 1] = { ...last, maxLag: link.maxLag };
    else kept.push(link);
    return kept;
  }, []);
}

/** The planner's tool does not know that a shared resource keeps the market's days. To it, all resources are local. */
export function asInTool(project: Project, shared: readonly Resource[]): Project {
  return { ...project, resources: [...shared, ...project.resources] };
}

/** When a resource is needed, and for how many working minutes. */
export function periodOfNeed({ dating }: OutlineRow, work: ExactWork, during: WorkRange | undefined) {
  const { resume = dating.start, minutes, remaining } = work;
  const clock = pausedIn(work.clock, work.pauses);
  if (during === undefined) return { ...dating, minutes, remaining };
  const length = during.to - during.from;
  const start = clock.nextStart(clock.add(resume, during.from));
  return { start, finish: clock.add(resume, during.to), minutes: length, remaining: length };
}
