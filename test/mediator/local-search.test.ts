import { expect, test } from "vitest";
import type { Allocation } from "../../mediator/allocation.ts";
import type { MechanismContext } from "../../mediator/auctioneer.ts";
import type { BidRequester } from "../../mediator/mechanisms/envelope/bid-requester.ts";
import { PARAMETERS } from "../../mediator/mechanisms/envelope/parameters.ts";
import { localSearchRound } from "../../mediator/mechanisms/envelope/search/local-search.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";

/** Bids on a simulated clock until it shows `untilMs`, by a project that places so many activities in a millisecond. */
async function search(settings: Partial<Settings>, placementsPerMs: number, untilMs: number) {
  const efforts: number[] = [];
  let now = 0;
  const context = { problem: { projects: [{}] }, settings, clock: { now: () => now }, openedAt: 0 };
  const requester = {
    calls: 0,
    async rework(allocation: Allocation, _: unknown, [{ effort }]: [{ effort: number }]) {
      this.calls = efforts.push(effort);
      now += effort / placementsPerMs;
      return allocation;
    },
  };
  const round = localSearchRound(context as unknown as MechanismContext);
  while (now < untilMs) await round(requester as unknown as BidRequester, {} as Allocation);
  return { efforts, endedAt: now };
}

test.each([1000, 4000, 50_000])("at %i placements a millisecond, the last bid ends with the limit", async (speed) => {
  const { endedAt } = await search({ timeLimitMs: 45_000 }, speed, 45_000);
  expect(endedAt).toBeLessThanOrEqual(45_000 + PARAMETERS.localSearch.graceMs);
});

test("under a limit of rounds, the efforts do not depend on the project's speed", async () => {
  const [slow, fast] = [await search({ rounds: 50 }, 100, 1e6), await search({ rounds: 50 }, 10_000, 1e4)];
  expect(slow.efforts).toEqual(fast.efforts);
  expect(slow.efforts.at(-1)).toBe(PARAMETERS.effort.soloMost);
});
