// The steps from plans to projects: the market's days, early dates, the calendar's start, capacities, pins, drafts.

import { quote } from "../../../base/text.ts";
import { profileOf } from "../../../model/capacity/profile.ts";
import { type Calendar, OFFICE_WEEK } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOf, dayOfText, dayText } from "../../../model/time/calendar/dates.ts";
import { FIRST_MOMENT } from "../../../model/time/calendar/work-clock.ts";
import { calendarOf } from "../../../model/time/calendar/working-time.ts";
import { SlotGrid } from "../../../model/time/slots/slot-grid.ts";
import type { DraftResource, DraftTiming } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { type Given, type MarketPlan, planMarket } from "./market-plan.ts";
import type { Notes } from "./notes.ts";
import { ExternalLinks } from "./outline/external-links.ts";
import type { PreparedProject } from "./prepare.ts";
import { datedTimingOf, firstMomentOf } from "./project-draft.ts";
import { type Capacity, capacityOf } from "./resources/capacity.ts";
import { Claims } from "./resources/claims.ts";
import { FreeCapacity } from "./resources/free-capacity.ts";
import { holdResources } from "./resources/held-resources.ts";
import { pinTasks } from "./resources/pins.ts";
import { compareNames, type ResourcePool } from "./resources/pool.ts";
import type { PooledResource } from "./resources/pooled-resource.ts";
import { SlotConverter } from "./slot-converter.ts";
import { type DraftOfPlan, storedDatesIn } from "./stored-dates.ts";
import { dateTasks } from "./tasks/date-tasks.ts";
import type { DatedProject } from "./tasks/project.ts";
import type { Task } from "./tasks/task.ts";
import { undatedActivitiesOf } from "./undated-project.ts";

export interface Converted {
  readonly calendar: Calendar;
  /** Without those of native files. */
  readonly shared: readonly DraftResource[];
  readonly projects: ReadonlyMap<PreparedProject, DraftOfPlan>;
}

export function convertPlans(
  plans: readonly PreparedProject[],
  pool: ResourcePool,
  given: Given,
  options: ReadOptions,
  notes: Notes,
): Converted {
  const market = plans.length > 0 ? planMarket(plans, pool, given, options, notes) : undefined;
  const { dated = [], undated = [] } = market ?? {};
  const externalLinks = new ExternalLinks(plans, notes);
  const { calendar, tasks } = market
    ? dateProjects(market, given, externalLinks, options, notes)
    : { calendar: { ...OFFICE_WEEK, ...given.calendar }, tasks: [] };
  const slots = new SlotConverter(calendar);
  const grid = slots.timeline && new SlotGrid(slots.timeline);

  for (const task of [...tasks, ...undated.flatMap((project) => project.tasks)]) {
    const lastSlot = grid && task.times.finish ? grid.slotOf(task.times.finish - 1) : 0;
    if (task.booksResources) for (const { resource, units } of task.demands) resource.uses.push({ units, lastSlot });
  }
  const context = { slots, notes, level: options.level, hasSlotProjects: given.hasProjects };
  const capacities = new Map(pool.resources.map((resource) => [resource, capacityOf(resource, context)]));
  const draftsOf = (test: (resource: PooledResource) => boolean) =>
    [...capacities].flatMap(([resource, { draft }]) => (test(resource) ? draft : []));

  if (grid !== undefined) {
    const claims = new Claims(grid, capacities);
    const free = claims.freeCapacity();
    holdResources(dated, claims, free, notes);
    if (!options.relax) pinTasks(tasks, claims, free, notes);
  }
  const free = freeSlotsOf(capacities);
  const timingOf = (project: DatedProject): DraftTiming => {
    if (undated.includes(project)) {
      const release = options.start === undefined ? 0 : slots.position(dayOfText(options.start) * DAY_MINUTES);
      return {
        release,
        activities: undatedActivitiesOf(project, { slots, release, free, externalLinks, options, notes }),
      };
    }
    if (calendar.start !== undefined) project.useMarket({ ...calendar, start: calendar.start }, project.release);
    const ordered = tasks.filter((task) => task.project === project);
    return datedTimingOf(project, ordered, slots, options, notes);
  };
  const projects = [...dated, ...undated].map((project): [PreparedProject, DraftOfPlan] => {
    const { plan, heldResources } = project;
    const local = draftsOf(({ isShared, users }) => !isShared && users.has(plan));
    const resources = [...local, ...heldResources].sort((a, b) => compareNames(a.id, b.id));
    const groups = plan.summaries.map(({ at, id, name, parent }) => ({ at, id, name, parent }));
    const storedDates = storedDatesIn(project.tasks.map(({ leaf }) => leaf));
    return [plan, { at: plan.at, id: plan.id, name: plan.name, resources, groups, storedDates, ...timingOf(project) }];
  });
  return { calendar, shared: draftsOf(({ isShared, given }) => isShared && !given), projects: new Map(projects) };
}

/** The calendar starts with the first work, and so is known only when all tasks have their dates. */
function dateProjects(
  { time, slotsPerDay, firstDay, dated, undated }: MarketPlan,
  given: Given,
  externalLinks: ExternalLinks,
  options: ReadOptions,
  notes: Notes,
): { calendar: Calendar; tasks: Task[] } {
  const note = ({ plan }: DatedProject, text: string) => notes.add(plan.at, text, `project ${quote(plan.id)}`);
  if (firstDay === undefined) {
    for (const project of undated.filter(({ tasks }) => tasks.some(({ constraints }) => constraints.length > 0)))
      note(project, "dates count only once there is a start; give one with --start");
    return { calendar: calendarOf(time, undefined, slotsPerDay), tasks: [] };
  }
  const stated = given.calendar?.start === undefined ? undefined : { ...given.calendar, start: given.calendar.start };
  const opening = stated && firstDay * DAY_MINUTES;
  const market = stated ?? { ...calendarOf(time, undefined, slotsPerDay), start: dayText(dayOf(FIRST_MOMENT)) };
  const defaultStart = (options.start === undefined ? firstDay : dayOfText(options.start)) * DAY_MINUTES;
  const tasks = dateTasks(dated, { market, defaultStart, opening, externalLinks, options, notes });
  for (const project of [...dated, ...undated]) {
    const { start, statusDate = -Infinity } = project.plan;
    if (start === undefined && options.start === undefined)
      note(
        project,
        `a plan without dates starts with the portfolio, on ${dayText(firstDay)}; --start sets another day`,
      );
    if (opening !== undefined && Math.max(start ?? opening, statusDate) < opening)
      note(project, `work before the calendar's start on ${dayText(firstDay)} moves to that day`);
  }
  const start = dated.reduce((day, project) => Math.min(day, dayOf(firstMomentOf(project))), firstDay);
  return { calendar: stated ?? calendarOf(time, start, slotsPerDay), tasks };
}

function freeSlotsOf(capacities: ReadonlyMap<PooledResource, Capacity>): FreeCapacity {
  return new FreeCapacity((resource) => {
    const { capacity = 0, exceptions } = capacities.get(resource)?.draft ?? {};
    return profileOf(capacity, exceptions);
  });
}
