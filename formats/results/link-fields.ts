// What schedule.json says of an activity's links, in the words of a plan in YAML.
import type { Activity } from "../../model/plan/activity.ts";
import { keyOf } from "../../model/plan/hand-over-time.ts";
import type { Project } from "../../model/plan/project.ts";

/** Gives the `after` of an activity. A hand-over names its activity only if the giver is among `projects`. */
export function linkFieldsIn(projects: readonly Project[]) {
  const givers = new Map<string, string>();
  for (const { id: project, activities } of projects)
    for (const { id: activity, gives } of activities)
      for (const { id } of gives ?? []) givers.set(keyOf({ project, id }), activity);

  return ({ links, awaits = [] }: Activity) => {
    const own = links
      .filter(({ implied }) => !implied)
      .map(({ predecessor: activity, type, lag, overridden }) =>
        type === "FS" && lag === 0 && !overridden ? activity : { activity, type, lag, overridden },
      );
    const handOvers = awaits.map((awaited) => {
      const { project, id, type, lag } = awaited;
      const activity = givers.get(keyOf(awaited));
      return { project, activity, handOver: activity === undefined ? id : undefined, type, lag };
    });
    return own.length + handOvers.length === 0 ? undefined : [...own, ...handOvers];
  };
}
