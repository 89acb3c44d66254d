// The market's calendar: the days on which shared resources are traded. Each project keeps its own beside it.
import { OFFICE_WEEK } from "../../../../model/time/calendar/calendar.ts";
import { ordinaryHoursOf, type WorkingTime, workingTimeOf } from "../../../../model/time/calendar/working-time.ts";
import type { PlanCalendar, PlanProject } from "../plan.ts";
import { mergeTimes } from "./combine.ts";

const OFFICE_TIME = workingTimeOf(OFFICE_WEEK);

/** The calendar that most tasks have. Undefined if no plan has one. */
export function commonestCalendarOf(projects: readonly PlanProject[]): PlanCalendar | undefined {
  const counts = new Map<PlanCalendar, number>();
  for (const { calendar: usual, tasks } of projects)
    for (const { calendar = usual } of tasks) if (calendar) counts.set(calendar, (counts.get(calendar) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/**
 * For a plan without a calendar, where no resources file gives one: Monday to Friday. If it shares a resource with
 * plans that work those days too, it takes their hours and holidays.
 */
export function assumedTimeOf(commonest: WorkingTime | undefined, sharesResources: boolean): WorkingTime {
  const hasOfficeDays = commonest?.week.every((hours, weekday) => hours.length > 0 === weekday < 5);
  return commonest && sharesResources && hasOfficeDays ? commonest : OFFICE_TIME;
}

/** The commonest calendar, and every other day on which a task with a shared resource can work. */
export function marketTimeOf(commonest: WorkingTime, sharedWork: ReadonlySet<WorkingTime>): WorkingTime {
  const ordinary = ordinaryHoursOf(commonest);
  return mergeTimes([commonest, ...sharedWork], ([own = [], ...others]) =>
    own.length === 0 && others.some((hours) => hours.length > 0) ? ordinary : own,
  );
}
