// The assignments that any of several resources can fill: "Anna or Ben", and the name of a skill.

import { cached } from "../../../../base/collections.ts";
import type { JoinedResources } from "../../identity/join-resources.ts";
import { spellingOf } from "../../identity/spelling.ts";
import type { Assignment, PlanResource } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import type { PooledResource } from "./pooled-resource.ts";

export interface Choice {
  /** Undefined if the task names the members. */
  readonly skill?: string;
  readonly units: number;
  readonly members: readonly PooledResource[];
}

/** Work that has begun keeps its people, unless they can no longer fill its places. */
export function withPeople(choices: Choice[], people: readonly string[] | undefined): Choice[] {
  if (people === undefined) return choices;
  const names = people.map(spellingOf);
  const kept = choices.map((each) => ({
    ...each,
    members: each.members.filter(({ id }) => names.includes(spellingOf(id))),
  }));
  const canFill = (some: readonly Choice[]) =>
    names.filter((name) => some.some(({ members }) => members.some(({ id }) => spellingOf(id) === name))).length >=
    some.reduce((places, { units }) => places + Math.max(1, Math.floor(units)), 0);
  return canFill(kept) && kept.every((each) => canFill([each])) ? kept : choices;
}

interface Skill {
  /** The first spelling, which all who have it then use. */
  readonly name: string;
  readonly holders: Set<PooledResource>;
}

export class Choices {
  private readonly skills = new Map<string, Skill>();
  private readonly named = new Map<PlanResource, Omit<Choice, "units"> | undefined>();

  constructor(private readonly joined: JoinedResources) {
    for (const resource of new Set([...joined.given, ...joined.of.values()])) {
      const written = resource.given?.skills ?? resource.descriptions.flatMap(({ skills = [] }) => skills);
      for (const { name, efficiency } of written) {
        const skill = cached(this.skills, spellingOf(name), () => ({ name, holders: new Set<PooledResource>() }));
        if (!skill.holders.has(resource)) resource.skills.push({ name: skill.name, efficiency });
        skill.holders.add(resource);
      }
    }
  }

  /** Undefined for an assignment of one resource. */
  of({ resource, alternatives, units }: Assignment): Choice | undefined {
    if (alternatives === undefined) {
      const skill = this.skillNamedBy(resource);
      return skill && { ...skill, units };
    }
    const membersOf = (each: PlanResource) => this.skillNamedBy(each)?.members ?? this.joined.of.get(each) ?? [];
    return { units, members: [...new Set([resource, ...alternatives].flatMap(membersOf))] };
  }

  /** Each member counts as used by the project, whoever is chosen. */
  addUser(project: PreparedProject, assignment: Assignment): void {
    const { resource: first, alternatives = [], units } = assignment;
    for (const member of this.of(assignment)?.members ?? []) {
      const written = member.descriptions.filter(
        (each) => each.skills || each === first || alternatives.includes(each),
      );
      member.isMember = true;
      member.addUser(
        project,
        written.map((resource) => ({ resource, units })),
      );
    }
  }

  /** A resource of the same name goes before a skill, if a resources file lists it, or the table that gives the skill. */
  private skillNamedBy(written: PlanResource): Omit<Choice, "units"> | undefined {
    return cached(this.named, written, () => {
      const spelling = spellingOf(written.name);
      const skill = this.skills.get(spelling) ?? this.skills.get(spelling.replace(/s$/, ""));
      const resource = this.joined.of.get(written);
      if (skill === undefined || written.local || resource?.isListed || resource?.skills.length) return undefined;
      const isHere = ({ descriptions }: PooledResource) => descriptions.some(({ at }) => at.file === written.at.file);
      const isOpen = (each: PooledResource) => each.isListed || !each.descriptions.some(({ local }) => local);
      const members = [...skill.holders].filter((each) => isOpen(each) || isHere(each));
      const isOwn = written.capacity !== undefined && members.some((each) => !each.isListed && isHere(each));
      return members.length === 0 || isOwn ? undefined : { skill: skill.name, members };
    });
  }
}
