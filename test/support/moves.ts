import type { Schedule } from "../../model/schedule/schedule.ts";

/** A project of lifts on the crane, each after the one before. A negative number is a wait that needs nothing. */
export function site(id: string, durations: number[], terms: object = {}) {
  const activities = durations.map((duration, index) => ({
    id: String(index + 1),
    duration: Math.abs(duration),
    needs: duration > 0 ? { crane: 1 } : {},
    after: index > 0 ? [String(index)] : [],
  }));
  return { id, activities, ...terms };
}

export const withCrane = (crane: object, ...projects: object[]) => ({
  resources: [{ id: "crane", ...crane }],
  projects,
});

/** Such as `{ "a.1": "TC1 0-4" }`. */
export function unitsOf({ projects }: Schedule): Record<string, string> {
  return Object.fromEntries(
    projects.flatMap(({ id, activities }) =>
      activities.flatMap(({ id: activity, units }) =>
        units ? [[`${id}.${activity}`, units.map(({ unit, from, to }) => `${unit} ${from}-${to}`).join(", ")]] : [],
      ),
    ),
  );
}

/** Such as `["TC1 to b 4-6"]`. */
export function movesOf({ projects }: Schedule): string[] {
  return projects.flatMap(({ id, arrivals = [] }) =>
    arrivals.flatMap(({ unit, from, to, first }) => (first ? [] : `${unit} to ${id} ${from}-${to}`)),
  );
}
