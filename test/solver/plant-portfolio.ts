// Seeded portfolios of 6 to 14 activities that mix maximum lags, moves, named units, pools, effort and interruptible work.

import { Random } from "../../base/random.ts";
import { askCpSat } from "../../bench/peers/cp-sat.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";
import { drawsOf, some } from "./draws.ts";

const SKILLS = ["emc", "weld"];

function plantOf(random: Random, id: string, sites: readonly string[]) {
  const { between, maybe } = drawsOf(random);
  const oneOrBySite = (most: number) =>
    maybe(0.3, () => Object.fromEntries(sites.map((site) => [site, between(0, most)]))) ?? between(1, most);
  const count = random.pick([1, 1, 2, 2, 3])!;
  const units = maybe(0.6, () =>
    some(count, (index) => ({ name: `${id}-${index}`, away: some(between(0, 1), () => periodOf(random)) })),
  );
  const [moveTime, moveCost] = [maybe(0.8, () => oneOrBySite(3)), maybe(0.6, () => oneOrBySite(8))];
  return { id, capacity: count, units, moveTime, moveCost, price: between(0, 2) };
}

function periodOf(random: Random) {
  const from = random.below(14);
  return { from, to: from + 1 + random.below(4) };
}

/** In an office of 7 or 8, many activities have more than 16 possible teams. */
function peopleOf(random: Random) {
  const { between, several } = drawsOf(random);
  const slowShare = random.chance(0.25) ? 0.3 : 0;
  return some(random.chance(0.4) ? between(7, 8) : between(2, 4), (index) => {
    const skills = [SKILLS[index % 2]!, ...several(between(0, 2), SKILLS)];
    return {
      id: `person${index}`,
      capacity: 1,
      price: between(0, 2),
      skills: Object.fromEntries(skills.map((skill) => [skill, random.chance(slowShare) ? 0.5 : 1])),
      exceptions: some(Number(random.chance(0.4)), () => ({ ...periodOf(random), capacity: 0 })),
    };
  });
}

/** Each person has one of the two skills in turn, so half of the people can always be had for each. */
function staffOf(random: Random, people: readonly string[]) {
  const { between, several } = drawsOf(random);
  const count = () => between(people.length > 4 ? 2 : 1, Math.min(3, Math.floor(people.length / 2)));
  const either = (most: number) => {
    const resources = several(between(2, people.length), people);
    return [{ resources, units: between(1, Math.min(most, resources.length - 1)) }];
  };
  const kinds: (() => { needs?: object; skills?: object; anyOf?: object })[] = [
    () => ({ needs: { [random.pick(people)!]: 1 } }),
    () => ({ skills: { [random.pick(SKILLS)!]: count() } }),
    () => ({ skills: Object.fromEntries(SKILLS.map((skill) => [skill, count()])) }),
    () => ({ anyOf: either(3) }),
    () => ({ skills: { [random.pick(SKILLS)!]: 1 }, anyOf: either(1) }),
  ];
  return random.pick(kinds)!();
}

export function plantPortfolio(random: Random) {
  const { between, maybe, smallSizes } = drawsOf(random);
  const sizes = smallSizes();
  const sites = sizes.map((_, number) => `p${number}`);
  const plant = ["crane", "pump"].slice(0, between(1, 2)).map((id) => plantOf(random, id, sites));
  const people = peopleOf(random);
  const [pinShare, weights] = [random.chance(0.3) ? 0.15 : 0, random.chance(0.5)];
  const mode = () => {
    const used = plant.filter(() => random.chance(0.4));
    const needs = Object.fromEntries(
      used.map(({ id, capacity }) => [id, random.chance(0.7) ? 1 : between(1, capacity)]),
    );
    const ids = people.map(({ id }) => id);
    const staff = maybe(used.length > 0 ? 0.5 : 1, () => staffOf(random, ids));
    return { ...staff, needs: { ...needs, ...staff?.needs } };
  };
  const link = (before: number) => {
    const lag = random.chance(0.3) ? between(1, 3) : 0;
    const type = random.pick(["FS", "FS", "FS", "FS", "SS", "FF"]);
    return { activity: `a${before}`, type, lag, maxLag: maybe(0.35, () => lag + between(0, 3)) };
  };
  const effort = () => ({ work: between(2, 8), ...(maybe(0.4, () => ({ modes: some(2, mode) })) ?? mode()) });
  const projects = sizes.map((size, number) => {
    const release = between(0, 4);
    const activities = some(size, (index) => ({
      id: `a${index}`,
      ...(maybe(0.2, effort) ?? { duration: between(1, 5), ...mode() }),
      interruptible: maybe(0.25, () => true),
      pinnedStart: maybe(pinShare, () => release + 3 * index + between(0, 6)),
      after: [...new Set(some(index === 0 ? 0 : between(0, 2), () => random.below(index)))].map(link),
    }));
    const [due, weight] = [release + between(size, 3 * size), weights ? between(1, 5) : 1];
    return { id: sites[number]!, release, due, weight, activities };
  });
  return { version: 1, resources: [...plant, ...people], projects };
}

/** `fewestTies` counts moves and pauses together, at the optimum. `plan` has each activity's slots and resources. */
type Optimum = { optimum?: number | "infeasible"; fewestTies?: number; plan?: object };

/** Without the few portfolios whose optimum CP-SAT does not prove. */
export async function plantCases(seeds: readonly number[]) {
  const jobs = seeds.map((seed) => {
    const random = new Random(seed);
    const objective: Objective = random.chance(0.25) ? "cost" : "delay";
    return { seed, objective, native: plantPortfolio(random) };
  });
  const answers = await askCpSat<Optimum>("plant.py", jobs);
  return answers.flatMap(({ optimum, ...rest }, index) =>
    optimum === undefined ? [] : { ...jobs[index]!, ...rest, optimum },
  );
}
