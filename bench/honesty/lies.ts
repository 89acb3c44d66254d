// What each project gains by misstating its weight, and what `fair` changes, in one portfolio.
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { delayCostOf } from "../../model/plan/terms.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import type { MarketOptions, Solution } from "../../run/local-market.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";

const FACTORS = [0.5, 2, 3, 10, 100];
/** A run with agreed priorities has to equal the honest one, however short it is. */
const AGREED_ROUNDS = 10;
/** The objectives are compared in only two runs, which can so be longer. */
const COMPARISON_FACTOR = 3;

export interface Trial {
  /** For each project, the gain from its best lie; 0 if no lie gains. */
  readonly gains: Record<"plain" | "settled" | "agreed", number[]>;
  readonly paid: number;
  readonly returned: number;
  /** The runs in which the payments did not cover the rebates, and all settled runs. */
  readonly cut: number;
  readonly runs: number;
  readonly longestWait: Record<"delay" | "fair", number>;
  readonly total: Record<"delay" | "fair", number>;
}

export async function tryLies(portfolio: Portfolio, rounds: number): Promise<Trial> {
  const { projects } = portfolio;
  const solve = (stated: Portfolio, settings: Partial<Settings>, agreed?: MarketOptions["agreed"]) =>
    solvePortfolio(stated, {
      bus: "memory",
      agreed,
      settings: { mechanism: "envelope", objective: "delay", seed: 1, rounds, options: {}, ...settings },
    });
  const priorities = projects.map(({ id, weight, due }) => ({ id, weight, due }));
  // One run gives a project's cost both with the payments and without them.
  const run = async (stated: Portfolio) => ({
    settled: await solve(stated, { settle: true }),
    agreed: await solve(stated, { rounds: AGREED_ROUNDS }, priorities),
  });
  const trueCostsOf = ({ settled, agreed }: Awaited<ReturnType<typeof run>>, index: number) => {
    const costIn = (solution: Solution) => delayCostOf(projects[index]!, solution.projects[index]!.finish!);
    const { pays, receives } = settled.projects[index]!.settlement!;
    return { plain: costIn(settled), settled: costIn(settled) + pays - receives, agreed: costIn(agreed) };
  };

  const honest = await run(portfolio);
  const settledRuns = [honest.settled];
  const gains: Trial["gains"] = { plain: [], settled: [], agreed: [] };
  for (const [index, project] of projects.entries()) {
    const costs = [trueCostsOf(honest, index)];
    for (const factor of FACTORS) {
      const lie = { ...project, weight: factor * project.weight };
      const result = await run({ ...portfolio, projects: projects.with(index, lie) });
      settledRuns.push(result.settled);
      costs.push(trueCostsOf(result, index));
    }
    for (const rule of ["plain", "settled", "agreed"] as const)
      gains[rule].push(costs[0]![rule] - Math.min(...costs.map((each) => each[rule])));
  }

  const usual = await solve(portfolio, { rounds: COMPARISON_FACTOR * rounds });
  const fair = await solve(portfolio, { rounds: COMPARISON_FACTOR * rounds, objective: "fair" });
  const alone = projects.map((_, index) =>
    Math.min(...[usual, fair].map((each) => each.projects[index]!.finishAlone!)),
  );
  const longestWaitIn = (solution: Solution) =>
    Math.max(...projects.map(({ weight }, index) => weight * (solution.projects[index]!.finish! - alone[index]!)));
  const accounts = honest.settled.accounts!;
  return {
    gains,
    paid: accounts.reduce((sum, { pays }) => sum + pays, 0),
    returned: accounts.reduce((sum, { receives }) => sum + receives, 0),
    cut: settledRuns.filter((each) => each.projects.some(({ settlement }) => settlement!.rebate?.covered !== undefined))
      .length,
    runs: settledRuns.length,
    longestWait: { delay: longestWaitIn(usual), fair: longestWaitIn(fair) },
    total: { delay: usual.metrics.delayCost, fair: fair.metrics.delayCost },
  };
}
