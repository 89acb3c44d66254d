// Seeded portfolios of any size, with activities like those of PSPLIB: 1 to 10 slots, and 1 to 10 units of a resource.

import { Random } from "../../base/random.ts";
import { unhinderedFinish } from "../time/early-dates.ts";
import type { Activity } from "./activity.ts";
import { LINK_ENDS } from "./link.ts";
import type { Portfolio } from "./portfolio.ts";
import type { Project } from "./project.ts";
import type { Resource } from "./resource.ts";

const [LONGEST, MOST_UNITS] = [10, 10];
const SHARED_BY_A_PROJECT = 4;
const DEMAND_SHARE = 0.5;
const LOCAL = "own";

export interface Recipe {
  readonly projects: number;
  readonly activities: number;
  readonly resources: number;
  /** The work on a shared resource, over its capacity in the slots that the projects would span if none had to wait. */
  readonly tightness: number;
  readonly seed: number;
}

export function generatePortfolio(recipe: Recipe): Portfolio {
  const random = new Random(recipe.seed);
  const idsOf = (letter: string, count: number) =>
    Array.from({ length: count }, (_, index) => letter + String(index + 1).padStart(String(count).length, "0"));
  const sharedIds = idsOf("r", recipe.resources);
  const projects = idsOf("p", recipe.projects).map((id, index) => {
    // In turn, so that every resource has users.
    const used = new Set([sharedIds[index % sharedIds.length] ?? [], random.shuffled(sharedIds)].flat());
    return projectOf(id, recipe.activities, [...used].slice(0, SHARED_BY_A_PROJECT).sort(), random);
  });
  const slots = projects.reduce((last, { due }) => Math.max(last, due), 1);
  const work = workOf(projects.flatMap(({ activities }) => activities));
  const resources = sharedIds.map((id) => resourceOf(id, (work.get(id) ?? 0) / slots / recipe.tightness));
  return { resources, projects, defaultDue: [] };
}

function projectOf(id: string, count: number, sharedIds: readonly string[], random: Random): Project {
  // Links reach this far back, so a larger project is both wider and longer.
  const reach = Math.ceil(3 * Math.sqrt(count));
  const activities = Array.from({ length: count }, (_, index): Activity => {
    const earlier = Array.from({ length: 1 + random.below(3) }, () => index - random.below(reach)).filter(
      (number) => number > 0,
    );
    const demands = [LOCAL, ...sharedIds]
      .filter(() => random.chance(DEMAND_SHARE))
      .map((resource) => ({ resource, units: 1 + random.below(MOST_UNITS) }));
    const links = [...new Set(earlier)]
      .sort((a, b) => a - b)
      .map((number) => ({ predecessor: String(number), ...LINK_ENDS.FS, lag: 0 }));
    return { id: String(index + 1), modes: [{ duration: 1 + random.below(LONGEST), demands }], links };
  });
  const length = unhinderedFinish({ activities, release: 0, resources: [] });
  const release = random.below(length / 2);
  const resources = [resourceOf(LOCAL, (1.5 * (workOf(activities).get(LOCAL) ?? 0)) / length)];
  return {
    id,
    release,
    due: release + length,
    weight: 1,
    delayCost: "linear",
    after: [],
    resources,
    groups: [],
    activities,
  };
}

function workOf(activities: readonly Activity[]): Map<string, number> {
  const work = new Map<string, number>();
  for (const { duration, demands } of activities.flatMap(({ modes }) => modes))
    for (const { resource, units } of demands) work.set(resource, (work.get(resource) ?? 0) + duration * units);
  return work;
}

/** Never below what one activity can need. */
function resourceOf(id: string, capacity: number): Resource {
  return { id, capacity: [Math.max(MOST_UNITS, Math.round(capacity))], scale: 1, price: 0, skills: [] };
}
