// A standing market continues without a project that is absent or faulty.
import { expect, test } from "vitest";
import type { Bidder } from "../../agents/project/bidder.ts";
import { combinatorialCall } from "../../protocol/mechanisms/combinatorial.ts";
import { envelopeCall } from "../../protocol/mechanisms/envelope.ts";
import type { Outcome } from "../../protocol/messages/negotiation.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { SimulatedMarket } from "../simulation/market.ts";
import { portfolioOf } from "../support/files.ts";

const project = (id: string, duration: number, more: object = {}) => ({
  id,
  activities: [{ id: "lift", duration, needs: { crane: 1 } }],
  ...more,
});

function marketOf(...projects: object[]) {
  const market = new SimulatedMarket(portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects }), 1);
  const specOf = (address: string) => market.specs.find((spec) => spec.address === address)!;
  const start = (...addresses: string[]) => addresses.map((address) => market.start(specOf(address)));
  const [, , crane] = start("director", "mediator", "resource-crane");
  return { market, specOf, start, crane: crane! };
}

function placesOf(outcome: Outcome) {
  if (outcome.status !== "committed") return outcome;
  return Object.fromEntries(
    outcome.projects.map(({ id, finish, leftOut }) => [id, leftOut ? [finish, leftOut] : finish]),
  );
}

test.each([...MECHANISMS.keys()])("%s: an absent project keeps its envelope", async (mechanism) => {
  const { market, start } = marketOf(project("long", 9), project("short", 1, { weight: 100 }));
  const settings = { mechanism, rounds: 60, options: mechanism === "market" ? { firmSlots: 0 } : {} };
  const [long] = start("project-long");
  expect(placesOf(await market.negotiate(settings))).toEqual({
    long: 9,
    short: [null, "project-short is not there"],
  });

  market.world.kill(long!);
  start("project-short");
  await market.world.runUntil(() => false, 10_000);
  expect(placesOf(await market.negotiate(settings))).toEqual({
    long: [9, "project-long is not there"],
    short: 10,
  });

  start("project-long");
  expect(await market.world.runUntil(() => market.referee.isSettled(), 10_000)).toBe(true);
  expect(market.referee.published.get("project-long")).toMatchObject({
    revision: 2,
    part: { schedule: { finish: 9 } },
  });
  expect(placesOf(await market.negotiate(settings))).toEqual({ long: 10, short: 1 });
});

test("a new successor of a rejected project is excluded, and does not block the others", async () => {
  const { market, start } = marketOf(
    project("other", 2),
    project("poor", 5, { due: 0, value: 1 }),
    project("valued", 1, { after: "poor", value: 50 }),
    project("direct", 1, { after: "poor" }),
    project("indirect", 1, { after: "valued" }),
  );
  start("project-other", "project-poor");
  expect(placesOf(await market.negotiate())).toMatchObject({ other: 2, poor: null });
  start("project-valued", "project-direct", "project-indirect");
  await market.world.runUntil(() => false, 10_000);
  expect(placesOf(await market.negotiate())).toEqual({
    other: 2,
    poor: null,
    valued: null,
    direct: [null, 'project "direct" follows "poor", which is rejected'],
    indirect: [null, 'project "indirect" follows "valued", which is rejected'],
  });
});

test("a project that stops answering during the search times out", async () => {
  const { market, start } = marketOf(project("a", 2), project("b", 3));
  const [a] = start("project-a", "project-b");
  await market.negotiate();
  market.world.onSend = (from, payload) => {
    if (from === a && Buffer.from(payload).includes("propose")) market.world.kill(a);
  };
  expect(placesOf(await market.negotiate())).toEqual({
    a: [2, "project-a did not answer envelope-bid within 6 s"],
    b: 5,
  });
});

test("a precedence between projects holds while one of them is absent", async () => {
  const { market, start } = marketOf(
    project("first", 4, { release: 3 }),
    project("second", 1, { after: "first" }),
    project("other", 1),
  );
  let [second] = start("project-second", "project-other");
  expect(placesOf(await market.negotiate())).toMatchObject({
    second: [null, 'project "second" follows "first", which has no place in the plan'],
    other: 1,
  });
  const [first] = start("project-first");
  expect(placesOf(await market.negotiate())).toEqual({ first: 7, second: 8, other: 1 });

  market.world.kill(second!);
  expect(placesOf(await market.negotiate())).toMatchObject({
    first: [7, 'project "first" is followed by "second", which takes no part'],
    second: [8, expect.stringContaining("project-second")],
  });
  market.world.kill(first!);
  await market.world.runUntil(() => false, 10_000);
  [second] = start("project-second");
  expect(placesOf(await market.negotiate())).toEqual({ first: [7, "project-first is not there"], second: 8, other: 1 });
});

test.each(["envelope", "combinatorial"])("%s: a bid above the free capacity is refused", async (mechanism) => {
  const { market, start, specOf } = marketOf(project("honest", 2), project("greedy", 1));
  const greedy: Bidder = (contractor, planner) => {
    const envelope = [{ resource: "crane", profile: [1, 2, 0] }];
    const proposal = { envelope, finish: 1, delayCost: 0, resourceCost: 0, overrun: 0 };
    planner.load(envelope, 0);
    contractor.onCall(envelopeCall, () => ({ offer: planner.construct(), proposal }));
    contractor.onCall(combinatorialCall, () => ({
      offer: planner.construct(),
      proposal: { ...proposal, valuation: 1e9 },
    }));
  };
  start("project-honest");
  market.start(specOf("project-greedy"), new Map([[mechanism, { bidder: greedy }]]));
  expect(placesOf(await market.negotiate({ mechanism }))).toEqual({
    honest: 2,
    greedy: [null, "project-greedy bid for more than the free capacity"],
  });
});

test("without a resource's agent its users get no new plan, and the last revision stands", async () => {
  const { market, start, crane } = marketOf(project("a", 2));
  start("project-a");
  await market.negotiate();
  market.world.kill(crane);
  expect(await market.negotiate()).toEqual({
    status: "failed",
    reason: expect.stringContaining("resource-crane did not answer quote within 6 s"),
  });
  expect(await market.negotiate()).toEqual({
    status: "failed",
    reason: 'no project takes part; project-a needs the resource "crane", and resource-crane is not there',
  });
  expect(market.referee.revision).toBe(1);
});

test("a site whose event fails learns its own fault, and no reason that names another project", async () => {
  const { market, start } = marketOf(project("first", 2), project("second", 1, { after: "first" }), project("late", 1));
  const [, second] = start("project-first", "project-second");
  await market.negotiate();
  start("project-late");
  const event = { kind: "terms", weight: 5 } as const;
  expect(await market.report("project-late", event)).toEqual({
    status: "failed",
    reason: "project-late is not in the plan; the operator has yet to admit it",
  });
  market.world.kill(second!);
  expect(await market.report("project-first", event)).toEqual({
    status: "failed",
    reason: "the negotiation failed, and the director's log says why",
  });
});

test.each([
  [undefined, { status: "committed" }],
  ["record-behind", { status: "failed", reason: expect.stringContaining("Run entente recover") }],
] as const)("a refusal counts by its code, %s, and not by its words", async (code, outcome) => {
  const { market, start, specOf } = marketOf(project("a", 2), project("b", 1));
  const bidder = () => {
    throw new Refusal("has the mediator's record been lost?", code);
  };
  start("project-a");
  market.start(specOf("project-b"), new Map([["envelope", { bidder }]]));
  expect(await market.negotiate({ mechanism: "envelope" })).toMatchObject(outcome);
});

test("the operator is turned away as busy while another of its negotiations runs", async () => {
  const { market, start } = marketOf(project("a", 2));
  start("project-a");
  const outcomes = await Promise.all([market.negotiate(), market.negotiate()]);
  expect(outcomes).toContainEqual({ status: "failed", reason: "a negotiation is under way", code: "busy" });
});
