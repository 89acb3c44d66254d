// npm run bench:exact -- [COUNT [FIRST_SEED]]: `envelope` in memory against CP-SAT's optima of small random portfolios.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InfeasibleError } from "../base/errors.ts";
import { readPortfolio } from "../formats/import/read-portfolio.ts";
import { solvePortfolio } from "../run/solve-portfolio.ts";
import { costOf, smallCases } from "../test/solver/small-portfolio.ts";

const [count = 200, first = 1001] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), "entente-exact-"));
const seeds = Array.from({ length: count }, (_, index) => first + index);
const cases = await smallCases(seeds, (native) => {
  writeFileSync(join(folder, "portfolio.json"), JSON.stringify(native));
  return readPortfolio([join(folder, "portfolio.json")]);
}).finally(() => rmSync(folder, { recursive: true }));

const counts = { feasible: 0, optimal: 0, provenOptimal: 0, refused: 0, infeasible: 0, provenInfeasible: 0 };
const times: number[] = [];
for (const [index, { portfolio, objective, optimum }] of cases.entries()) {
  const began = performance.now();
  const settings = { mechanism: "envelope", objective, seed: 1, timeLimitMs: 10_000, options: {} };
  const result = await solvePortfolio(portfolio, { settings, bus: "memory" }).catch((error: unknown) =>
    error instanceof InfeasibleError ? error : Promise.reject(error),
  );
  const cost = result instanceof InfeasibleError ? "infeasible" : costOf(portfolio, result, objective);
  const isProven =
    result instanceof InfeasibleError ? result.message.includes("exists") : result.figures?.optimal === 1;
  if (cost !== optimum) console.log(`seed ${seeds[index]}: ${cost}, not ${optimum}`);
  if (cost !== optimum && isProven) throw new Error("a proof is wrong");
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
const mean = times.reduce((sum, each) => sum + each, 0) / times.length;
console.log({ ...counts, meanSeconds: Number(mean.toFixed(2)), mostSeconds: Number(Math.max(...times).toFixed(2)) });
