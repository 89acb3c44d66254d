import { DAY_MINUTES, type Day, dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import type { Dating } from "../../../model/time/slots/dating.ts";
import type { ScheduledProject } from "../../export/outline.ts";

export type Cell = string | number | { readonly moment: Moment; readonly hasTime: boolean } | undefined;

export function dateCellsOf({ timeline, project }: ScheduledProject) {
  const hasTime = timeline.calendar.slotsPerDay > 1 || clockOf(project).ticksPerSlot > 1;
  const start = (moment: Moment | undefined): Cell =>
    moment === undefined ? undefined : { moment: hasTime ? moment : dayOf(moment) * DAY_MINUTES, hasTime };
  const finish = (moment: Moment, lastDay: Day): Cell =>
    // In a workbook, only text tells a finish at 00:00 from a mere date, which stands for the end of its day.
    hasTime && moment % DAY_MINUTES === 0
      ? `${dayText(dayOf(moment))} 00:00`
      : { moment: hasTime ? moment : lastDay * DAY_MINUTES, hasTime };
  const deadline = (moment: Moment | undefined): Cell => {
    // No day ends when the first slot opens, so that is given by its time.
    if (moment === timeline.opening(0)) return { moment, hasTime: true };
    return moment === undefined ? undefined : finish(moment, dayOf(moment - 1));
  };
  return { start, finish: ({ finish: moment, lastDay }: Dating) => finish(moment, lastDay), deadline };
}
