// Judges `envelope`, in memory and with the default time limit, by the exact optima of small portfolios.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InfeasibleError, InputError } from "../base/errors.ts";
import { readPortfolio } from "../formats/import/read-portfolio.ts";
import { checkSchedule } from "../model/check/check.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Objective, Settings } from "../protocol/messages/negotiation.ts";
import { solvePortfolio } from "../run/solve-portfolio.ts";
import { costOf, tiesOf } from "../test/solver/small-portfolio.ts";

interface Known {
  readonly seed: number;
  readonly native: object;
  readonly objective: Objective;
  readonly optimum: number | "infeasible";
  readonly fewestTies?: number;
}

export function readNative(native: object): Portfolio {
  const folder = mkdtempSync(join(tmpdir(), "entente-optima-"));
  try {
    writeFileSync(join(folder, "portfolio.json"), JSON.stringify(native));
    return readPortfolio([join(folder, "portfolio.json")]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The reader refuses lags that contradict each other, which counts as a proof. */
export async function resultOf({ native, objective }: Known, limit: Pick<Settings, "rounds" | "timeLimitMs">) {
  try {
    const portfolio = readNative(native);
    const settings = { mechanism: "envelope", objective, seed: 1, options: {}, ...limit };
    const solution = await solvePortfolio(portfolio, { settings, bus: "memory" });
    const [fault] = checkSchedule(portfolio, solution);
    if (fault !== undefined) throw new Error(fault);
    const isProven = solution.figures?.optimal === 1;
    return { cost: costOf(portfolio, solution, objective), ties: tiesOf(portfolio, solution), isProven };
  } catch (error) {
    if (!(error instanceof InfeasibleError || error instanceof InputError)) throw error;
    return { cost: "infeasible" as const, isProven: error instanceof InputError || error.message.includes("exists") };
  }
}

/** Prints each miss and the counts. A wrong proof, or a result below the optimum, sets the exit status. */
export async function judge(cases: readonly Known[]): Promise<void> {
  const counts = { feasible: 0, optimal: 0, provenOptimal: 0, refused: 0, infeasible: 0, provenInfeasible: 0 };
  const faults = { belowOptimum: 0, wrongProofs: 0 };
  const [times, tieMatches]: [number[], boolean[]] = [[], []];
  for (const each of cases) {
    const [{ seed, optimum, fewestTies }, began] = [each, performance.now()];
    const { cost, ties, isProven } = await resultOf(each, { timeLimitMs: 10_000 });
    if (cost !== optimum) console.log(`seed ${seed}: ${cost}, not ${optimum}${isProven ? ", with a proof" : ""}`);
    else if (fewestTies !== undefined) {
      if (ties !== fewestTies) console.log(`seed ${seed}: ${ties} moves and pauses, not ${fewestTies}`);
      tieMatches.push(ties === fewestTies);
    }
    faults.wrongProofs += Number(cost !== optimum && isProven);
    faults.belowOptimum += Number(cost !== "infeasible" && (optimum === "infeasible" || cost < optimum));
    if (optimum === "infeasible") {
      counts.infeasible++;
      counts.provenInfeasible += Number(isProven);
      continue;
    }
    times.push((performance.now() - began) / 1000);
    counts.feasible++;
    counts.optimal += Number(cost === optimum);
    counts.provenOptimal += Number(isProven);
    counts.refused += Number(cost === "infeasible");
  }
  console.log({
    ...counts,
    ...faults,
    ...(tieMatches.length > 0 && { withFewestMovesAndPauses: tieMatches.filter(Boolean).length }),
    meanSeconds: Number((times.reduce((sum, each) => sum + each, 0) / times.length).toFixed(2)),
    mostSeconds: Number(Math.max(...times).toFixed(2)),
  });
  if (faults.belowOptimum + faults.wrongProofs > 0) process.exitCode = 1;
}

/** From the arguments `[COUNT [FIRST_SEED]]`. */
export function chosenSeeds(): number[] {
  const [count = 200, first = 1001] = process.argv.slice(2).map(Number);
  return Array.from({ length: count }, (_, index) => first + index);
}
