// Clarke payments from CP-SAT's optima, beside those of a settlement.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import { costOf, smallCases } from "../../test/solver/small-portfolio.ts";
import { solveWithCpSat } from "../peers/cp-sat.ts";

/** For each project, whether its payment is the exact one. */
export async function comparePayments(portfolio: Portfolio, objective: Objective, rounds: number): Promise<boolean[]> {
  const { projects } = portfolio;
  const parts = projects.map((_, index) => ({ ...portfolio, projects: projects.toSpliced(index, 1) }));
  const problems = [portfolio, ...parts];
  const answers = await solveWithCpSat(
    problems.map((each) => ({ portfolio: each, objective, seconds: 600, workers: 1, seed: 1 })),
  );
  const [optimum, ...optimaWithout] = answers.map(({ status, projects }, index) => {
    if (status !== "OPTIMAL") throw new Error(`the oracle ended with ${status}`);
    return costOf(problems[index]!, { projects: projects! }, objective);
  });
  const solution = await solvePortfolio(portfolio, {
    bus: "memory",
    settings: { mechanism: "envelope", objective, seed: 1, settle: true, options: {}, rounds },
  });
  return solution.projects.map((schedule, index) => {
    // Of several optimal plans, each has its own payments. These are the ones for the cost that the project has got.
    const own = costOf({ ...portfolio, projects: [projects[index]!] }, { projects: [schedule] }, objective);
    return Math.abs(schedule.settlement!.pays - (optimum! - own - optimaWithout[index]!)) < 1e-3;
  });
}

/** Those of the seeds' small portfolios that can be settled, and in which no project follows another. */
export async function settleableCases(seeds: readonly number[]) {
  const folder = mkdtempSync(join(tmpdir(), "entente-honesty-"));
  const cases = await smallCases(seeds, (native) => {
    writeFileSync(join(folder, "portfolio.json"), JSON.stringify(native));
    return readPortfolio([join(folder, "portfolio.json")]);
  }).finally(() => rmSync(folder, { recursive: true }));
  return cases.filter(
    ({ portfolio, objective, optimum }) =>
      objective !== "makespan" &&
      optimum !== "infeasible" &&
      portfolio.projects.every(({ after }) => after.length === 0),
  );
}
