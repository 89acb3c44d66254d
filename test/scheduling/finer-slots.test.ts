import { expect, test } from "vitest";
import { inFinerSlots } from "../../bench/finer-slots.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { solve } from "../support/solve.ts";

test.each([
  ["whole days", 0],
  ["odd durations", 1],
])("portfolios of %s are feasible in slots of 15 minutes", async (_, trimmed) => {
  for (let seed = 0; seed < 8; seed++) {
    const portfolio = inFinerSlots(portfolioOf(randomPortfolio(seed)), 32, trimmed);
    expect(checkSchedule(portfolio, await solve(portfolio, { rounds: 10 })), `seed ${seed}`).toEqual([]);
  }
});
