// What was understood of a portfolio, for `inspect` and for the planner's page.

import { counted } from "../base/text.ts";
import { describeSlot } from "../formats/import/dated/slot-converter.ts";
import { formatShifts } from "../formats/text/shift-text.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import { overviewOf } from "../model/schedule/overview.ts";
import { type Calendar, OFFICE_HOURS } from "../model/time/calendar/calendar.ts";
import { dayText } from "../model/time/calendar/dates.ts";
import { datingsOf } from "../model/time/slots/dating.ts";
import { Timeline } from "../model/time/slots/timeline.ts";

/** The dates are those with unlimited resources. */
export function rowsOf(portfolio: Portfolio) {
  const overview = overviewOf(portfolio);
  const timeline = Timeline.of(portfolio.calendar);
  const daysOf = (start: number, finish: number, release: number) => {
    const last = Math.max(release, finish - 1);
    return { firstDay: timeline?.dateOf(Math.min(start, last)), lastDay: timeline?.dateOf(last) };
  };
  const exact = new Map(
    overview.projects.map(({ project, schedule }) => [
      project.id,
      timeline && project.time && datingsOf(timeline, project, schedule.activities),
    ]),
  );
  /** For a project that keeps its own time: the days of one activity, or of all. */
  const exactDaysOf = (project: string, id?: string) => {
    const datings = exact.get(project);
    const all = id === undefined ? [...(datings?.values() ?? [])] : [datings?.get(id) ?? []].flat();
    if (all.length === 0) return undefined;
    return {
      firstDay: dayText(all.reduce((day, { firstDay }) => Math.min(day, firstDay), Infinity)),
      lastDay: dayText(all.reduce((day, { lastDay }) => Math.max(day, lastDay), -Infinity)),
    };
  };
  return {
    projects: overview.projects.map(({ project: { id, name, activities, groups, release, due }, finish }) => ({
      project: id,
      name,
      activities: activities.length,
      groups: groups.length,
      links: activities.reduce((sum, { links }) => sum + links.length, 0),
      release,
      finish,
      due,
      ...(exactDaysOf(id) ?? daysOf(release, finish, release)),
    })),
    activities: overview.projects.flatMap(({ project, placements }) =>
      placements.map(({ activity: { id, name, links }, mode, scheduled: { start, finish } }) => ({
        project: project.id,
        activity: id,
        name,
        start,
        finish,
        ...(exactDaysOf(project.id, id) ?? daysOf(start, finish, project.release)),
        after: links
          .filter(({ implied }) => !implied)
          .map(
            ({ predecessor, type, lag }) =>
              `${predecessor}${type === "FS" && !lag ? "" : ` ${type}`}${lag > 0 ? "+" : ""}${lag || ""}`,
          )
          .join(", "),
        needs: mode?.demands.map(({ resource }) => resource).join(", "),
      })),
    ),
    resources: overview.resources.map(({ id, owner, projects, capacity, varies, peak, overloads: all }) => ({
      resource: id,
      scope: owner === undefined ? "shared" : `local to ${owner}`,
      projects,
      capacity,
      varies,
      peak,
      overloadedSlots: all.reduce((sum, { from, to }) => sum + to - from, 0),
      firstOverload: all[0] && (timeline?.dateOf(all[0].from) ?? all[0].from),
    })),
  };
}

export function describeCalendar(calendar: Calendar): string {
  const { start, workingDays, holidays, hours = OFFICE_HOURS } = calendar;
  const days = workingDays.map((day) => ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day - 1]).join(" ");
  const dates = `From ${start}, work is on ${days}, ${formatShifts(hours)}, with ${counted(holidays.length, "holiday")}.`;
  return `A slot is ${describeSlot(calendar)}. ${start === undefined ? "There are no dates." : dates}`;
}
