// Adhau, Mittal and Mittal (2012), section by section.
import { join } from "node:path";
import { expect, test } from "vitest";
import { utilityOf } from "../../agents/project/mechanisms/activity-auction.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { type ActivityBid, byRank } from "../../mediator/mechanisms/slots/slot-capacity.ts";
import { auctionTerms } from "../../protocol/mechanisms/activity-auction.ts";
import type { Lot } from "../../protocol/mechanisms/slots.ts";
import { portfolioOf, ROOT } from "../support/files.ts";
import { finishesOf, solveAndListen } from "../support/solve.ts";
import { contentsOf, transcriptOf } from "../support/transcript.ts";

const mechanism = "activity-auction";
const lift = (id: string, duration: number, more: object = {}) => ({ id, duration, needs: { crane: 1 }, ...more });

async function auction(capacity: number, projects: object[], options = {}) {
  const portfolio = portfolioOf({ resources: [{ id: "crane", capacity }], projects });
  const { solution, messages } = await solveAndListen(portfolio, { mechanism, options });
  const lots = contentsOf<{ lots: Lot[] }>(messages, "propose", "activity-auction-bid").flatMap((each) => each.lots);
  return { solution, messages, lots };
}

test.each([
  [14, 19, 1, 2, 8],
  [15, 34, 10, 2, 31],
  [81, 104, 5, 6, 34],
  [81, 211, 10, 6, 146],
])(
  "equation 4: idle %d against %d, tardiness %d and %d units give %d",
  (idle, laterIdle, tardinessCost, units, utility) => {
    expect(
      utilityOf({ idle, tardinessCost: 0 }, { idle: laterIdle, tardinessCost }, units, auctionTerms.parse({})),
    ).toBe(utility);
  },
);

test.each([
  [{}, 8],
  [{ variant: "B" }, 3],
  [{ variant: "C" }, 1],
  [{ reservePrice: 10, localPrice: 0.5 }, 23.5],
])("figure 4: a project that idles 14 or 19 and ends at 8 or 9 bids, with %j, %d", async (options, price) => {
  const activities = [
    { id: 1, duration: 2, needs: { crew: 2, crane: 2 } },
    { id: 2, duration: 2, needs: { crew: 5 }, after: 1 },
    { id: 3, duration: 4, needs: { crew: 3 }, after: 2 },
  ];
  const { lots } = await auction(2, [{ id: "a", localResources: [{ id: "crew", capacity: 5 }], activities }], options);
  expect(lots).toEqual([{ activity: 1, duration: 2, demands: [{ resource: "crane", units: 2 }], price }]);
});

test("section 5.1.2: the tardiness cost is the benchmark file's, although the weight stays 1", async () => {
  const [shed] = readPortfolio([join(ROOT, "test/formats/fixtures/set/shed.sm")]).projects;
  const [weighted] = readPortfolio([join(ROOT, "test/formats/fixtures/set/shed.sm")], { fileWeights: true }).projects;
  expect(weighted!.weight).toBeGreaterThan(1);
  expect(shed).toMatchObject({ weight: 1, tardinessCost: weighted!.weight });
  const { lots } = await auction(1, [{ id: "a", tardinessCost: 7, activities: [lift("x", 2)] }]);
  expect(lots).toMatchObject([{ price: 8 }]);
});

test("section 5.1.4: ties go by duration, project start, project index and activity number", () => {
  const ranked = [
    [9, 5, 5, 5, 5],
    [8, 1, 5, 5, 5],
    [8, 2, 1, 5, 5],
    [8, 2, 2, 1, 5],
    [8, 2, 2, 2, 1],
    [8, 2, 2, 2, 2],
  ].map(
    ([price, duration, release, index, position]) =>
      ({ price, duration, release, position, project: { index } }) as ActivityBid,
  );
  expect(ranked.toReversed().sort(byRank)).toEqual(ranked);
});

test("the last tie goes by the order of the user's file, whatever the order of the links", async () => {
  const activities = [{ id: "end", duration: 0, after: ["second", "first"] }, lift("first", 1), lift("second", 1)];
  const { solution } = await auction(1, [{ id: "a", activities }]);
  expect(solution.projects[0]!.activities.map(({ start }) => start)).toEqual([2, 0, 1]);
});

test("sections 5.1.5 and 5.1.6: losers bid again with the availability delay, until nobody raises", async () => {
  const { solution, messages } = await auction(1, [
    { id: "tight", weight: 2, activities: [lift("x", 3)] },
    { id: "slack", weight: 5, activities: [lift("x", 2), { id: "other", duration: 3 }] },
  ]);
  expect(contentsOf(messages, "cfp", "activity-auction-modify")).toMatchObject([
    { receiver: "project-slack", lowestPrice: 3, availabilityDelay: 3 },
    { receiver: "project-tight", lowestPrice: 11, availabilityDelay: 2 },
  ]);
  expect(contentsOf(messages, "propose", "activity-auction-modify")).toMatchObject([
    { raised: [{ price: 11 }] },
    { raised: [] },
  ]);
  expect(finishesOf(solution)).toEqual({ slack: 3, tight: 5 });
  expect(solution).toMatchObject({
    figures: { revenue: 14 },
    projects: [{ costs: { paid: 3 } }, { costs: { paid: 11 } }],
  });
});

test("section 5.2: a win that local resources cannot serve is handed back, and sold again in the same slot", async () => {
  const both = { needs: { crane: 1, crew: 1 } };
  const { solution, messages } = await auction(2, [
    {
      id: "a",
      weight: 9,
      localResources: [{ id: "crew", capacity: 1 }],
      activities: [lift("x", 2, both), lift("y", 2, both)],
    },
    { id: "b", weight: 0, activities: [lift("x", 5)] },
  ]);
  expect(contentsOf(messages, "inform", "activity-auction-award")[0]).toMatchObject({
    sender: "project-a",
    unused: [2],
  });
  expect(finishesOf(solution)).toEqual({ a: 4, b: 5 });
});

test("projects join at their release, and slots in which nothing can start are skipped", async () => {
  const { messages } = await auction(1, [
    { id: "early", activities: [lift("x", 500), lift("y", 1, { after: { activity: "x", lag: 100 } })] },
    { id: "late", release: 9000, activities: [lift("x", 1)] },
  ]);
  const calls = contentsOf<{ slot: number }>(messages, "cfp", "activity-auction-bid");
  expect(calls.map(({ receiver, slot }) => `${receiver} ${slot}`)).toEqual([
    "project-early 0",
    "project-early 600",
    "project-late 9000",
  ]);
});

test("three projects contest a slot, as a transcript", async () => {
  const { messages } = await solveAndListen(readPortfolio([join(ROOT, "examples/test-bench.yaml")]), { mechanism });
  expect(transcriptOf(messages, mechanism)).toMatchInlineSnapshot(`
    "mediator > pump: cfp (bid) slot: 2
    mediator > valve: cfp (bid) slot: 2
    mediator > gear: cfp (bid) slot: 2
    pump > mediator: propose (bid) lots: [{activity: 1, duration: 3, demands: [{resource: bench, units: 2}], price: 5}], next: 2
    valve > mediator: propose (bid) lots: [{activity: 1, duration: 2, demands: [{resource: bench, units: 2}], price: 2}], next: 2
    gear > mediator: propose (bid) lots: [{activity: 1, duration: 1, demands: [{resource: bench, units: 2}], price: 3}], next: 2
    mediator > valve: cfp (modify) slot: 2, activities: [1], lowestPrice: 5, availabilityDelay: 3
    mediator > gear: cfp (modify) slot: 2, activities: [1], lowestPrice: 5, availabilityDelay: 3
    valve > mediator: propose (modify) raised: [{activity: 1, price: 12}]
    gear > mediator: propose (modify) raised: []
    mediator > pump: cfp (modify) slot: 2, activities: [1], lowestPrice: 12, availabilityDelay: 2
    pump > mediator: propose (modify) raised: []
    mediator > valve: accept-proposal (award) slot: 2, activities: [1]
    mediator > bench: request (transfer) slot: 2, bookings: [{project: project-valve, activity: 1, duration: 2, units: 2}]
    mediator > pump: cfp (bid) slot: 3
    mediator > gear: cfp (bid) slot: 3
    pump > mediator: propose (bid) lots: [], next: 4
    gear > mediator: propose (bid) lots: [], next: 4
    mediator > pump: cfp (bid) slot: 4
    mediator > gear: cfp (bid) slot: 4
    pump > mediator: propose (bid) lots: [{activity: 1, duration: 3, demands: [{resource: bench, units: 2}], price: 5}], next: 4
    gear > mediator: propose (bid) lots: [{activity: 1, duration: 1, demands: [{resource: bench, units: 2}], price: 3}], next: 4
    mediator > gear: cfp (modify) slot: 4, activities: [1], lowestPrice: 5, availabilityDelay: 3
    gear > mediator: propose (modify) raised: []
    mediator > pump: accept-proposal (award) slot: 4, activities: [1]
    mediator > bench: request (transfer) slot: 4, bookings: [{project: project-pump, activity: 1, duration: 3, units: 2}]
    mediator > gear: cfp (bid) slot: 5
    gear > mediator: propose (bid) lots: [], next: 7
    mediator > gear: cfp (bid) slot: 7
    gear > mediator: propose (bid) lots: [{activity: 1, duration: 1, demands: [{resource: bench, units: 2}], price: 3}], next: 7
    mediator > gear: accept-proposal (award) slot: 7, activities: [1]
    mediator > bench: request (transfer) slot: 7, bookings: [{project: project-gear, activity: 1, duration: 1, units: 2}]"
  `);
});
