import { DAY_MINUTES } from "../../../../model/time/calendar/dates.ts";
import { type Interval, WorkClock } from "../../../../model/time/calendar/work-clock.ts";

/** The clock that also rests in these periods. */
export function pausedIn(clock: WorkClock, pauses: readonly Interval[] = []): WorkClock {
  if (pauses.length === 0) return clock;
  return new WorkClock((day) => {
    const midnight = day * DAY_MINUTES;
    return pauses.reduce((shifts, pause) => {
      const [from, to] = [pause.from - midnight, pause.to - midnight];
      if (to <= 0 || from >= DAY_MINUTES) return shifts;
      return shifts
        .flatMap((shift) => [
          { from: shift.from, to: Math.min(shift.to, from) },
          { from: Math.max(shift.from, to), to: shift.to },
        ])
        .filter((shift) => shift.to > shift.from);
    }, clock.shiftsOn(day));
  });
}
