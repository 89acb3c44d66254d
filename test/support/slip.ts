// Judges floats and causes by the checker and by enumeration, with nothing of the solver.

import { type Profile, periodsOf, subtract } from "../../model/capacity/profile.ts";
import { bookingsOf, placeProjects, useOf } from "../../model/capacity/usage.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Link } from "../../model/plan/link.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Schedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { DAY_MINUTES, dayOf } from "../../model/time/calendar/dates.ts";
import { ProjectTiming } from "../../model/time/project-timing.ts";
import { resumeOf } from "../../model/time/ticks.ts";

export const unitsAt = (profile: Profile, slot: number) =>
  periodsOf(profile).find(({ from, to }) => from <= slot && slot < to)!.value;

export function withEntries(schedule: Schedule, project: string, entries: readonly ScheduledActivity[]): Schedule {
  const projects = schedule.projects.map((each) => {
    if (each.id !== project) return each;
    const activities = each.activities.map((old) => entries.find(({ id }) => id === old.id) ?? old);
    return { ...each, activities, finish: Math.max(...activities.map(({ finish }) => finish)) };
  });
  return { ...schedule, projects };
}

/** What the other projects leave of each resource that the project can use. */
export function roomFor(portfolio: Portfolio, schedule: Schedule, project: Project): Map<string, Profile> {
  const others = placeProjects(portfolio, schedule).filter((each) => each.project !== project);
  const bookings = bookingsOf(portfolio, others);
  return new Map(
    [...portfolio.resources, ...project.resources].map((resource) => [
      resource.id,
      subtract(resource.capacity, useOf(bookings.get(resource) ?? [])),
    ]),
  );
}

/** One slot sooner, or one working minute. */
export function justBefore(project: Project, entry: ScheduledActivity, byLastDay = false): ScheduledActivity {
  const timing = ProjectTiming.of(project);
  const activity = project.activities.find(({ id }) => id === entry.id)!;
  const mode = activity.modes[(entry.mode ?? 1) - 1]!;
  const [calendar, times] = [timing.clock.calendarOf(mode, activity), timing.clock.timesOf(entry)];
  const step = byLastDay && entry.times ? calendar.between(dayOf(times.finish - 1) * DAY_MINUTES, times.finish) : 1;
  const start = calendar.add(resumeOf(times), -Math.max(1, step));
  return { ...entry, ...timing.clock.positionAt(timing.timesFrom(activity, mode, start)) };
}

const startAllowedBy = ({ fromEnd, toEnd, lag }: Link, before: ScheduledActivity, duration: number) =>
  before[fromEnd] + lag - (toEnd === "finish" ? duration : 0);

/** The activity starts so many slots later, and its successors as much later as their links demand. */
export function pushedByLinks(project: Project, entries: readonly ScheduledActivity[], id: string, by: number) {
  const pushed = new Map<string, ScheduledActivity>();
  for (const [index, entry] of entries.entries()) {
    const duration = entry.finish - entry.start;
    const { links } = project.activities[index]!;
    const allowed = links.map((link) => startAllowedBy(link, pushed.get(link.predecessor)!, duration));
    const start = Math.max(entry.start + (entry.id === id ? by : 0), ...allowed);
    pushed.set(entry.id, { ...entry, start, finish: start + duration });
  }
  return [...pushed.values()];
}

/**
 * A feasible schedule in which the activity starts so many slots later, its project's other work no sooner, and all of
 * it ends in time. It tries every start of every activity. The project counts in slots, and lists predecessors first.
 */
export function slipped(portfolio: Portfolio, schedule: Schedule, project: Project, id: string, by: number) {
  const { activities: entries, finish } = schedule.projects.find((each) => each.id === project.id)!;
  const room = new Map(
    [...roomFor(portfolio, schedule, project)].map(([resource, profile]) => [
      resource,
      Array.from({ length: finish! }, (_, slot) => unitsAt(profile, slot)),
    ]),
  );
  const pushed = pushedByLinks(project, entries, id, by);
  if (pushed.some((entry) => entry.finish > finish!)) return undefined;
  const placed = new Map<string, ScheduledActivity>();
  const placeFrom = (index: number): Schedule | undefined => {
    const [activity, entry] = [project.activities[index], pushed[index]];
    if (activity === undefined || entry === undefined) {
      const result = withEntries(schedule, project.id, [...placed.values()]);
      return checkSchedule(portfolio, result).length === 0 ? result : undefined;
    }
    const { duration, demands } = activity.modes[(entry.mode ?? 1) - 1]!;
    const allowed = activity.links.map((link) => startAllowedBy(link, placed.get(link.predecessor)!, duration));
    const last = entry.id === id ? entry.start : finish! - duration;
    for (let start = Math.max(entry.start, ...allowed); start <= last; start++) {
      const book = (times: number) =>
        demands.flatMap(({ resource, units }) =>
          Array.from({ length: duration }, (_, step) => (room.get(resource)![start + step]! -= times * units)),
        );
      placed.set(entry.id, { ...entry, start, finish: start + duration });
      const found = book(1).every((left) => left >= 0) ? placeFrom(index + 1) : undefined;
      book(-1);
      if (found !== undefined) return found;
    }
    return undefined;
  };
  return placeFrom(0);
}
