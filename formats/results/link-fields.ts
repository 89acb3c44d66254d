// What schedule.json says of an activity's links, in the words of a plan in YAML.

import { unlessEmpty } from "../../base/collections.ts";
import type { Activity } from "../../model/plan/activity.ts";
import { keyOf } from "../../model/plan/hand-over-time.ts";
import { typeOfLink } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { OwnDates } from "../../model/schedule/own-dates.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";

/** Gives the `after` of an activity. A hand-over names its activity only if the giver is among `projects`. */
export function linkFieldsIn(projects: readonly Project[]) {
  const givers = new Map<string, string>();
  for (const { id: project, activities } of projects)
    for (const { id: activity, gives } of activities)
      for (const { id } of gives ?? []) givers.set(keyOf({ project, id }), activity);

  return ({ links, awaits = [] }: Activity, clock: ProjectClock, dates: OwnDates) => {
    const own = links
      .filter(({ implied }) => !implied)
      .map((link) => {
        const [{ predecessor: activity, overridden }, type, lag] = [link, typeOfLink(link), clock.slotsOfLag(link)];
        const maxLag = link.maxLag === undefined ? undefined : clock.slotsOfLag({ ...link, lag: link.maxLag });
        const lagDays = dates.daysOfLag(link);
        const maxLagDays = link.maxLag === undefined ? undefined : dates.daysOfLag({ ...link, lag: link.maxLag });
        const isPlain = type === "FS" && link.lag === 0 && maxLag === undefined && !overridden;
        return isPlain ? activity : { activity, type, lag, lagDays, maxLag, maxLagDays, overridden };
      });
    const handOvers = awaits.map((link) => {
      const activity = givers.get(keyOf(link));
      const handOver = activity === undefined ? link.id : undefined;
      const [lag, lagDays] = [clock.slotsOfLag(link), dates.daysOfLag(link)];
      return { project: link.project, activity, handOver, type: typeOfLink(link), lag, lagDays };
    });
    return unlessEmpty([...own, ...handOvers]);
  };
}
