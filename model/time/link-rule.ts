// What durations and links mean in working time. Every start that these functions give is a working tick of its work.
// The checker has its own version, so that it does not share a mistake with them.

import { DAY_MINUTES, dayOf } from "./calendar/dates.ts";
import type { Tick } from "./ticks.ts";

/** A calendar: a `WorkClock`, which counts day by day, or the solver's `WorkTable` of one. */
export interface WorkTime {
  add(tick: Tick, work: Tick): Tick;
  nextStart(tick: Tick): Tick;
}

export interface TimedWork<Calendar extends WorkTime = WorkTime> {
  readonly duration: Tick;
  readonly calendar: Calendar;
}

export interface TimedLag<Calendar extends WorkTime = WorkTime> {
  readonly lag: Tick;
  readonly calendar: Calendar;
}

export interface TimedLink<Calendar extends WorkTime = WorkTime> extends TimedLag<Calendar> {
  readonly fromFinish: boolean;
  readonly toFinish: boolean;
}

export function finishFrom({ calendar, duration }: TimedWork, start: Tick): Tick {
  return calendar.add(start, duration);
}

/** The first start at this tick or later. */
export function startFrom({ calendar }: TimedWork, tick: Tick): Tick {
  return calendar.nextStart(tick);
}

/** The last start at this tick or earlier. */
export function startUpTo({ calendar }: TimedWork, tick: Tick): Tick {
  return calendar.add(tick + 1, -1);
}

/** The first start with a finish at this tick or later, where a pause before the tick does not count. */
export function startFinishingFrom({ calendar, duration }: TimedWork, tick: Tick): Tick {
  return duration === 0 ? calendar.nextStart(tick) : calendar.add(tick, -duration);
}

/** The last start with a finish at this tick or earlier. */
export function startFinishingBy(work: TimedWork, tick: Tick): Tick {
  return work.duration === 0 ? startUpTo(work, tick) : startFinishingFrom(work, tick);
}

export function afterLag({ lag, calendar }: TimedLag, tick: Tick): Tick {
  return calendar.add(tick, lag);
}

/** The last tick from which the lag ends by `bound`. */
export function beforeLag({ lag, calendar }: TimedLag, bound: Tick): Tick {
  return lag >= 0 ? calendar.add(bound, -lag) : calendar.nextStart(calendar.add(bound + 1, -1 - lag));
}

/** The first start that a link allows its successor, given the predecessor's start and finish. */
export function startAfter(link: TimedLink, start: Tick, finish: Tick, successor: TimedWork): Tick {
  let bound = afterLag(link, link.fromFinish ? finish : start);
  if (!link.toFinish || successor.duration === 0) return startFrom(successor, bound);
  // A lead ends where working time starts, which for a finish is the same as where it ended before.
  if (link.lag < 0) bound = link.calendar.add(link.calendar.add(bound, -1), 1);
  const first = startFinishingFrom(successor, bound);
  if (finishFrom(successor, first) >= bound || marksStart(link)) return first;
  // The bound lies in a pause. A finish in the first minute after it would cost the same day, and move all later work.
  const next = startFrom(successor, bound);
  return Math.min(next, startFinishingFrom(successor, (dayOf(next) + 1) * DAY_MINUTES));
}

/** A finish that meets another activity's start may lie before the pause between them. */
const marksStart = ({ fromFinish, lag }: TimedLink) => !fromFinish && lag === 0;

/** The last start of the predecessor with which a link holds, given the successor's start. */
export function startBefore(link: TimedLink, predecessor: TimedWork, successor: TimedWork, successorStart: Tick): Tick {
  let bound = link.toFinish ? finishFrom(successor, successorStart) : successorStart;
  if (bound > successorStart && marksStart(link)) bound = startFrom(successor, bound);
  if (bound > successorStart && link.lag < 0) bound = link.calendar.nextStart(bound);
  const end = beforeLag(link, bound);
  return link.fromFinish ? startFinishingBy(predecessor, end) : startUpTo(predecessor, end);
}

/** A level of effort runs from the first of its `starts`, but not before the release, to the last of its `finishes`. */
export function spanBetween(calendar: WorkTime, release: Tick, starts: readonly Tick[], finishes: readonly Tick[]) {
  const first = starts.reduce((a, b) => Math.min(a, b), starts[0] ?? release);
  const from = calendar.nextStart(Math.max(release, first));
  return { from, to: finishes.reduce((a, b) => Math.max(a, b), from) };
}
