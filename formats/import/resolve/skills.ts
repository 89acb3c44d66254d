// Needs for skills become pools of able resources. Where these allow few teams, each team becomes a mode.

import { quote } from "../../../base/text.ts";
import { peakOf, profileOf } from "../../../model/capacity/profile.ts";
import { MAX_UNITS } from "../../../model/limits.ts";
import type { Mode, Pool } from "../../../model/plan/activity.ts";
import { chooseTeam, placesOf, staffed } from "../../../model/plan/teams.ts";
import { canWork } from "../../../model/plan/working-teams.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import { type DraftMode, type DraftProject, type DraftResource, fail } from "../draft.ts";

/** The search tries up to so many teams as modes. With more, it chooses the people when it places the activity. */
const MOST_TEAMS = 16;
/** A larger amount, or a fraction, comes from one resource if one is large enough. */
const MOST_SHARED_UNITS = 20;
const MOST_PLACES = 1000;

export const peakCapacityOf = ({ capacity, exceptions }: Pick<DraftResource, "capacity" | "exceptions">) =>
  exceptions === undefined ? capacity : peakOf(profileOf(capacity, exceptions));

/** `resources` are those that the project may use. A level of effort takes its first able people. */
export function modesForSkills(
  { skills = [], ...draft }: DraftMode,
  resources: readonly DraftResource[],
  subject: string,
  isLevelOfEffort: boolean,
): DraftMode[] {
  const { at } = draft;
  const needs = skills.filter(({ units }) => units > 0);
  if (needs.length === 0) return [draft];
  const paced = needs.map(({ skill, units, among, only, partTime }) => {
    const able = resources.flatMap((resource) => {
      const share = partTime && Number.isInteger(units) ? Math.min(1, peakCapacityOf(resource)) || 1 : 1;
      const ability = among
        ? Number(among.includes(resource.id))
        : resource.skills?.find(({ name }) => name === skill)?.efficiency;
      if (!ability || only?.includes(resource.id) === false) return [];
      const efficiency = partTime === "slower" ? ability * share : ability;
      // 21 / 0.7 is a hair above 30 in floating point.
      return { resource, share, duration: Math.max(0, Math.ceil(draft.duration / efficiency - 1e-9)) };
    });
    if (able.length === 0)
      fail(at, `${subject} needs the skill ${quote(skill)}, which no resource has that it may use`);
    return { skill, units, able };
  });
  const duration = Math.max(...paced.map(({ able }) => Math.min(...able.map((each) => each.duration))));
  const pools = paced.flatMap(({ skill, units, able }) => {
    const poolOf = (count: number, each: number): Pool => ({
      skill,
      count,
      members: able.map(({ resource, share, duration: own }) => ({
        resource: resource.id,
        units: each * share,
        // A milestone books nothing.
        capacity: duration > 0 ? peakCapacityOf(resource) : MAX_UNITS,
        slowerBy: Math.max(0, own - duration),
      })),
    });
    const fitsOne = units < 1 || able.some(({ resource }) => peakCapacityOf(resource) >= units);
    if (fitsOne && !(Number.isInteger(units) && units <= MOST_SHARED_UNITS)) return poolOf(1, units);
    const count = Math.min(MOST_PLACES, Math.floor(units));
    return count === units ? poolOf(count, 1) : [poolOf(count, 1), poolOf(1, units - count)];
  });
  const mode = { ...draft, duration, pools };
  const first = chooseTeam(mode);
  const asMode = (people: string[]): DraftMode => ({ ...mode, ...staffed(mode, people), pools: undefined });
  if (first !== undefined) return (isLevelOfEffort ? [first] : fewTeamsOf(mode))?.map(asMode) ?? [mode];
  const wanted = needs.map(({ skill, units }) => `${units} of ${quote(skill)}`).join(" and ");
  return [
    { ...asMode(firstMembersOf(mode)), lack: `needs ${wanted} at once, and the able resources never have so many` },
  ];
}

/** People whose weeks have no hour in common are no team, if the activity has another. */
export function withoutIdleTeams<Project extends DraftProject>(project: Project): Project {
  const clock = clockOf(project);
  const activities = project.activities.map((activity) => {
    const modes = activity.modes.filter((mode) => mode.team === undefined || canWork(mode, clock));
    return modes.length === 0 || modes.length === activity.modes.length ? activity : { ...activity, modes };
  });
  return { ...project, activities };
}

const firstMembersOf = (mode: Mode) => placesOf(mode).flatMap(({ members }) => members[0]?.resource ?? []);

/** Undefined if there are more than `MOST_TEAMS`. Those in which each pool comes from one resource are first. */
function fewTeamsOf({ pools = [], demands }: Mode): string[][] | undefined {
  const teams: { people: string[]; isMixed: boolean }[] = [];
  const used = new Map(demands.map(({ resource, units }) => [resource, units]));
  let steps = 100 * MOST_TEAMS;
  /** Gives the pool's members from `first` on the places that are `left`. */
  const fill = (index: number, first: number, left: number, people: string[], isMixed: boolean): void => {
    const pool = pools[index];
    if (pool === undefined) teams.push({ people, isMixed });
    else if (left === 0) fill(index + 1, 0, pools[index + 1]?.count ?? 0, people, isMixed);
    const member = pool?.members[first];
    if (pool === undefined || member === undefined || left === 0 || teams.length > MOST_TEAMS || steps-- < 0) return;
    const { resource, units, capacity } = member;
    const before = used.get(resource) ?? 0;
    for (let count = Math.min(left, Math.floor((capacity - before) / units + 1e-9)); count > 0; count--) {
      used.set(resource, before + count * units);
      fill(index, first + 1, left - count, [...people, ...Array(count).fill(resource)], isMixed || count < pool.count);
    }
    used.set(resource, before);
    fill(index, first + 1, left, people, isMixed);
  };
  fill(0, 0, pools[0]?.count ?? 0, [], false);
  if (teams.length > MOST_TEAMS || steps < 0) return undefined;
  return teams.sort((a, b) => Number(a.isMixed) - Number(b.isMixed)).map(({ people }) => people);
}
