// Native projects name the shared resources as freely as planners' files do.

import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { type DraftActivity, type DraftProject, type DraftResource, fail } from "../draft.ts";
import type { Decisions } from "../read-options.ts";
import { namesSameAs } from "./answers.ts";
import { ResourceNames } from "./resource-names.ts";

/** Gives the function that puts the ids of the shared resources in place of their other names. */
export function respellingBy(shared: ReadonlyMap<string, DraftResource>, decisions: Decisions) {
  const names = new ResourceNames([...shared.values()]);
  const sharedIdOf = (name: string) =>
    [name, ...namesSameAs(name, decisions)].map((each) => names.named(each)).find(Boolean)?.id;
  return <Project extends DraftProject>(project: Project): Project => {
    const own = [...project.resources, ...(project.fallbackResources ?? [])];
    const ids = new Map(own.map(({ id }) => [id, id]));
    const idOf = (name: string) => cached(ids, name, () => sharedIdOf(name) ?? name);
    const respell = (activity: DraftActivity): DraftActivity => {
      if (activity.modes.every(({ demands }) => demands.every(({ resource }) => idOf(resource) === resource)))
        return activity;
      const modes = activity.modes.map((mode) => ({
        ...mode,
        demands: mode.demands
          .map((demand) => ({ ...demand, resource: idOf(demand.resource) }))
          .sort((a, b) => (a.resource < b.resource ? -1 : 1)),
      }));
      for (const { at, demands } of modes) {
        const twice = demands.find(({ resource }, index) => resource === demands[index + 1]?.resource);
        if (twice) fail(at, `activity ${quote(activity.id)} needs ${quote(twice.resource)} under two names; keep one`);
      }
      return { ...activity, modes };
    };
    return { ...project, activities: project.activities.map(respell) };
  };
}
