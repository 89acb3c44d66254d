// An earlier schedule in the terms of the files as they are now.
import { itemAt } from "../../base/defined.ts";
import { counted, quote } from "../../base/text.ts";
import type { Activity } from "../../model/plan/activity.ts";
import { matchTasks } from "../../model/plan/plan-changes.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import { chooseTeam } from "../../model/plan/teams.ts";
import { asPlanAllows, type Room, roomBesideReports } from "../../model/progress/assumed-work.ts";
import { wayIn } from "../../model/progress/progress.ts";
import { inCalendar } from "../../model/schedule/in-calendar.ts";
import {
  hasBegun,
  isReported,
  type ProjectSchedule,
  type Schedule,
  type ScheduledActivity,
} from "../../model/schedule/schedule.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Slot } from "../../model/time/ticks.ts";
import { requireFixedStartsKept } from "./fixed-starts.ts";

export interface Replan {
  /** A schedule to replan from, and the current slot. */
  readonly earlier?: Schedule;
  readonly now?: Slot;
}

/** The current slot is at least that of the earlier schedule, and that of the files' latest data date. */
export function replanOf(portfolio: Portfolio, { earlier: given, now: asked = 0 }: Replan): Replan & { now: Slot } {
  const dated = given && inCalendar(given, portfolio.calendar);
  const now = Math.max(asked, dated?.now ?? 0, portfolio.reportedUntil ?? 0);
  if (dated === undefined) return { now };
  const room = roomBesideReports(portfolio, dated, now);
  const projects = dated.projects.map((schedule) => {
    const project = portfolio.projects.find(({ id }) => id === schedule.id);
    return project && schedule.accepted ? fitted(schedule, project, now, room) : schedule;
  });
  requireFixedStartsKept(portfolio, projects, now);
  return { earlier: { ...dated, projects }, now };
}

/** Tasks get their new ids, and those that the plan no longer has are left out. */
function fitted(schedule: ProjectSchedule, project: Project, now: Slot, room: Room): ProjectSchedule {
  const clock = clockOf(project);
  const activities = [...matchTasks(schedule.activities, project.activities)].flatMap(([activity, old]) => {
    const position = clock.positionAt(clock.timesOf(old));
    const entry = { ...old, id: activity.id, ...(old.times && { times: undefined, ...position }) };
    // They count in the ticks of a clock that the project no longer has.
    if (Boolean(old.times) !== Boolean(position.times)) entry.interruptions = undefined;
    const way = wayIn(activity, entry);
    if (way !== undefined) return { ...entry, ...way };
    return hasBegun(entry, now) ? inFirstMode(activity, entry) : [];
  });
  const entries = asPlanAllows(project, new Map(activities.map((entry) => [entry.id, entry])), now, room);
  return { ...schedule, activities: [...entries.values()] };
}

/** Work that has begun in a mode, or with people, that the plan no longer has. */
function inFirstMode({ modes }: Activity, entry: ScheduledActivity): ScheduledActivity {
  const mode = itemAt(modes, 0);
  return { ...entry, mode: 1, modeName: undefined, people: mode.pools && chooseTeam(mode) };
}

/** Says which work the new schedule takes as begun since the earlier one, although no file reports that. */
export function noteOnAssumedWork(
  { projects }: Portfolio,
  earlier: Schedule,
  { now = 0, projects: schedules }: Schedule,
): string | undefined {
  const counts = projects.flatMap(({ id, activities }) => {
    const open = new Set(
      activities
        .filter((each) => each.actualStart === undefined && !each.done && !each.levelOfEffort)
        .map((each) => each.id),
    );
    const { length } = (schedules.find((each) => each.id === id)?.activities ?? []).filter(
      (entry) => open.has(entry.id) && entry.start >= (earlier.now ?? 0) && hasBegun(entry, now) && !isReported(entry),
    );
    return length === 0 ? [] : `${counted(length, "task")} of ${quote(id)}`;
  });
  return counts.length === 0
    ? undefined
    : `work without reported progress is taken to have run as scheduled: ${counts.join(", ")}`;
}
