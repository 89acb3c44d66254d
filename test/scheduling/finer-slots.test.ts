import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { inFinerSlots } from "../../bench/finer-slots.ts";
import { areaWithin, type Profile } from "../../model/capacity/profile.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { coarserProfile } from "../../scheduling/kernel/coarser.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { solve } from "../support/solve.ts";

test("a long slot has the least capacity of the slots in it", () => {
  const at = (profile: Profile, slot: number) => areaWithin(profile, slot, slot + 1);
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const profile = Array.from({ length: 1 + 2 * random.below(6) }, () => random.below(9));
    const step = 2 + random.below(5);
    const coarse = coarserProfile(profile, step);
    for (let slot = 0; slot < 30; slot++) {
      const values = Array.from({ length: step }, (_, offset) => at(profile, slot * step + offset));
      expect(at(coarse, slot), `seed ${seed}, slot ${slot}`).toBe(Math.min(...values));
    }
  }
});

test.each([
  ["whole days", 0],
  ["odd durations", 1],
])("portfolios of %s are feasible in slots of 15 minutes", async (_, trimmed) => {
  for (let seed = 0; seed < 8; seed++) {
    const portfolio = inFinerSlots(portfolioOf(randomPortfolio(seed)), 32, trimmed);
    expect(checkSchedule(portfolio, await solve(portfolio, { rounds: 10 })), `seed ${seed}`).toEqual([]);
  }
});
