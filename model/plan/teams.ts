// The people who fill the places of a mode's pools. They stay for the whole activity, and the slowest sets its pace.
import { cached } from "../../base/collections.ts";
import { itemAt } from "../../base/defined.ts";
import type { Demand, Member, Mode, Pool } from "./activity.ts";

/** A pool for each of its places. */
export function placesOf({ pools = [] }: Pick<Mode, "pools">): Pool[] {
  const places: Pool[] = [];
  for (const pool of pools) for (let place = 0; place < pool.count; place++) places.push(pool);
  return places;
}

export const membersOf = ({ pools = [] }: Mode): Member[] => pools.flatMap(({ members }) => members);

export const hasPools = ({ modes }: { readonly modes: readonly Mode[] }) => modes.some(({ pools }) => pools);

/** The mode's duration at the pace of the slowest of these people. */
export const durationWith = (mode: Mode, members = membersOf(mode)) =>
  mode.duration + Math.max(0, ...members.map(({ slowerBy }) => slowerBy));

/** The mode with a change to each member of its pools. */
export function withMembers<Work extends Mode>(mode: Work, change: (member: Member) => Partial<Member>): Work {
  const pools = mode.pools?.map((pool) => ({
    ...pool,
    members: pool.members.map((each) => ({ ...each, ...change(each) })),
  }));
  return pools ? { ...mode, pools } : mode;
}

/** The mode as these people do it, one for each place. Undefined if one of them cannot fill theirs. */
export function staffed(mode: Mode, people: readonly string[], index = 0): Mode | undefined {
  const places = placesOf(mode);
  const members = places.flatMap(
    ({ members }, place) => members.find(({ resource }) => resource === people[place]) ?? [],
  );
  if (members.length !== places.length || people.length !== places.length) return undefined;
  const names = places.flatMap((pool, place) =>
    places[place - 1] === pool && people[place - 1] === people[place] ? [] : itemAt(people, place),
  );
  const duration = durationWith(mode, members);
  const calendars = duration > 0 ? members.flatMap(({ calendar }) => calendar ?? []) : [];
  return {
    ...mode,
    name: (mode.name === undefined ? "" : `${mode.name}: `) + names.join(" + "),
    duration,
    calendars: calendars.length === 0 ? mode.calendars : [...new Set([...(mode.calendars ?? []), ...calendars])],
    demands: merged([...mode.demands, ...members.map(({ resource, units }) => ({ resource, units }))]),
    team: { people, mode: index },
  };
}

/** The people that a team's name lists, as a schedule has it for work whose few teams were modes. */
export function peopleNamed(mode: Mode, name: string): string[] | undefined {
  const prefix = mode.name === undefined ? "" : `${mode.name}: `;
  const [{ pools = [] }, names] = [mode, name.slice(prefix.length).split(" + ")];
  const people =
    names.length === pools.length ? pools.flatMap(({ count }, pool) => Array(count).fill(names[pool])) : names;
  return name.startsWith(prefix) && staffed(mode, people) ? people : undefined;
}

/**
 * Fills each place with the member of the lowest rank that has room, and moves people between places where only that
 * fills them all. Undefined if there is no such team.
 */
export function chooseTeam(
  mode: Mode,
  rankOf: (member: Member, pool: Pool) => number = () => 0,
  roomOf: (member: Member) => number = ({ capacity }) => capacity,
): string[] | undefined {
  const places = placesOf(mode);
  const ranked = new Map<Pool, Member[]>();
  const used = new Map(mode.demands.map(({ resource, units }) => [resource, units]));
  const chosen = new Map<number, Member>();
  const take = ({ resource, units }: Member, times: number) =>
    used.set(resource, (used.get(resource) ?? 0) + times * units);
  const lackOf = (member: Member) => (used.get(member.resource) ?? 0) + member.units - roomOf(member) - 1e-9;
  const fill = (place: number, tried: Set<string>): boolean => {
    const pool = itemAt(places, place);
    const members = cached(ranked, pool, () =>
      pool.members
        .map((member) => ({ member, rank: rankOf(member, pool) }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ member }) => member),
    );
    const makesRoom = (member: Member) => {
      if (tried.has(member.resource)) return false;
      tried.add(member.resource);
      return [...chosen].some(
        ([other, held]) =>
          held.resource === member.resource &&
          places[other] !== pool &&
          held.units >= lackOf(member) &&
          fill(other, tried),
      );
    };
    const member = members.find((each) => !tried.has(each.resource) && lackOf(each) <= 0) ?? members.find(makesRoom);
    if (member === undefined) return false;
    const before = chosen.get(place);
    if (before !== undefined) take(before, -1);
    take(member, 1);
    chosen.set(place, member);
    return true;
  };
  if (!places.every((_, place) => fill(place, new Set()))) return undefined;
  // In the order of the members, so that one team has one form.
  let first = 0;
  return (mode.pools ?? []).flatMap(({ count, members }) => {
    const own = Array.from({ length: count }, () => chosen.get(first++));
    return members.flatMap((member) => own.flatMap((each) => (each === member ? member.resource : [])));
  });
}

function merged(demands: readonly Demand[]): Demand[] {
  const totals = new Map<string, Demand>();
  for (const demand of demands) {
    const { resource, units } = demand;
    const earlier = totals.get(resource);
    totals.set(resource, earlier === undefined ? demand : { resource, units: earlier.units + units });
  }
  return [...totals.values()];
}
