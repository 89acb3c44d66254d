import type { Demand, Mode } from "./activity.ts";
import type { Resource } from "./resource.ts";

export interface SkillNeed {
  readonly skill: string;
  readonly units: number;
}

/**
 * One mode for each way to meet the needs with able resources. The slowest of the chosen resources sets the pace:
 * the duration is `ceil(standard / efficiency)`.
 */
export function modesForSkills(
  standard: Mode,
  needs: readonly SkillNeed[],
  resources: readonly Pick<Resource, "id" | "skills">[],
): Mode[] {
  if (needs.length === 0) return [standard];
  let teams = [{ members: [] as Demand[], efficiency: Infinity }];
  for (const { skill, units } of needs) {
    const able = resources.flatMap(({ id, skills }) =>
      skills.filter(({ name }) => name === skill).map(({ efficiency }) => ({ id, efficiency })),
    );
    teams = teams.flatMap((team) =>
      able.map(({ id, efficiency }) => ({
        members: [...team.members, { resource: id, units }],
        efficiency: Math.min(team.efficiency, efficiency),
      })),
    );
  }
  return teams.map(({ members, efficiency }) => {
    const team = members.map(({ resource }) => resource).join(" + ");
    return {
      name: standard.name === undefined ? team : `${standard.name}: ${team}`,
      duration: paced(standard.duration, efficiency),
      demands: merged([...standard.demands, ...members]),
    };
  });
}

function paced(length: number, efficiency: number): number {
  // 21 / 0.7 is a hair above 30 in floating point.
  return Math.max(0, Math.ceil(length / efficiency - 1e-9));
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
