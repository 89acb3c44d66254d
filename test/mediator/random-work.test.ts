// Pools, maximum lags and interruptible work, mixed at random, through a first plan and its repairs.
import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { portfolioOf } from "../support/files.ts";
import { randomWork } from "../support/random-work.ts";
import { play, scenarioWith } from "../support/scenario.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 12);
const FIRST = Number(process.env.ENTENTE_TEST_FIRST_SEED ?? 0);

// Each revision is judged by the checker before it is given out.
test.each(Array.from({ length: SEEDS }, (_, index) => FIRST + index))(
  "seed %i keeps its people and its past",
  async (seed) => {
    const written = randomWork(seed);
    const { resources, projects } = portfolioOf(written);
    const random = new Random(seed);
    const { id: project, activities } = projects[0]!;
    const events = [
      { at: 2, kind: "overrun", project, activity: activities[0]!.id, by: 2 },
      { at: 3, kind: "capacity", resource: random.pick(resources)!.id, capacity: 0, from: 4, to: 15 },
      { at: 5, kind: "terms", project, weight: 7 },
      { at: 9, kind: "capacity", resource: resources[0]!.id, change: 1, to: 12 },
    ];
    const steps = await play(scenarioWith(written, events), { rounds: 12, seed });
    const solutions = steps.flatMap(({ solution }) => solution ?? []);
    expect(steps.slice(2).map((step) => (step.solution ? "plan" : step))).toEqual(["plan", "plan", "plan"]);
    solutions.slice(1).forEach(({ projects, now = 0 }, index) => {
      projects.forEach(({ activities, conflicts = [] }, at) => {
        for (const before of solutions[index]!.projects[at]!.activities) {
          const { id, start, resume = start, people, mode, interruptions = [] } = before;
          const isFirst = at === 0 && index === 0;
          if (resume >= now || isFirst || conflicts.some(({ activity }) => activity === id) || id.includes("oversight"))
            continue;
          const after = activities.find((each) => each.id === id)!;
          expect({ start: after.start, people: after.people, mode: after.mode }, id).toEqual({ start, people, mode });
          if (before.finish <= now) expect(after.interruptions ?? [], id).toEqual(interruptions);
        }
      });
    });
  },
);
