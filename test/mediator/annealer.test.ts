import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import type { Allocation } from "../../mediator/allocation.ts";
import type { MechanismContext } from "../../mediator/auctioneer.ts";
import { BidRequester } from "../../mediator/mechanisms/envelope/bid-requester.ts";
import { ParallelAnnealer } from "../../mediator/mechanisms/envelope/search/annealer.ts";

/** A plan is only its cost. An epoch has one round, in which the better plan gains 1 and the other one 10. */
async function costsAfterFourEpochs(starts: number[], selections?: number[]) {
  const context = {
    problem: { projects: [] },
    settings: { rounds: 8 },
    clock: { now: () => 0 },
    openedAt: 0,
    signal: new AbortController().signal,
    report: () => {},
  } as unknown as MechanismContext;
  const gains = new Map([1, 10].map((gain) => [new Random(gain), gain]));
  const options = { tentative: true, timeScale: 1, effortFactor: 1 };
  const requesters = [...gains.keys()].map((random) => new BidRequester(context, random, options));
  const stateOf = (cost: number) => ({ allocation: { cost } as unknown as Allocation });
  const costOf = (allocation: Allocation) => (allocation as unknown as { cost: number }).cost;
  const { best, reached } = await new ParallelAnnealer(context, () => [], requesters, 0).runFrom(
    {
      name: "test",
      untilShare: 1,
      untilRound: 8,
      patienceCalls: 100,
      epochCalls: 1,
      selections,
      temperature: 0,
      round: async ({ random }, { allocation }) => stateOf(costOf(allocation) - gains.get(random)!),
      scoreOf: (allocation) => ({ violation: 0, rejections: 0, cost: costOf(allocation), guide: 0 }),
      isUnbeatable: () => false,
    },
    starts.map(stateOf),
  );
  return [best, ...reached].map(({ allocation }) => costOf(allocation));
}

test("the worse replica copies the better one after every epoch, or only at the stage's selections", async () => {
  expect(await costsAfterFourEpochs([100])).toEqual([60, 60, 60]);
  expect(await costsAfterFourEpochs([100], [])).toEqual([78, 78, 78]);
  expect(await costsAfterFourEpochs([100], [0.75])).toEqual([69, 69, 78]);
});

test("replicas start from different plans, if there are several", async () => {
  expect(await costsAfterFourEpochs([1000, 100], [])).toEqual([96, 96, 960]);
});
