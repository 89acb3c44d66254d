// The dates that a planner's file gives its tasks. They are shown, and bind nothing. They stay out of the project,
// where each newly scheduled file would count as a changed plan.
import { DAY_MINUTES, dayOf } from "../../../model/time/calendar/dates.ts";
import type { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { Times } from "../../../model/time/ticks.ts";
import type { PlanTask } from "./plan.ts";

export type StoredTimes = Partial<Times>;

export function storedDatesIn(tasks: readonly PlanTask[]): Map<string, StoredTimes> {
  return new Map(
    tasks.flatMap(({ id, stored = {} }) => ((stored.start ?? stored.finish) === undefined ? [] : [[id, stored]])),
  );
}

/** Files round durations and dates, so this much working time is no difference. */
export const TOLERANCE_MINUTES = 1;

/** Friday 17:00 and Monday 08:00 agree. A date without a time of day stands for any moment of that day. */
export function agreesWithStored(stored: StoredTimes, times: Times, clock: WorkClock): boolean {
  const ends = (["start", "finish"] as const).flatMap((end) => {
    const [date, back] = [stored[end], Number(end === "finish")];
    if (date === undefined) return [];
    const isSameDay = date % DAY_MINUTES === 0 && dayOf(date - back) === dayOf(times[end] - back);
    return isSameDay || Math.abs(clock.between(date, times[end])) <= TOLERANCE_MINUTES;
  });
  // A milestone's two dates may lie on either side of a night.
  return times.start === times.finish && ends.length > 0 ? ends.includes(true) : !ends.includes(false);
}
