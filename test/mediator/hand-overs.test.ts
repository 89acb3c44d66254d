// What every mechanism must do for links between projects.
import { describe, expect, test } from "vitest";
import { checkSchedule } from "../../model/feasibility/check.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { solve } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 2);

describe.each([...MECHANISMS])("%s", (mechanism, { objectives, obstacleIn }) => {
  const whole = !obstacleIn;
  const kinds = {
    "in one direction": (seed: number) =>
      withRandomLinks(randomPortfolio(seed, { hardConstraints: whole, values: whole, projectCount: 3 }), seed, false),
    "in both directions": (seed: number) =>
      withRandomLinks(randomPortfolio(seed, { hardConstraints: false, values: whole, projectCount: 3 }), seed, true),
    "between calendars": (seed: number) =>
      withRandomLinks(randomTimedPortfolio(seed, { hardConstraints: whole, projectCount: 3 }), seed, seed % 3 > 0),
    "between slots and calendars": (seed: number) => {
      const timed = randomTimedPortfolio(seed, { hardConstraints: false, projectCount: 2 });
      const plain = randomPortfolio(seed, { hardConstraints: false, values: false, projectCount: 1 });
      const resources = [
        ...plain.resources,
        ...timed.resources.slice(plain.resources.length, -1),
        timed.resources.at(-1),
      ];
      return withRandomLinks({ ...timed, resources, projects: [...timed.projects, ...plain.projects] }, seed, true);
    },
  };

  test.each(Object.entries(kinds))("keeps random links %s", { timeout: 15_000 * SEEDS }, async (_, write) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const portfolio = portfolioOf(write(seed));
      const objective = objectives[seed % objectives.length];
      const solution = await solve(portfolio, { mechanism, objective, seed, rounds: 8 }).catch((error: Error) =>
        expect.fail(`seed ${seed}: ${error.message}`),
      );
      expect(checkSchedule(portfolio, solution), `seed ${seed}`).toEqual([]);
    }
  });
});
