// Durations and links in working time. Every start that these functions give is a working tick of its mode.
import type { Edge, Lag, NumberedMode } from "../../scheduling/network/network.ts";

type Timed = Pick<NumberedMode, "calendar" | "duration">;

export function finishFrom({ calendar, duration }: Timed, start: number): number {
  return duration === 0 ? start : calendar.finishAt(calendar.workedBy(start) + duration);
}

/** The first start at this tick or later. */
export function startFrom({ calendar }: Timed, tick: number): number {
  return calendar.startAt(calendar.workedBy(tick));
}

/** The last start at this tick or earlier. */
export function startUpTo({ calendar }: Timed, tick: number): number {
  return calendar.startAt(calendar.workedBy(tick + 1) - 1);
}

/** The first start with a finish at this tick or later, where a pause before the tick does not count. */
export function startFinishingFrom({ calendar, duration }: Timed, tick: number): number {
  return calendar.startAt(calendar.workedBy(tick) - duration);
}

/** The last start with a finish at this tick or earlier. */
export function startFinishingBy(mode: Timed, tick: number): number {
  return mode.duration === 0 ? startUpTo(mode, tick) : startFinishingFrom(mode, tick);
}

export function afterLag({ lag, calendar }: Lag, tick: number): number {
  if (lag === 0) return tick;
  const worked = calendar.workedBy(tick) + lag;
  return lag > 0 ? calendar.finishAt(worked) : calendar.startAt(worked);
}

/** The last tick from which the lag ends by `bound`. */
export function beforeLag({ lag, calendar }: Lag, bound: number): number {
  if (lag === 0) return bound;
  return calendar.startAt((lag > 0 ? calendar.workedBy(bound) : calendar.workedBy(bound + 1) - 1) - lag);
}

/** The first start that a link allows its successor, given the predecessor's start and finish. */
export function startAfter(edge: Edge, start: number, finish: number, successor: Timed): number {
  const bound = afterLag(edge, edge.fromFinish ? finish : start);
  return edge.toFinish ? startFinishingFrom(successor, bound) : startFrom(successor, bound);
}

/** The last start that a link allows its predecessor, given the successor's start. The exact inverse of `startAfter`. */
export function startBefore(edge: Edge, predecessor: Timed, successor: Timed, successorStart: number): number {
  const { calendar, duration } = successor;
  const bound = edge.toFinish ? calendar.startAt(calendar.workedBy(successorStart) + duration) : successorStart;
  const end = beforeLag(edge, bound);
  return edge.fromFinish ? startFinishingBy(predecessor, end) : startUpTo(predecessor, end);
}
