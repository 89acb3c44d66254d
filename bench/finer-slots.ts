import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Resource } from "../model/plan/resource.ts";

/** Each slot becomes `perDay` slots. Every other duration loses `trimmed` slots, so that the durations have no common step. */
export function inFinerSlots({ resources, projects }: Portfolio, perDay: number, trimmed: number): Portfolio {
  const finer = (slot: number | undefined) => (slot === undefined ? undefined : slot * perDay);
  const finerResource = (resource: Resource) => ({
    ...resource,
    capacity: resource.capacity.map((number, index, { length }) =>
      index % 2 === 0 && index + 1 < length ? number * perDay : number,
    ),
  });
  return {
    resources: resources.map(finerResource),
    projects: projects.map((project) => ({
      ...project,
      release: project.release * perDay,
      due: project.due * perDay,
      deadline: finer(project.deadline),
      resources: project.resources.map(finerResource),
      activities: project.activities.map((activity, index) => ({
        ...activity,
        earliestStart: finer(activity.earliestStart),
        pinnedStart: finer(activity.pinnedStart),
        links: activity.links.map((link) => ({ ...link, lag: link.lag * perDay })),
        modes: activity.modes.map((mode) => ({
          ...mode,
          duration: Math.max(0, mode.duration * perDay - trimmed * (index % 2)),
        })),
      })),
    })),
  };
}
