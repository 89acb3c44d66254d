// Whether a site that reads a file alone gets the plan that was read beside the others.

import { isDeepStrictEqual } from "node:util";
import { cached } from "../../base/collections.ts";
import { intersectionOf } from "../../formats/import/dated/calendars/combine.ts";
import type { Mode } from "../../model/plan/activity.ts";
import type { Lag } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import { dayOf, weekdayOf } from "../../model/time/calendar/dates.ts";
import { workingTimeIn } from "../../model/time/own-time.ts";

/**
 * All must be equal but two things. Alone, a plan gets its resources' days off under other ids, so calendars count by
 * their working time. And it rounds a demand up to the market's parts, where the joint reading took the nearest.
 */
export function isSamePlan(first: Project, second: Project): boolean {
  return isDeepStrictEqual(contentOf(first), contentOf(second));
}

function contentOf({ ownTime, ...project }: Project) {
  const known = new Map<string, string>();
  const timeOf = (ids: readonly string[], firstDay = -Infinity) =>
    cached(known, JSON.stringify([ids, firstDay]), () => {
      const calendars = ownTime?.calendars.filter(({ id }) => ids.includes(id)) ?? [];
      const { week, exceptions } = intersectionOf(calendars.map(workingTimeIn));
      const days = [...exceptions].filter(
        ([day, hours]) => day >= firstDay && !isDeepStrictEqual(hours, week[weekdayOf(day) - 1]),
      );
      return JSON.stringify([week, days.sort(([a], [b]) => a - b)]);
    });
  const lagOf = (lag: Lag) => ({ ...lag, calendar: lag.calendar === undefined ? undefined : timeOf([lag.calendar]) });
  const modeOf = (mode: Mode) => ({
    ...mode,
    calendars: timeOf(mode.calendars ?? [], dayOf(project.release)),
    demands: mode.demands.map((demand) => ({ ...demand, units: 0 })),
  });
  const activities = project.activities.map(({ modes, links, awaits, levelOfEffort: level, ...activity }) => ({
    ...activity,
    modes: modes.map(modeOf),
    links: links.map(lagOf),
    awaits: awaits?.map(lagOf),
    levelOfEffort: level && [level.starts.map(lagOf), level.finishes.map(lagOf)],
  }));
  return { ...project, activities, market: ownTime?.market };
}
