// Pins are hard, so the negotiation must find the room that the trial levelling has found for the work before them.
import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { mspdiOf, readPlans } from "../support/plans.ts";
import { solve } from "../support/solve.ts";

function planOf(random: Random, name: string): string {
  const tasks = Array.from({ length: 9 }, (_, index) => {
    const day = new Date(Date.UTC(2027, 2, 1 + 5 * index + random.below(12))).toISOString().slice(0, 10);
    return {
      Name: `${name}${index}`,
      days: 1 + random.below(3),
      PredecessorLink: [...new Set([random.below(index + 1), random.below(index + 1)])]
        .filter((uid) => uid > 0)
        .map((PredecessorUID) => ({ PredecessorUID, Type: 1 })),
      ...(random.chance(0.35) && { ConstraintType: 2, ConstraintDate: `${day}T08:00:00` }),
    };
  });
  const Assignment = tasks.flatMap((_, index) => (random.chance(0.7) ? { TaskUID: index + 1, ResourceUID: 1 } : []));
  return mspdiOf(tasks, { Resources: { Resource: { UID: 1, Name: "Crane" } }, Assignments: { Assignment } });
}

test.each(Array.from({ length: 40 }, (_, seed) => seed))(
  "fixed dates behind a shared crane get a schedule: seed %i",
  async (seed) => {
    const random = new Random(seed);
    const files = Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.xml`, planOf(random, name)]));
    const { projects } = await solve(readPlans(files).portfolio, { rounds: 30 });
    expect(projects.map(({ accepted }) => accepted)).toEqual([true, true, true]);
  },
);
