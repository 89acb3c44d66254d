// The kernel's maximum lags against the checker's, in plans with calendars, modes and every kind of link.
import { expect, test } from "vitest";
import { Planner } from "../../agents/project/planner.ts";
import { InputError } from "../../base/errors.ts";
import { Random } from "../../base/random.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { portfolioOf } from "../support/files.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 35);

function portfolioWithLags(seed: number): Portfolio | undefined {
  const [random, written] = [new Random(seed), randomTimedPortfolio(seed, { projectCount: 1 })];
  for (const { after = [] } of written.projects[0]!.activities as { after?: { lag?: string; maxLag?: string }[] }[])
    for (const link of after.filter(() => random.chance(0.3)))
      link.maxLag = `${Number.parseInt(link.lag ?? "0", 10) + random.pick([0, 3, 16, 40, 80])!}h`;
  try {
    return portfolioOf(written);
  } catch (error) {
    if (error instanceof InputError && error.message.includes("the maximum lag")) return undefined;
    throw error;
  }
}

test("a plan that the solver calls feasible keeps every maximum lag between work to come", () => {
  const counts = { read: 0, feasible: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const portfolio = portfolioWithLags(seed);
    const planner = portfolio && new Planner(portfolio.projects[0]!);
    if (!portfolio || !planner?.network.hasBackLinks) continue;
    planner.load(
      portfolio.resources.map(({ id, capacity }) => ({ resource: id, profile: capacity })),
      0,
    );
    const first = planner.construct();
    const short = planner.search.shorten(first, 300, new Random(seed));
    const plans = [first, short].filter(({ violation }) => violation === 0);
    for (const plan of [...plans, ...plans.map((each) => planner.workspace.advance(each, 1000))]) {
      const faults = checkSchedule(portfolio, { projects: [planner.scheduleOf(plan)] });
      expect(
        faults.filter((fault) => !fault.includes("which has begun")),
        `seed ${seed}`,
      ).toEqual([]);
    }
    counts.read++;
    counts.feasible += Number(short.violation === 0);
  }
  expect(counts.read).toBeGreaterThan(SEEDS / 5);
  expect(counts.feasible).toBeGreaterThan(0.7 * counts.read);
});
