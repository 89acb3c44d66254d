import { DAY_MINUTES, dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { type Dating, datingOf } from "../../../model/time/slots/dating.ts";
import type { ScheduledProject } from "../../export/outline.ts";

export type Cell = string | number | { readonly moment: Moment; readonly hasTime: boolean } | undefined;

export function dateCellsOf({ timeline, project }: ScheduledProject) {
  const hasTime = timeline.calendar.slotsPerDay > 1 || project.time !== undefined;
  const start = ({ start, firstDay }: Dating): Cell => ({ moment: hasTime ? start : firstDay * DAY_MINUTES, hasTime });
  const finish = ({ finish, lastDay }: Dating): Cell =>
    // In a workbook, only text tells a finish at 00:00 from a mere date, which stands for the end of its day.
    hasTime && finish % DAY_MINUTES === 0
      ? `${dayText(dayOf(finish))} 00:00`
      : { moment: hasTime ? finish : lastDay * DAY_MINUTES, hasTime };
  return {
    start,
    finish,
    exact: (moment: Moment | undefined): Cell => (moment === undefined ? undefined : { moment, hasTime: true }),
    opening: (slot: number | undefined) =>
      slot === undefined ? undefined : start(datingOf(timeline, slot, slot, true)),
    closing(slot: number | undefined): Cell {
      // No day ends at slot 0, so that is given by its time.
      if (slot === 0) return { moment: timeline.opening(0), hasTime: true };
      return slot === undefined ? undefined : finish(datingOf(timeline, slot, slot));
    },
  };
}
