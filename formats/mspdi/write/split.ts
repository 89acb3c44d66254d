// MS Project has no field for a split. It finds one where the timephased work of all a task's assignments rests.
import { dayOf, isoText, type Moment } from "../../../model/time/calendar/dates.ts";
import { type Interval, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { pausedIn } from "../../import/dated/calendars/pauses.ts";

/** The `Type` of timephased data, and the `WorkContour` that makes Project heed it. */
export const [REMAINING_WORK, CONTOURED] = [1, 8];
/** Values of a task's `Type`. The duration of a task of fixed duration would have to include its pauses. */
export const [FIXED_UNITS, FIXED_DURATION] = [0, 1];
/** The `ResourceUID` of the assignment that holds the split of a task without resources. */
export const NOBODY = -65_535;
const IN_DAYS = 2;

/** So many minutes of work, spread evenly over a period. */
export interface Step extends Interval {
  readonly work: number;
}

export interface SplitWork {
  readonly resume: Moment;
  readonly clock: WorkClock;
  readonly pauses: readonly Interval[];
}

export function durationOf(minutes: number): string {
  const seconds = Math.round(minutes * 60);
  return `PT${Math.floor(seconds / 3600)}H${Math.floor(seconds / 60) % 60}M${seconds % 60}S`;
}

/** Puts steps that count in minutes of the task's remaining work on its days, in the hours of the `resource`. */
export function stepsByDay(steps: readonly Step[], { resume, clock, pauses }: SplitWork, resource = clock): Step[] {
  const paused = pausedIn(clock, pauses);
  let [reached, minutes] = [resume, 0];
  return steps.flatMap(({ from, to, work }) => {
    const start = paused.add(reached, from - minutes);
    [reached, minutes] = [paused.add(start, to - from), to];
    const days: Step[] = [];
    const worked = WorkClock.common([paused, resource]).intervals(start, reached);
    const periods = worked.length > 0 ? worked : paused.intervals(start, reached);
    const length = periods.reduce((sum, period) => sum + period.to - period.from, 0);
    for (const period of periods) {
      const [last, share] = [days.at(-1), (work * (period.to - period.from)) / length];
      if (last && dayOf(last.from) === dayOf(period.from) && clock.between(last.to, period.from) === 0)
        days[days.length - 1] = { from: last.from, to: period.to, work: last.work + share };
      else days.push({ ...period, work: share });
    }
    return days;
  });
}

/** The children of each `<TimephasedData>`. A gap is a period without work. */
export function timephasedDataOf(days: readonly Step[], uid: string | number, clock: WorkClock) {
  return days
    .flatMap((day, index) => {
      const from = days[index - 1]?.to ?? day.from;
      return clock.between(from, day.from) > 0 ? [{ from, to: day.from, work: 0 }, day] : day;
    })
    .map(({ from, to, work }) => ({
      Type: REMAINING_WORK,
      UID: uid,
      Start: isoText(from),
      Finish: isoText(to),
      Unit: IN_DAYS,
      Value: durationOf(work),
    }));
}
