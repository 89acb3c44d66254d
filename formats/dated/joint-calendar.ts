// A portfolio has one calendar. Unless a resources file gives it, it is made of those of the plans.
import { type Calendar, OFFICE_WEEK } from "../../model/calendar.ts";
import { type Day, dayOf, dayOfText, type Moment } from "../../model/dates.ts";
import { calendarOf, shiftsOn, type WorkingTime, workingTimeOf } from "../../model/working-time.ts";
import { fail, type ReadOptions } from "../draft.ts";
import type { Notes } from "./notes.ts";
import type { PlanCalendar, PlanProject } from "./plan.ts";
import { chooseSlotsPerDay, slotsPerDayOf } from "./slot-length.ts";

/** What the files that are not plans have settled. */
interface Given {
  readonly calendar?: Calendar;
  /** The working time of a resources file, with the holidays that a calendar without a start lacks. */
  readonly time?: WorkingTime;
  /** They count in slots. */
  readonly hasSlots: boolean;
}

export function jointCalendarOf(
  projects: readonly PlanProject[],
  given: Given,
  options: ReadOptions,
  notes: Notes,
): Calendar {
  const [first] = projects;
  const starts = projects.flatMap((project) => firstMomentOf(project) ?? []).map(dayOf);
  if (options.start !== undefined) starts.push(dayOfText(options.start));
  const start = starts.length === 0 ? undefined : starts.reduce((a, b) => Math.min(a, b));
  if (first === undefined) {
    const calendar = { ...OFFICE_WEEK, ...given.calendar };
    if (calendar.start !== undefined || start === undefined) return calendar;
    const time = given.time ?? workingTimeOf(calendar);
    return calendarOf(
      time,
      start,
      options.slot === undefined ? calendar.slotsPerDay : slotsPerDayOf(options.slot, time),
    );
  }
  if (options.market && start !== undefined && given.calendar?.start === undefined)
    fail(first.at, "this plan has dates, and the market has no calendar with a start; its resources file needs one");

  const own = projects.flatMap(({ calendar, tasks }) => (calendar ? { calendar, size: tasks.length } : []));
  const isGiven = given.calendar?.start !== undefined || options.market || own.length === 0;
  const time = isGiven ? workingTimeOf(given.calendar ?? OFFICE_WEEK) : commonTimeOf(own);
  const asked = options.slot === undefined ? undefined : slotsPerDayOf(options.slot, time);
  if (asked !== undefined && asked !== (given.calendar?.slotsPerDay ?? asked))
    fail(first.at, `--slot makes ${asked} slots a day, and the calendar says ${given.calendar?.slotsPerDay}`);
  if (given.calendar?.start !== undefined) return given.calendar;
  if (start !== undefined && own.length === 0 && given.calendar === undefined)
    notes.add(first.at, "no file has a calendar, so work is on Monday to Friday, 8 hours a day, with no holidays");

  const fixed = given.calendar?.slotsPerDay ?? asked ?? (given.hasSlots || options.market ? 1 : undefined);
  return calendarOf(time, start, fixed ?? chooseSlotsPerDay(projects, time));
}

/** When its first work may begin, or has begun. */
export function firstMomentOf({ start, statusDate, tasks }: PlanProject): Moment | undefined {
  let first = start === undefined ? (statusDate ?? Infinity) : Math.max(start, statusDate ?? start);
  const isOpen = first === Infinity;
  for (const { progress, constraints, stored } of tasks) {
    if (progress !== undefined) first = Math.min(first, progress.start ?? stored?.start ?? start ?? first);
    if (isOpen) first = Math.min(first, stored?.start ?? first);
    for (const { kind, of, moment } of constraints) {
      const binds = isOpen ? kind !== "latest" : statusDate === undefined && (kind === "fixed" || kind === "typed");
      if (binds && of === "start") first = Math.min(first, moment);
    }
  }
  return first === Infinity ? undefined : first;
}

/** The hours of the calendar with the most tasks, on the days that every project works, so that no site works a day off. */
function commonTimeOf(uses: readonly { calendar: PlanCalendar; size: number }[]): WorkingTime {
  const sizes = new Map<PlanCalendar, number>();
  for (const { calendar, size } of uses) sizes.set(calendar, (sizes.get(calendar) ?? 0) + size);
  const [main] = [...sizes].reduce((most, each) => (each[1] > most[1] ? each : most));
  const all = [...sizes.keys()];
  const week = main.week.map((hours, index) => (all.every((each) => each.week[index]?.length) ? hours : []));
  if (week.every((hours) => hours.length === 0)) return main;
  const days = new Set<Day>(all.flatMap(({ exceptions }) => [...exceptions.keys()]));
  const hoursOn = (day: Day) => (all.every((each) => shiftsOn(each, day).length > 0) ? shiftsOn(main, day) : []);
  return { week, exceptions: new Map([...days].map((day) => [day, hoursOn(day)])) };
}
