// A dated plan as a project of the portfolio.

import { dayOf, type Moment } from "../../../model/time/calendar/dates.ts";
import { earlyDatesOf } from "../../../model/time/early-dates.ts";
import type { OwnTime } from "../../../model/time/own-time.ts";
import type { DraftActivity, DraftTiming } from "../draft.ts";
import { auditDates } from "./audit.ts";
import type { SlotConverter } from "./slot-converter.ts";
import type { DatedProject } from "./tasks/project.ts";
import type { Task } from "./tasks/task.ts";
import { inWholeSlots } from "./whole-slots.ts";

/** Exceptions of calendars are kept from this long before a project begins. */
const EARLIER_DAYS_KEPT = 366;

/** `ordered` are its tasks, predecessors first. */
export function datedTimingOf(project: DatedProject, ordered: readonly Task[], slots: SlotConverter): DraftTiming {
  const { tasks, timing, plan, release } = project;
  const activities = [...tasks.map((task) => task.toActivity()), ...project.addedActivities];
  const early = earlyDatesOf({ ...timing.project, activities });
  if (!plan.datesIncludeWaits) auditDates(ordered, early);

  const inSlots = inWholeSlots(project, activities, slots);
  const slotBy = (moment: Moment) =>
    inSlots ? Math.floor(slots.position(moment)) : timing.clock.slotOfMilestone(moment);
  // The deadline of the task that finishes last is also the project's due date.
  const end = tasks.reduce((last, { times }) => Math.max(last, times.finish), -Infinity);
  const dues = tasks.flatMap((task) =>
    task.deadline === undefined || task.isLater(end, task.times.finish) ? [] : task.deadline,
  );
  const due = [...dues, plan.due ?? Infinity].reduce((a, b) => Math.min(a, b));
  const dataDate = plan.statusDate === undefined ? undefined : Math.round(plan.statusDate);
  return {
    ...(inSlots ?? { activities, release, dataDate, ownTime: ownTimeOf(project, activities) }),
    due: due === Infinity ? undefined : slotBy(due),
    deadline: project.options.hardDeadlines && plan.due !== undefined ? slotBy(plan.due) : undefined,
  };
}

/** Its first moment, in the past or in the future. */
export function firstMomentOf({ tasks, release }: DatedProject): Moment {
  return tasks.reduce((first, { times }) => Math.min(first, times.start), release);
}

function ownTimeOf(project: DatedProject, activities: readonly DraftActivity[]): OwnTime {
  const counts = new Map<string, number>([[project.calendars.idOf(project.calendar), 0]]);
  const lagCalendars = new Set<string | undefined>();
  for (const { modes, links, externalLinks = [], levelOfEffort: { starts = [], finishes = [] } = {} } of activities) {
    for (const id of modes[0]?.calendars ?? []) counts.set(id, (counts.get(id) ?? 0) + 1);
    for (const { calendar } of [...links, ...externalLinks, ...starts, ...finishes]) lagCalendars.add(calendar);
  }
  const [usual] = [...counts].reduce((most, each) => (each[1] > most[1] ? each : most));
  // A negative lag counts back from a task, and a lag from another project's actual date may begin long before.
  const firstDay = dayOf(firstMomentOf(project)) - EARLIER_DAYS_KEPT;
  return {
    market: project.market,
    calendars: project.calendars.list(firstDay).filter(({ id }) => counts.has(id) || lagCalendars.has(id)),
    usual,
  };
}
