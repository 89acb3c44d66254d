// What schedule.json says of work that does not fill its slots, as the slots alone do not show it.

import { unlessEmpty } from "../../base/collections.ts";
import { bookingsOfWork, periodsOfDemand } from "../../model/capacity/bookings.ts";
import { type Placement, placeProjects, useOf } from "../../model/capacity/usage.ts";
import { actualTimesOf } from "../../model/plan/activity.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { dayText, minuteText, weekdayOf } from "../../model/time/calendar/dates.ts";
import { formatDayRuns } from "../../model/time/calendar/day-runs.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";

/** `use` is by shared resource. */
export function ownTimeFieldsOf({ resources }: Portfolio, project: Project, schedule: ProjectSchedule) {
  const clock = clockOf(project);
  // Without exact times or interruptions, the slots say all.
  if (!schedule.activities.some(({ times, interruptions }) => times ?? interruptions)) return undefined;
  const [placed] = placeProjects({ resources, projects: [project] }, { projects: [schedule] });
  if (placed === undefined) return undefined;
  const shared = new Set(resources.map(({ id }) => id));
  const sharing = placed.placements.filter(({ mode }) => mode?.demands.some(({ resource }) => shared.has(resource)));
  const bookings = [...bookingsOfWork(project, sharing)].filter(([id]) => shared.has(id));
  const { dataDate } = project;
  return {
    dataDate: dataDate === undefined ? undefined : minuteText(dataDate),
    days: usualDaysOf(clock),
    use: Object.fromEntries(bookings.map(([id, periods]) => [id, useOf(periods)])),
    activities: new Map(placed.placements.map((each) => [each.activity.id, fieldsOf(each, clock)])),
  };
}

/** The days on which most of its work is done. */
function usualDaysOf({ calendars, usualCalendar }: ProjectClock) {
  const calendar = calendars.find(({ id }) => id === usualCalendar);
  if (calendar === undefined) return undefined;
  const workingDays = calendar.week.flatMap((hours, index) => (hours.length > 0 ? index + 1 : []));
  const exceptions = (isWorked: boolean) =>
    calendar.exceptions
      .filter(({ day, hours }) => hours.length > 0 === isWorked && workingDays.includes(weekdayOf(day)) !== isWorked)
      .map(({ day }) => dayText(day));
  return { workingDays, holidays: exceptions(false), extraDays: exceptions(true) };
}

/**
 * A pause is one or more whole market slots without work. `worksOn` says when it has its resources, and `needsOn` when
 * it has those that it needs for a part only.
 */
function fieldsOf({ activity, mode, scheduled }: Placement, clock: ProjectClock) {
  if (actualTimesOf(activity) !== undefined) return { finished: true };
  if (mode === undefined) return {};
  const times = clock.timesOf(scheduled);
  const periods = periodsOfDemand(activity, mode, {}, times, clock);
  const pauses = periods.flatMap(({ to }, index) => {
    const next = periods[index + 1];
    const pause = next && { from: clock.slotAfter(to), to: clock.slotOf(next.from) };
    return pause && pause.to > pause.from ? pause : [];
  });
  if (scheduled.times === undefined) return { pauses: unlessEmpty(pauses) };
  const parts = mode.demands
    .filter(({ during }) => during !== undefined)
    .map((demand) => [demand.resource, formatDayRuns(periodsOfDemand(activity, mode, demand, times, clock))]);
  return {
    pauses: unlessEmpty(pauses),
    worksOn: mode.demands.length > parts.length ? formatDayRuns(periods) : undefined,
    needsOn: parts.length > 0 ? Object.fromEntries(parts) : undefined,
  };
}
