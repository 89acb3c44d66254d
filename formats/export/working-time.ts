import type { Project } from "../../model/plan/project.ts";
import { commonShifts } from "../../model/time/calendar/work-clock.ts";
import { shiftsOn, type WorkingTime } from "../../model/time/calendar/working-time.ts";
import type { ScheduledProject } from "./outline.ts";

/** That of most of the project's work. */
export function usualWorkingTime({ project, timeline }: ScheduledProject): WorkingTime {
  return project.time?.usual === undefined ? timeline.time : commonWorkingTime(project, [project.time.usual]);
}

/** The hours in which all these calendars of the project work. There must be at least one. */
export function commonWorkingTime({ time }: Project, ids: readonly string[]): WorkingTime {
  const calendars = (time?.calendars ?? [])
    .filter(({ id }) => ids.includes(id))
    .map(({ week, exceptions }) => ({ week, exceptions: new Map(exceptions.map(({ day, hours }) => [day, hours])) }));
  const days = new Set(calendars.flatMap(({ exceptions }) => [...exceptions.keys()]));
  return {
    week: [0, 1, 2, 3, 4, 5, 6].map((day) => calendars.map(({ week }) => week[day] ?? []).reduce(commonShifts)),
    exceptions: new Map(
      [...days].map((day) => [day, calendars.map((each) => shiftsOn(each, day)).reduce(commonShifts)]),
    ),
  };
}
