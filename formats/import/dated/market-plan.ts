// The market's days and its slot, and which plans count in slots alone.

import { type Calendar, OFFICE_WEEK } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Day, dayOf, dayOfText } from "../../../model/time/calendar/dates.ts";
import { calendarOf, type WorkingTime, workingTimeOf } from "../../../model/time/calendar/working-time.ts";
import type { OwnTime } from "../../../model/time/own-time.ts";
import { fail } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { areSameFrom } from "./calendars/combine.ts";
import { assumedTimeOf, commonestCalendarOf, marketTimeOf } from "./calendars/market.ts";
import { chooseSlotsPerDay, type Lengths, slotsPerDayOf } from "./calendars/slot-length.ts";
import type { Notes } from "./notes.ts";
import type { PreparedProject } from "./prepare.ts";
import type { ResourcePool } from "./resources/pool.ts";
import { dayMinutesOf, daysOf } from "./spans/spans.ts";
import { DatedProject } from "./tasks/project.ts";

/** What the files that are not plans have settled. */
export interface Given {
  readonly calendar?: Calendar;
  /** They count in slots. */
  readonly hasSlots: boolean;
  readonly hasProjects: boolean;
}

export interface MarketPlan {
  readonly time: WorkingTime;
  readonly slotsPerDay: number;
  /** The first day that a file or an option names. Undefined if there are no dates at all. */
  readonly firstDay?: Day;
  /** The calendar that a file has given, if it has a start. */
  readonly stated?: OwnTime["market"];
  readonly dated: readonly DatedProject[];
  readonly undated: readonly DatedProject[];
}

export function planMarket(
  plans: readonly PreparedProject[],
  pool: ResourcePool,
  given: Given,
  options: ReadOptions,
  notes: Notes,
): MarketPlan {
  const at = plans[0]?.at ?? { file: "", line: 1 };
  const stated = given.calendar?.start === undefined ? undefined : { ...given.calendar, start: given.calendar.start };
  const starts = plans.flatMap(({ start, statusDate }) =>
    start === undefined ? [] : dayOf(Math.max(start, statusDate ?? start)),
  );
  if (options.start !== undefined) starts.push(dayOfText(options.start));
  const standing = options.standing?.calendar;
  if (standing?.start !== undefined) starts.push(dayOfText(standing.start));
  const earliest = starts.length === 0 ? undefined : starts.reduce((a, b) => Math.min(a, b));
  const firstDay = stated ? dayOfText(stated.start) : earliest;
  if (options.market && firstDay !== undefined && stated === undefined)
    fail(at, "this plan has dates, and the market has no calendar with a start; its resources file needs one");

  const commonest = commonestCalendarOf(plans.filter(({ calendar }) => calendar));
  const isGiven = stated !== undefined || options.market || commonest === undefined;
  const usual = isGiven ? workingTimeOf(given.calendar ?? OFFICE_WEEK) : commonest;
  const projects = plans.map((plan) => {
    const shares = pool.resources.some(({ isShared, users }) => isShared && users.has(plan));
    const time = isGiven ? usual : assumedTimeOf(commonest, shares);
    if (plan.calendar === undefined && firstDay !== undefined && given.calendar === undefined && time !== commonest)
      notes.add(plan.at, "the plan has no calendar, so work is on Monday to Friday, 8 hours a day, with no holidays");
    return new DatedProject(plan, plan.calendar ?? { name: "Standard", ...time, at: plan.at }, pool, options, notes);
  });
  const sharedWork = projects.flatMap(({ tasks }) => tasks.filter((task) => task.needsSharedResource));
  const isOpen = firstDay !== undefined && stated === undefined;
  const time = isOpen ? marketTimeOf(usual, new Set(sharedWork.map(siteTimeOf))) : usual;

  const linked = new Set(
    plans.filter(({ leaves }) => leaves.some(({ externalLinks }) => externalLinks)).map(({ file }) => file),
  );
  const undated = projects.filter(
    (project) => firstDay === undefined || (!linked.has(project.plan.file) && staysInSlots(project, time, firstDay)),
  );
  const dated = projects.filter((project) => !undated.includes(project));
  const asked = options.slot === undefined ? undefined : slotsPerDayOf(options.slot, time);
  if (asked !== undefined && asked !== (given.calendar?.slotsPerDay ?? asked))
    fail(at, `--slot makes ${asked} slots a day, and the calendar says ${given.calendar?.slotsPerDay}`);
  const fixed = given.calendar?.slotsPerDay ?? asked ?? (given.hasSlots || options.market ? 1 : undefined);
  const slotsPerDay = fixed ?? standing?.slotsPerDay ?? chooseSlotsPerDay(lengthsOf(dated, undated, pool, time), time);
  return { time, slotsPerDay, firstDay, stated, dated, undated };
}

/** Without the days off that the register gives its resources, which are no holidays of the market. */
function siteTimeOf({ project: { calendars }, work }: DatedProject["tasks"][number]): WorkingTime {
  const rotas = work.needs.flatMap(({ resource }) => resource.rotas);
  const ids = rotas.map((each) => calendars.foreignIdOf(each));
  return calendars.intersectionOf(work.calendars.filter((id, index) => index === 0 || !ids.includes(id)));
}

/** For resources alone. `listed` is the working time that a planner's file gives them. */
export function calendarWithoutPlans(
  stated: Calendar | undefined,
  listed: WorkingTime | undefined,
  { start, slot }: ReadOptions,
): Calendar | undefined {
  if (start === undefined || stated?.start !== undefined) return stated ?? (listed && calendarOf(listed, undefined, 1));
  const time = stated ? workingTimeOf(stated) : (listed ?? workingTimeOf(OFFICE_WEEK));
  return calendarOf(
    time,
    dayOfText(start),
    slot === undefined ? (stated?.slotsPerDay ?? 1) : slotsPerDayOf(slot, time),
  );
}

/** A plan without dates does, unless it has something that only exact time can honour. */
function staysInSlots({ plan, tasks }: DatedProject, market: WorkingTime, firstDay: Day): boolean {
  const times = new Set(tasks.flatMap((task) => (task.minutes > 0 ? task.workingTime : [])));
  return (
    plan.start === undefined &&
    plan.due === undefined &&
    tasks.every(
      ({ leaf: { progress, constraints, links, levelOfEffort } }) =>
        !progress &&
        !levelOfEffort &&
        constraints.length === 0 &&
        !links.some(({ lag, maxLag }) => lag.elapsed || maxLag?.elapsed),
    ) &&
    [...times].every((time) => areSameFrom(firstDay, time, market))
  );
}

function lengthsOf(
  dated: readonly DatedProject[],
  undated: readonly DatedProject[],
  pool: ResourcePool,
  market: WorkingTime,
): Lengths {
  const rounded = undated.flatMap(({ tasks }) =>
    tasks.flatMap(({ leaf: { duration = {}, offset = {}, links, progress }, calendar }) =>
      [duration, offset, progress?.remaining ?? {}, ...links.flatMap(({ lag, maxLag = {} }) => [lag, maxLag])].map(
        (span) => Math.abs(daysOf(span, calendar, market)),
      ),
    ),
  );
  const tasks = dated.flatMap((project) => project.tasks);
  const booked = tasks.flatMap((task) =>
    task.possibleDemands
      .filter(({ resource }) => resource.isShared && task.minutes > 0)
      .map(({ during }) => (during ? during.to - during.from : task.minutes) / dayMinutesOf(task.workingTime)),
  );
  const moves = pool.resources
    .flatMap(({ isShared, users, moveTime = [] }) => (isShared && users.size > 1 ? [moveTime].flat() : []))
    .map((each) => (typeof each === "object" && "value" in each ? each.value : each))
    .flatMap((length) => (typeof length === "number" || length.elapsed ? [] : daysOf(length, market, market)));
  const dates = tasks.flatMap(({ leaf }) => leaf.stored?.finish ?? []);
  const horizon = dates.reduce((a, b) => Math.max(a, b), -Infinity) - dates.reduce((a, b) => Math.min(a, b), Infinity);
  return { rounded: [...new Set(rounded)], booked: [...booked, ...moves], horizon: Math.max(0, horizon / DAY_MINUTES) };
}
