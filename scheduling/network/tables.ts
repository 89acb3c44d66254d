import { cached } from "../../base/collections.ts";
import type { Project } from "../../model/plan/project.ts";
import { hasPools } from "../../model/plan/teams.ts";
import { dayOf } from "../../model/time/calendar/dates.ts";
import { ContinuousClock, type WorkClock } from "../../model/time/calendar/work-clock.ts";
import { WorkTable } from "../../model/time/calendar/work-table.ts";
import { firstTickOf } from "../../model/time/clock/clock-of.ts";
import { ProjectTiming } from "../../model/time/project-timing.ts";

/** Tables begin this long before the first date that matters, which leaves room for leads and backward passes. */
const MARGIN_DAYS = 3 * 366;
/** Each team has a calendar of its own, and a search tries thousands of teams. */
const TEAM_MARGIN_DAYS = 31;

/** The project's timing with a table for each calendar. Work at the same times gets the same table. */
export function timingInTables(project: Project): ProjectTiming<WorkTable> {
  const needsTeams = project.activities.some(hasPools);
  const firstDay = dayOf(firstTickOf(project)) - (needsTeams ? TEAM_MARGIN_DAYS : MARGIN_DAYS);
  const tables = new Map<WorkClock, WorkTable>();
  return new ProjectTiming(project, (calendar) => {
    if (calendar instanceof ContinuousClock) return WorkTable.CONTINUOUS;
    return cached(tables, calendar, () => new WorkTable(calendar, firstDay));
  });
}
