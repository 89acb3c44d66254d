import type { Project } from "../../model/plan/project.ts";
import type { WorkingTime } from "../../model/time/calendar/working-time.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { workingTimeIn } from "../../model/time/own-time.ts";
import { intersectionOf } from "../import/dated/calendars/combine.ts";
import type { ScheduledProject } from "./outline.ts";

/** That of most of the project's work. */
export function usualWorkingTime({ project, timeline }: ScheduledProject): WorkingTime {
  const { usualCalendar } = clockOf(project);
  return usualCalendar === undefined ? timeline.time : commonWorkingTime(project, [usualCalendar]);
}

/** The hours in which all these calendars of the project work. */
export function commonWorkingTime(project: Project, ids: readonly string[]): WorkingTime {
  return intersectionOf(
    clockOf(project).calendars.flatMap((each) => (ids.includes(each.id) ? workingTimeIn(each) : [])),
  );
}
