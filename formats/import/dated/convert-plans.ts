// The steps from plans to projects: the market's days, early dates, the calendar's start, capacities, pins, drafts.

import { type Calendar, OFFICE_WEEK } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOfText } from "../../../model/time/calendar/dates.ts";
import { SlotGrid } from "../../../model/time/slots/slot-grid.ts";
import { withPeriods } from "../../settings/periods.ts";
import type { DraftProject, DraftTiming } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { type Given, planMarket } from "./market-plan.ts";
import type { Notes } from "./notes.ts";
import { keyOf } from "./plan.ts";
import type { PreparedProject } from "./prepare.ts";
import { datedTimingOf } from "./project-draft.ts";
import { settleCapacity } from "./resources/capacity.ts";
import { Claims } from "./resources/claims.ts";
import { FreeCapacity } from "./resources/free-capacity.ts";
import { holdResources } from "./resources/held-resources.ts";
import { fitToLimits } from "./resources/levelling.ts";
import { pinTasks } from "./resources/pins.ts";
import { compareNames, type ResourcePool } from "./resources/pool.ts";
import { levelWithinFloat } from "./resources/within-float.ts";
import { SlotConverter } from "./slot-converter.ts";
import { storedDatesIn } from "./stored-dates.ts";
import { dateTasks } from "./tasks/date-tasks.ts";
import type { DatedProject } from "./tasks/project.ts";
import type { Task } from "./tasks/task.ts";
import { undatedActivitiesOf } from "./undated-project.ts";

export function convertPlans(
  plans: readonly PreparedProject[],
  pool: ResourcePool,
  given: Given,
  options: ReadOptions,
  notes: Notes,
): { calendar: Calendar; projects: Map<PreparedProject, DraftProject> } {
  const market = plans.length > 0 ? planMarket(plans, pool, given, options, notes) : undefined;
  const { dated = [], undated = [] } = market ?? {};

  const { calendar, tasks } = market
    ? dateTasks(market, plans, options)
    : { calendar: { ...OFFICE_WEEK, ...given.calendar }, tasks: [] };

  const slots = new SlotConverter(calendar);
  const grid = slots.timeline && new SlotGrid(slots.timeline);
  const allTasks = [...tasks, ...undated.flatMap((project) => project.tasks)];
  const lastSlotOf = ({ times }: Task) => (grid && times.finish ? grid.slotOf(times.finish - 1) : 0);
  for (const task of allTasks) {
    const lastSlot = lastSlotOf(task);
    if (task.booksResources)
      for (const { resource, units } of task.possibleDemands) resource.uses.push({ units, lastSlot });
  }
  const context = { slots, notes, level: options.level, hasSlotProjects: given.hasProjects };
  for (const resource of pool.resources) {
    settleCapacity(resource, context);
    const { draft, aliases = draft.aliases, isShared, users } = resource;
    const owners = isShared ? [] : [...users].map(({ id }) => id);
    resource.corrected = withPeriods({ ...draft, aliases }, owners, calendar, options);
  }
  for (const task of allTasks) fitToLimits(task, lastSlotOf(task));
  if (grid !== undefined) {
    const claims = new Claims(grid, calendar);
    const free = claims.freeCapacity();
    holdResources(dated, claims, free);
    for (const project of dated) levelWithinFloat(project, claims, free);
    if (!options.relax) pinTasks(tasks, claims, free);
  }

  const free = new FreeCapacity(({ capacity }) => capacity);
  const timingOf = (project: DatedProject): DraftTiming => {
    if (undated.includes(project)) {
      const release = options.start === undefined ? 0 : slots.position(dayOfText(options.start) * DAY_MINUTES);
      return { release, activities: undatedActivitiesOf(project, { slots, release, free, plans }) };
    }
    if (calendar.start !== undefined) project.useMarket({ ...calendar, start: calendar.start }, project.release);
    const ordered = tasks.filter((task) => task.project === project);
    return datedTimingOf(project, ordered, slots);
  };
  const draftOf = (project: DatedProject): DraftProject => {
    const { plan, heldResources } = project;
    const local = pool.resources.filter(({ isShared, users }) => !isShared && users.has(plan));
    const declared = new Set(plan.file.resources.filter(({ local }) => local).map(({ name }) => keyOf(name)));
    const resources = [...local.map(({ draft }) => draft), ...heldResources]
      .map((draft) => ({ ...draft, isShareable: !declared.has(keyOf(draft.id)) }))
      .sort((a, b) => compareNames(a.id, b.id));
    const groups = plan.summaries.map(({ at, id, name, parent }) => ({ at, id, name, parent }));
    const storedDates = storedDatesIn(plan.leaves);
    const { at, id, name, weight } = plan;
    return { at, id, name, weight, resources, groups, storedDates, ...timingOf(project) };
  };
  return { calendar, projects: new Map([...dated, ...undated].map((project) => [project.plan, draftOf(project)])) };
}
