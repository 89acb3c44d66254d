// Native projects name the shared resources as freely as planners' files do.

import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import {
  type DraftActivity,
  type DraftMode,
  type DraftProject,
  type DraftResource,
  fail,
  type SkillNeed,
} from "../draft.ts";
import type { Decisions } from "../read-options.ts";
import { namesSameAs } from "./answers.ts";
import { ResourceNames } from "./resource-names.ts";
import { spellingOf } from "./spelling.ts";

/** Gives the function that puts the ids of the shared resources, and their skills, in place of other names. */
export function respellingBy(shared: ReadonlyMap<string, DraftResource>, decisions: Decisions) {
  const names = new ResourceNames([...shared.values()]);
  const sharedIdOf = (name: string) =>
    [name, ...namesSameAs(name, decisions)].map((each) => names.named(each)).find(Boolean)?.id;
  const skills = new Map<string, string>();
  const wholes = new Map<string, string>();
  for (const resource of shared.values()) {
    for (const { name } of resource.skills ?? []) cached(skills, spellingOf(name), () => name);
    for (const name of resource.unitOf ?? []) wholes.set(spellingOf(name), name);
  }
  const written = new Set([...shared.values()].flatMap(({ skills = [] }) => skills.map(({ name }) => name)));
  return <Project extends DraftProject>(project: Project): Project => {
    const own = [...project.resources, ...(project.fallbackResources ?? [])];
    const ids = new Map(own.map(({ id }) => [id, id]));
    const idOf = (name: string) => cached(ids, name, () => sharedIdOf(name) ?? name);
    const wholeOf = (name: string) =>
      wholes.size === 0 || own.some(({ id }) => id === name) ? undefined : wholes.get(spellingOf(name));
    const unitsOf = (name: string) =>
      [...shared.values()].filter(({ unitOf }) => unitOf?.includes(wholeOf(name) ?? ""));
    const isSkill = (skill: string) =>
      written.has(skill) || own.some(({ skills }) => skills?.some(({ name }) => name === skill));
    const respellNeed = (need: SkillNeed): SkillNeed => {
      const among = need.among?.flatMap((name) => (wholeOf(name) ? unitsOf(name).map(({ id }) => id) : idOf(name)));
      if (among) return { ...need, among: [...new Set(among)] };
      return isSkill(need.skill) ? need : { ...need, skill: skills.get(spellingOf(need.skill)) ?? need.skill };
    };
    const isAsWritten = ({ demands, skills }: DraftMode) =>
      !skills?.length && demands.every(({ resource }) => idOf(resource) === resource && !wholeOf(resource));
    const respell = (activity: DraftActivity): DraftActivity => {
      if (activity.modes.every(isAsWritten)) return activity;
      const modes = activity.modes.map((mode) => {
        const anyUnits = mode.demands.flatMap(({ resource, units }) => {
          const skill = wholeOf(resource);
          return skill === undefined ? [] : { skill, units };
        });
        const demands = mode.demands
          .filter(({ resource }) => !wholeOf(resource))
          .map((demand) => ({ ...demand, resource: idOf(demand.resource) }));
        if (demands.some(({ resource }, index) => resource !== mode.demands[index]?.resource))
          demands.sort((a, b) => (a.resource < b.resource ? -1 : 1));
        return { ...mode, demands, skills: [...(mode.skills ?? []).map(respellNeed), ...anyUnits] };
      });
      for (const { at, demands } of modes) {
        const twice = demands.find(({ resource }, index) => resource === demands[index + 1]?.resource);
        if (twice) fail(at, `activity ${quote(activity.id)} needs ${quote(twice.resource)} under two names; keep one`);
      }
      return { ...activity, modes };
    };
    return { ...project, activities: project.activities.map(respell) };
  };
}
