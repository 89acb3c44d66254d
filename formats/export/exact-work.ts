// An activity's lengths in minutes and its dates as moments, whether its project counts in slots or keeps its own time.
import type { Link } from "../../model/plan/activity.ts";
import { slotMinutesOf } from "../../model/time/calendar/calendar.ts";
import type { Moment } from "../../model/time/calendar/dates.ts";
import type { WorkClock } from "../../model/time/calendar/work-clock.ts";
import { ProjectClocks, type TimedProject, workOf } from "../../model/time/clock/minute-clock.ts";
import type { WorkRange } from "../../model/time/own-time.ts";
import { datingOf } from "../../model/time/slots/dating.ts";
import type { OutlineRow, ScheduledProject } from "./outline.ts";

export interface ExactWork {
  /** Working minutes in all, and those that are still to do. */
  readonly minutes: number;
  readonly remaining: number;
  /** The ids of the project's calendars that it works by; none for elapsed time. Undefined if it counts in slots. */
  readonly calendars?: readonly string[];
  readonly clock?: WorkClock;
  /** Each lag counts in the activity's own working time, unless it is elapsed. */
  readonly links: readonly (Pick<Link, "predecessor" | "type"> & {
    readonly minutes: number;
    readonly isElapsed: boolean;
  })[];
  /** From 0 to 1; undefined before it has begun. */
  readonly done?: number;
  readonly actualStart?: Moment;
  readonly actualFinish?: Moment;
  /** When the rest of work under way goes on. */
  readonly resume?: Moment;
  readonly isPinned: boolean;
  readonly due?: Moment;
}

type Work = NonNullable<OutlineRow["work"]>;

/** Gives the exact work of a row; undefined for a summary. */
export function exactWorkIn(scheduled: ScheduledProject): (row: OutlineRow) => ExactWork | undefined {
  const { project, schedule, shared } = scheduled;
  const { time } = project;
  if (time === undefined) return (row) => row.work && inSlots(row, row.work, scheduled);
  const clocks = toolClocksOf({ ...project, time }, shared);
  const times = new Map(schedule.activities.map((each) => [each.id, clocks.timesOf(each)]));

  return ({ work, dating }) => {
    const mode = work?.activity.modes[(work.scheduled.mode ?? 1) - 1];
    if (work === undefined || mode === undefined) return undefined;
    const { dates = {}, links, levelOfEffort, done } = work.activity;
    const { actualStart, actualFinish } = dates;
    const clock = clocks.ofMode(mode);
    const resume = work.scheduled.times?.resume;
    const { calendars, minutes: planned } = workOf(mode);
    const remaining =
      actualFinish !== undefined ? 0 : levelOfEffort ? clock.between(resume ?? dating.start, dating.finish) : planned;
    // The work so far ends at the data date, or else where the rest could have gone on.
    const stop = actualFinish ?? Math.min(resume ?? Infinity, time.dataDate ?? dates.earliestStart ?? Infinity);
    const past = actualStart === undefined ? 0 : Math.max(0, clock.between(actualStart, stop));
    return {
      minutes: past + remaining,
      remaining,
      calendars,
      clock,
      actualStart,
      actualFinish,
      resume,
      done:
        actualFinish !== undefined
          ? 1
          : actualStart === undefined
            ? undefined
            : (done ?? past / (past + remaining || 1)),
      links: links.flatMap((link) => {
        const { predecessor, type, wait, implied } = link;
        const before = times.get(predecessor);
        if (implied || before === undefined) return [];
        const isElapsed = wait !== undefined && wait.minutes !== 0 && wait.calendar === undefined;
        // A lag in another calendar becomes the one that spans the same dates.
        const from = clocks.boundOf({ type, wait: wait && { ...wait, minutes: 0 } }, before);
        const isOwn = isElapsed || clocks.ofWait(wait) === clock;
        const minutes = isOwn ? (wait?.minutes ?? 0) : clock.between(from, clocks.boundOf(link, before));
        return { predecessor, type, minutes, isElapsed };
      }),
      isPinned: dates.pinnedStart !== undefined,
      due: dates.deadline ?? dates.due,
    };
  };
}

/** The clocks as the planner's tool has them: it does not know that a shared resource keeps the market's days. */
export function toolClocksOf({ time, resources }: TimedProject, shared: ScheduledProject["shared"]): ProjectClocks {
  return new ProjectClocks(time, new Set([...shared, ...resources].map(({ id }) => id)));
}

function inSlots({ start, finish, dating }: OutlineRow, { activity }: Work, { timeline }: ScheduledProject): ExactWork {
  const { links, done, pinnedStart, due = activity.deadline } = activity;
  const slotMinutes = slotMinutesOf(timeline.calendar);
  return {
    minutes: (finish - start) * slotMinutes,
    remaining: Math.max(0, Math.ceil((finish - start) * (1 - (done ?? 0)) - 1e-9)) * slotMinutes,
    links: links
      .filter(({ implied }) => !implied)
      .map(({ predecessor, type, lag }) => ({ predecessor, type, minutes: lag * slotMinutes, isElapsed: false })),
    done,
    actualStart: done === undefined ? undefined : dating.start,
    actualFinish: done === 1 ? dating.finish : undefined,
    isPinned: pinnedStart !== undefined,
    due: due === undefined ? undefined : datingOf(timeline, due, due).finish,
  };
}

/** When a resource is needed, and for how many working minutes. */
export function periodOfNeed({ dating }: OutlineRow, work: ExactWork, during: WorkRange | undefined) {
  const { clock, resume = dating.start, minutes, remaining } = work;
  if (during === undefined || clock === undefined) return { ...dating, minutes, remaining };
  const length = during.to - during.from;
  const start = clock.nextStart(clock.add(resume, during.from));
  return { start, finish: clock.add(resume, during.to), minutes: length, remaining: length };
}
