// `envelope` against exact optima: those of fixtures/exact.jsonl, and those that CP-SAT finds for fresh portfolios.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InfeasibleError } from "../../base/errors.ts";
import { hasCpSat, solveWithCpSat } from "../../bench/peers/cp-sat.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { portfolioOf } from "../support/files.ts";
import { solve } from "../support/solve.ts";
import { type Case, costOf, smallCases } from "./small-portfolio.ts";

const fixture = (name: string) => join(import.meta.dirname, "fixtures", name);
const KNOWN = readFileSync(fixture("exact.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line) as Omit<Case, "portfolio"> & { portfolio: { name: string } });

/** The search is bounded by its own patience. It is stopped once it reports the optimum, only to save time. */
async function expectOptimum({ portfolio, objective, optimum }: Case): Promise<void> {
  if (optimum === "infeasible")
    return expect(solve(portfolio, { objective, rounds: 100 })).rejects.toThrow(InfeasibleError);
  const stop = new AbortController();
  const offset = objective === "makespan" ? Math.min(...portfolio.projects.map(({ release }) => release)) : 0;
  const onProgress = ({ cost }: { cost?: number }) => void (cost === optimum + offset && stop.abort());
  const solution = await solve(portfolio, { objective, rounds: 100_000 }, { signal: stop.signal, onProgress });
  expect(costOf(portfolio, solution, objective)).toBe(optimum);
  expect(solution.figures!.bound).toBeLessThanOrEqual(optimum + offset);
}

test.each(KNOWN.map((each) => [each.portfolio.name, each] as const))("%s is solved exactly", (_, each) =>
  expectOptimum({ ...each, portfolio: portfolioOf(each.portfolio) }),
);

test.each([
  ["false-no-5-tasks", 5],
  ["false-no-deadlines", 7],
  ["false-no-hire", 12],
  ["false-no-neglag", 0],
  ["false-no-pin-sf", 5],
  ["false-rejection", 5],
])("%s has a plan of cost %d", (name, optimum) =>
  expectOptimum({ portfolio: readPortfolio([fixture(`${name}.yaml`)]), objective: "delay", optimum }),
);

const withOracle = test.skipIf(!hasCpSat());

withOracle("the CP-SAT model agrees with every fourth known optimum", async () => {
  const cases = KNOWN.filter((_, index) => index % 4 === 0).map((each) => ({
    ...each,
    portfolio: portfolioOf(each.portfolio),
  }));
  const answers = await solveWithCpSat(cases.map((each) => ({ ...each, seconds: 600, workers: 1, seed: 1 })));
  const costs = answers.map(({ projects }, index) =>
    projects ? costOf(cases[index]!.portfolio, { projects }, cases[index]!.objective) : "infeasible",
  );
  expect(costs).toEqual(cases.map(({ optimum }) => optimum));
});

withOracle("fresh small portfolios are solved as CP-SAT solves them", async () => {
  const seeds = Array.from({ length: 16 }, (_, index) => 501 + index);
  for (const each of await smallCases(seeds, portfolioOf)) await expectOptimum(each);
});
