// An earlier schedule in the terms of the files as they are now.
import { itemAt } from "../../base/defined.ts";
import type { Activity } from "../../model/plan/activity.ts";
import { matchTasks } from "../../model/plan/plan-changes.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import { chooseTeam } from "../../model/plan/teams.ts";
import { asPlanAllows } from "../../model/progress/assumed-work.ts";
import { wayIn } from "../../model/progress/progress.ts";
import { inCalendar } from "../../model/schedule/in-calendar.ts";
import {
  hasBegun,
  type ProjectSchedule,
  type Schedule,
  type ScheduledActivity,
} from "../../model/schedule/schedule.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Slot } from "../../model/time/ticks.ts";

export interface Replan {
  /** A schedule to replan from, and the current slot. */
  readonly earlier?: Schedule;
  readonly now?: Slot;
}

/** The current slot is at least that of the earlier schedule, and that of the files' latest data date. */
export function replanOf(portfolio: Portfolio, { earlier: given, now: asked = 0 }: Replan): Replan & { now: Slot } {
  const dated = given && inCalendar(given, portfolio.calendar);
  const now = Math.max(asked, dated?.now ?? 0, portfolio.reportedUntil ?? 0);
  const projects = dated?.projects.map((schedule) => {
    const project = portfolio.projects.find(({ id }) => id === schedule.id);
    return project && schedule.accepted ? fitted(schedule, project, now) : schedule;
  });
  return { earlier: projects && { ...dated, projects }, now };
}

/** Tasks get their new ids, and those that the plan no longer has are left out. */
function fitted(schedule: ProjectSchedule, project: Project, now: Slot): ProjectSchedule {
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
  const entries = asPlanAllows(project, new Map(activities.map((entry) => [entry.id, entry])), now);
  return { ...schedule, activities: [...entries.values()] };
}

/** Work that has begun in a mode, or with people, that the plan no longer has. */
function inFirstMode({ modes }: Activity, entry: ScheduledActivity): ScheduledActivity {
  const mode = itemAt(modes, 0);
  return { ...entry, mode: 1, modeName: undefined, people: mode.pools && chooseTeam(mode) };
}
