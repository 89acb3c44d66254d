// A task's start and finish as the cells of a task list hold them: as days, or with times.

import { minutesIn } from "../../../model/time/calendar/calendar.ts";
import { clockText, DAY_MINUTES, dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import type { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { TaskUpdate } from "../../returned/task-update.ts";
import { isPlaceholder } from "../cells/cell-words.ts";
import { CLOCK, halfDayMinutes, readingsOf, withClock } from "../dates/date-text.ts";
import type { DateFormat } from "../headers/layout.ts";
import type { End } from "./columns.ts";
import type { DateValue } from "./grid.ts";

export const momentOf = (task: TaskUpdate, end: End): Moment => (end === "Start" ? task.start : task.finish);

export const startsMidDay = ({ clock, start, firstDay }: TaskUpdate): boolean =>
  clock.between(firstDay * DAY_MINUTES, start) > 0;

export class DateCells {
  constructor(private readonly style: DateFormat) {}

  /** A date without a year is taken to be in that of the task. */
  read(text: string, task?: Pick<TaskUpdate, "firstDay">): Moment | undefined {
    const year = task && Number(dayText(task.firstDay).slice(0, 4));
    const { dmy, mdy } = readingsOf(text, year);
    if (dmy === undefined || mdy === undefined || dmy === mdy) return dmy ?? mdy;
    // The style writes a date in the order of its table, so only the right reading comes back unchanged.
    return readingsOf(this.style.format(dmy, text), year).dmy === dmy ? dmy : mdy;
  }

  /** The moment that a cell stands for. A day without a time stands for the task's own time of day. */
  meaningOf(text: string, end: End, task: TaskUpdate): Moment | undefined {
    const moment = this.read(text, task);
    if (moment === undefined) return undefined;
    const rest = end === "Finish" ? halfDayMinutes(text) : 0;
    return momentOf(task, end) + moment + rest - this.contentFor(task, end, moment % DAY_MINUTES !== 0);
  }

  format(moment: Moment, example: string): string {
    return this.style.format(moment, example);
  }

  /** The working days from one cell to the other. */
  daysBetween(first: string, last: string, task: TaskUpdate, clock: WorkClock): number | undefined {
    const [start, finish] = [first, last].map((text) => this.read(text, task));
    if (start === undefined || finish === undefined) return undefined;
    const day = dayOf(clock.nextStart(start));
    return clock.between(start, this.style.hasTimes ? finish : finish + DAY_MINUTES) / minutesIn(clock.shiftsOn(day));
  }

  isExample(text: string): boolean {
    return !isPlaceholder(text) && (!this.style.hasTimes || CLOCK.test(withClock(text)));
  }

  valueLike(example: string | undefined, task: TaskUpdate, end: End): DateValue {
    const { hasTimes: hasTime } = this.style;
    const moment = this.contentFor(task, end, hasTime);
    return { text: this.style.format(moment, example), moment, hasTime };
  }

  isoValue(task: TaskUpdate, end: End, hasTime: boolean): DateValue {
    const moment = this.contentFor(task, end, hasTime);
    const day = dayOf(moment);
    return { text: dayText(day) + (hasTime ? ` ${clockText(moment - day * DAY_MINUTES)}` : ""), moment, hasTime };
  }

  /** A finish at midnight is written as 23:59, since 00:00 would be taken for a whole further day. */
  private contentFor(task: TaskUpdate, end: End, hasTime: boolean): Moment {
    if (end === "Start") return hasTime ? task.start : task.firstDay * DAY_MINUTES;
    if (hasTime) return task.finish - Number(task.finish % DAY_MINUTES === 0);
    return task.lastDay * DAY_MINUTES;
  }
}
