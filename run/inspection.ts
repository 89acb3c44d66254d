// What was understood of a portfolio, for `inspect` and for the planner's page.

import { counted } from "../base/text.ts";
import { describeSlot } from "../formats/import/dated/slot-converter.ts";
import { formatShifts } from "../formats/text/shift-text.ts";
import { type Link, typeOfLink } from "../model/plan/link.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import { overviewOf } from "../model/schedule/overview.ts";
import { type Calendar, OFFICE_HOURS } from "../model/time/calendar/calendar.ts";
import { dayText } from "../model/time/calendar/dates.ts";
import { clockOf, firstSlotOf } from "../model/time/clock/clock-of.ts";
import { type Dating, datingsOf, daysOfProject } from "../model/time/slots/dating.ts";
import { Timeline } from "../model/time/slots/timeline.ts";

/** The dates are those with unlimited resources. */
export function rowsOf(portfolio: Portfolio) {
  const overview = overviewOf(portfolio);
  const timeline = Timeline.of(portfolio.calendar);
  const projects = overview.projects.map(({ project, schedule, placements, finish }) => {
    const { id, name, activities, groups, due } = project;
    const [clock, datings] = [clockOf(project), timeline && datingsOf(timeline, project, schedule.activities)];
    const describeLink = (link: Link) => {
      const [type, lag] = [typeOfLink(link), clock.slotsOfLag(link)];
      return `${link.predecessor}${type === "FS" && !lag ? "" : ` ${type}`}${lag > 0 ? "+" : ""}${lag || ""}`;
    };
    const links = activities.reduce((sum, { links }) => sum + links.length, 0);
    return {
      row: {
        project: id,
        name,
        activities: activities.length,
        groups: groups.length,
        links,
        release: firstSlotOf(project),
        finish,
        due,
        ...textOf(timeline && daysOfProject(timeline, project, schedule.activities)),
      },
      activities: placements.map(({ activity, mode, scheduled: { start, finish } }) => ({
        project: id,
        activity: activity.id,
        name: activity.name,
        start,
        finish,
        ...textOf(datings?.get(activity.id)),
        after: activity.links
          .filter(({ implied }) => !implied)
          .map(describeLink)
          .join(", "),
        needs: mode?.demands.map(({ resource }) => resource).join(", "),
      })),
    };
  });
  return {
    projects: projects.map(({ row }) => row),
    activities: projects.flatMap(({ activities }) => activities),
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

function textOf(days: Pick<Dating, "firstDay" | "lastDay"> | undefined) {
  return { firstDay: days && dayText(days.firstDay), lastDay: days && dayText(days.lastDay) };
}

export function describeCalendar(calendar: Calendar): string {
  const { start, workingDays, holidays, hours = OFFICE_HOURS } = calendar;
  const days = workingDays.map((day) => ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day - 1]).join(" ");
  const dates = `From ${start}, work is on ${days}, ${formatShifts(hours)}, with ${counted(holidays.length, "holiday")}.`;
  return `A slot is ${describeSlot(calendar)}. ${start === undefined ? "There are no dates." : dates}`;
}
