import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { DATA, hasData, portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { solve, solveAndListen } from "../support/solve.ts";

test.skipIf(!hasData)("under makespan, two rounds in bands bring 24 projects near their best known plan", async () => {
  const portfolio = readPortfolio([join(DATA, "mplib/MPLIB1_Set3_56.rcmp")]);
  const { metrics } = await solve(portfolio, { objective: "makespan", rounds: 2 });
  expect(metrics.tms).toBeLessThanOrEqual(1.03 * 497);
});

test("rebuilding keeps the whole model, repeats exactly, and shows the mediator nothing private", async () => {
  let bandCalls = 0;
  for (let seed = 1; seed <= 6; seed++) {
    const portfolio = portfolioOf(randomPortfolio(seed, { projectCount: 3 }));
    const settings = { objective: seed % 2 ? "delay" : "makespan", rounds: 250, seed } as const;
    const { solution, messages, payloads } = await solveAndListen(portfolio, settings);
    expect(checkSchedule(portfolio, solution)).toEqual([]);
    expect(payloads.filter((payload) => payload.includes("SECRET"))).toEqual([]);
    bandCalls += messages.filter(({ ontology }) => ontology === "envelope-band").length;
    if (seed <= 2) expect(await solve(portfolio, settings)).toEqual(solution);
  }
  expect(bandCalls).toBeGreaterThan(500);
});
