// Adhau and Mittal (2012), step by step.
import { join } from "node:path";
import { expect, test } from "vitest";
import { runDirector } from "../../agents/director/director.ts";
import { bidPriceOf } from "../../agents/project/mechanisms/contract-net.ts";
import { runResourceAgent } from "../../agents/resource/resource-agent.ts";
import { volatileStorage } from "../../agents/runtime/commit-participant.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { transfer } from "../../protocol/mechanisms/activity-auction.ts";
import { awardResource, selection } from "../../protocol/mechanisms/contract-net.ts";
import type { Lot } from "../../protocol/mechanisms/slots.ts";
import { quote } from "../../protocol/messages/opening.ts";
import { SUPPLIERS } from "../../run/mechanisms.ts";
import { testMarket } from "../support/agents.ts";
import { portfolioOf, ROOT } from "../support/files.ts";
import { finishesOf, solveAndListen } from "../support/solve.ts";
import { contentsOf, transcriptOf } from "../support/transcript.ts";

const mechanism = "contract-net";
const lift = (id: string, duration: number, more: object = {}) => ({ id, duration, needs: { crane: 2 }, ...more });

async function negotiate(projects: object[], options = {}) {
  const portfolio = portfolioOf({ resources: [{ id: "crane", capacity: 3 }], projects });
  const { solution, messages } = await solveAndListen(portfolio, { mechanism, options });
  const calls = contentsOf<{ slot: number; prices: { price: number }[] }>(messages, "cfp", "contract-net-bid");
  const answers = contentsOf<{ lots: Lot[] }>(messages, "propose", "contract-net-bid");
  const contested = calls.filter((_, index) => answers[index]!.lots.length > 0);
  return {
    solution,
    /** Of the slots in which there were bids. */
    prices: [...new Map(contested.map(({ slot, prices }) => [slot, prices[0]!.price])).values()],
    bids: answers.flatMap(({ lots }) => lots.map(({ price }) => price)),
  };
}

test("equation 5: at price 8, durations 1 and 2 with delays 2 and 1 give the bids 10 and 17", () => {
  expect([bidPriceOf([8], 1, 2), bidPriceOf([8], 2, 1)]).toEqual([10, 17]);
});

test("section VI: reserve 2 and demand 4 give the price 8, and the bid of 17 wins", async () => {
  const projects = [
    { id: "one", weight: 2, activities: [lift("x", 1)] },
    { id: "two", activities: [lift("x", 2)] },
  ];
  const { solution, prices, bids } = await negotiate(projects);
  expect([prices, bids]).toEqual([
    [8, 4],
    [10, 17, 4 + 2 * 3],
  ]);
  expect(finishesOf(solution)).toEqual({ two: 2, one: 3 });
  expect((await negotiate(projects, { reservePrice: 0.5 })).prices).toEqual([2, 1]);
});

test("equation 6: demand counts what is ready and waiting, even where it cannot start, and nothing of later slots", async () => {
  const { prices } = await negotiate([
    { id: "long", activities: [lift("x", 9)] },
    { id: "waiting", release: 1, activities: [lift("x", 1)] },
    { id: "small", release: 3, activities: [lift("x", 1, { needs: { crane: 1 } })] },
  ]);
  expect(prices).toEqual([2 * 2, 2 * 3, 2 * 2]);
});

test("phase I: the due date is that of the serial schedule with local resources, not the critical path", async () => {
  const work = (id: string) => ({ id, duration: 4, needs: { crew: 1 } });
  const { bids } = await negotiate([
    { id: "a", localResources: [{ id: "crew", capacity: 1 }], activities: [work("x"), work("y"), lift("z", 5)] },
  ]);
  expect(bids).toEqual([4 * 5]);
});

test("equation 2: the cost is operating plus earliness plus tardiness", async () => {
  // Alone, `first` goes before `own` on the crew. While it waits for the crane, `own` goes ahead and is early.
  const activities = [
    lift("first", 2, { needs: { crane: 2, crew: 1 } }),
    { id: "own", duration: 3, needs: { crew: 1 } },
  ];
  const { solution } = await negotiate(
    [
      { id: "a", localResources: [{ id: "crew", capacity: 1 }], activities },
      { id: "b", activities: [lift("x", 5)] },
    ],
    { earlinessPrice: 10, tardinessPrice: 100 },
  );
  expect(solution.projects.map(({ costs }) => costs)).toEqual([
    { operating: 4 * 2, earliness: 2 * 10, tardiness: 5 * 100, total: 528 },
    { operating: 8 * 5, earliness: 0, tardiness: 0, total: 40 },
  ]);
});

test("step 2.4: a resource agent commits only to selected bids, and never beyond its capacity", async () => {
  const { resources } = portfolioOf({
    resources: [{ id: "crane", capacity: 3 }],
    projects: [{ id: "a", activities: [lift("x", 1)] }],
  });
  const { runtimeOf, listening } = testMarket();
  await runDirector(runtimeOf("director"));
  await runResourceAgent(
    runtimeOf("resource-crane"),
    { resource: resources[0]! },
    SUPPLIERS,
    volatileStorage(() => {}),
  );
  const [mediator, a, b] = await Promise.all(["mediator", "project-a", "project-b"].map(listening));
  const talk = { conversationId: "c" };
  const bookings = [1, 2].map((activity) => ({ project: "project-a", activity, duration: 2, units: 2 }));
  const award = (project: typeof a, activity: number) =>
    project!.initiator.ask("resource-crane", awardResource, { slot: 0, activities: [activity] }, talk);
  await mediator!.initiator.ask("resource-crane", quote, { base: { revision: 0, agreedIn: 0, open: 1 }, now: 0 }, talk);
  await mediator!.initiator.ask("resource-crane", selection, { slot: 0, bookings }, talk);

  await expect(award(b, 1)).rejects.toThrow("has not selected this bid");
  await award(a, 1);
  await award(a, 1);
  await expect(award(a, 2)).rejects.toThrow("would exceed the capacity");
  await expect(mediator!.initiator.ask("resource-crane", transfer, { slot: 0, bookings }, talk)).rejects.toThrow(
    "would exceed the capacity",
  );
});

test("three projects contest a slot, as a transcript", async () => {
  const { messages } = await solveAndListen(readPortfolio([join(ROOT, "examples/test-bench.yaml")]), { mechanism });
  expect(transcriptOf(messages, mechanism)).toMatchInlineSnapshot(`
    "pump > bench: request (request) requests: [{activity: 1, duration: 3, from: 2, units: 2}]
    valve > bench: request (request) requests: [{activity: 1, duration: 2, from: 2, units: 2}]
    gear > bench: request (request) requests: [{activity: 1, duration: 1, from: 2, units: 2}]
    mediator > bench: query-ref (price) slot: 2, reservePrice: 2
    bench > mediator: inform (price) price: 12
    mediator > pump: cfp (bid) slot: 2, prices: [{resource: bench, price: 12}]
    mediator > valve: cfp (bid) slot: 2, prices: [{resource: bench, price: 12}]
    mediator > gear: cfp (bid) slot: 2, prices: [{resource: bench, price: 12}]
    pump > mediator: propose (bid) lots: [{activity: 1, duration: 3, demands: [{resource: bench, units: 2}], price: 37}], next: 2
    valve > mediator: propose (bid) lots: [{activity: 1, duration: 2, demands: [{resource: bench, units: 2}], price: 24}], next: 2
    gear > mediator: propose (bid) lots: [{activity: 1, duration: 1, demands: [{resource: bench, units: 2}], price: 13}], next: 2
    mediator > bench: request (selection) slot: 2, bookings: [{project: project-pump, activity: 1, duration: 3, units: 2}]
    mediator > pump: accept-proposal (award) slot: 2, activities: [1]
    pump > bench: accept-proposal (booking) slot: 2, activities: [1]
    pump > bench: request (request) requests: []
    bench > pump: inform (booking)
    mediator > bench: query-ref (price) slot: 3, reservePrice: 2
    bench > mediator: inform (price) price: 8
    mediator > valve: cfp (bid) slot: 3, prices: [{resource: bench, price: 8}]
    mediator > gear: cfp (bid) slot: 3, prices: [{resource: bench, price: 8}]
    valve > mediator: propose (bid) lots: [], next: 5
    gear > mediator: propose (bid) lots: [], next: 5
    mediator > bench: query-ref (price) slot: 5, reservePrice: 2
    bench > mediator: inform (price) price: 8
    mediator > valve: cfp (bid) slot: 5, prices: [{resource: bench, price: 8}]
    mediator > gear: cfp (bid) slot: 5, prices: [{resource: bench, price: 8}]
    valve > mediator: propose (bid) lots: [{activity: 1, duration: 2, demands: [{resource: bench, units: 2}], price: 28}], next: 5
    gear > mediator: propose (bid) lots: [{activity: 1, duration: 1, demands: [{resource: bench, units: 2}], price: 12}], next: 5
    mediator > bench: request (selection) slot: 5, bookings: [{project: project-valve, activity: 1, duration: 2, units: 2}]
    mediator > valve: accept-proposal (award) slot: 5, activities: [1]
    valve > bench: accept-proposal (booking) slot: 5, activities: [1]
    valve > bench: request (request) requests: []
    bench > valve: inform (booking)
    mediator > bench: query-ref (price) slot: 6, reservePrice: 2
    bench > mediator: inform (price) price: 4
    mediator > gear: cfp (bid) slot: 6, prices: [{resource: bench, price: 4}]
    gear > mediator: propose (bid) lots: [], next: 7
    mediator > bench: query-ref (price) slot: 7, reservePrice: 2
    bench > mediator: inform (price) price: 4
    mediator > gear: cfp (bid) slot: 7, prices: [{resource: bench, price: 4}]
    gear > mediator: propose (bid) lots: [{activity: 1, duration: 1, demands: [{resource: bench, units: 2}], price: 10}], next: 7
    mediator > bench: request (selection) slot: 7, bookings: [{project: project-gear, activity: 1, duration: 1, units: 2}]
    mediator > gear: accept-proposal (award) slot: 7, activities: [1]
    gear > bench: accept-proposal (booking) slot: 7, activities: [1]
    gear > bench: request (request) requests: []
    bench > gear: inform (booking)"
  `);
});
