// Teams whose people have working time in common.
import { Random } from "../../base/random.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import type { Mode } from "./activity.ts";
import { chooseTeam, staffed } from "./teams.ts";

const MOST_DRAWS = 200;

export function canWork(mode: Mode | undefined, clock: ProjectClock): mode is Mode {
  return mode !== undefined && clock.calendarOf(mode, {}).works;
}

/** Up to so many teams that share as few people as they can. The seed decides which. None if it finds none. */
export function sampleTeams(mode: Mode, count: number, clock: ProjectClock, seed: number): string[][] {
  const [random, uses] = [new Random(seed), new Map<string, number>()];
  const teams = new Map<string, string[]>();
  for (let draw = 0; draw < (teams.size > 0 ? 2 * count : MOST_DRAWS) && teams.size < count; draw++) {
    const people = chooseTeam(mode, ({ resource, slowerBy }) =>
      draw === 0 ? slowerBy + random.fraction() : (teams.size > 0 ? (uses.get(resource) ?? 0) : 0) + random.fraction(),
    );
    if (people === undefined) break;
    for (const person of people) uses.set(person, (uses.get(person) ?? 0) + 1);
    if (canWork(staffed(mode, people), clock)) teams.set(JSON.stringify(people), people);
  }
  return [...teams.values()];
}
