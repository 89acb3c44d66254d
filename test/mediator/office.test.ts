// Late facts, the freeze window and admission, with the real agents in simulated time.
import { expect, test } from "vitest";
import type { ProjectState } from "../../agents/project/project-state.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { SETTINGS, SimulatedMarket } from "../simulation/market.ts";
import { portfolioOf } from "../support/files.ts";

const lift = (id: string, duration: number, more = {}) => ({ id, duration, needs: { crane: 1 }, ...more });

function marketOf(projects: object[], ...later: string[]) {
  const market = new SimulatedMarket(portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects }), 1);
  for (const spec of market.specs) if (!later.includes(spec.address)) market.start(spec);
  const scheduleOf = (id: string) => (market.referee.history.at(-1)!.get(`project-${id}`) as ProjectState)?.schedule;
  const startsOf = (id: string) => scheduleOf(id).activities.map(({ start }) => start);
  return { market, scheduleOf, startsOf };
}

/** a runs first, in slots 0 to 6, and then b. */
const QUEUE = [
  {
    id: "a",
    weight: 9,
    activities: [lift("one", 2), lift("two", 2, { after: "one" }), lift("far", 2, { after: "two" })],
  },
  { id: "b", activities: [lift("one", 2)] },
];

test.each([...MECHANISMS.keys()])("%s: a replan with no change moves nothing inside the window", async (mechanism) => {
  const { market, startsOf } = marketOf(QUEUE.map((each, index) => ({ ...each, weight: 1 + 99 * index })));
  await market.open({ settings: { ...SETTINGS, objective: "makespan" }, policy: { freezeSlots: 7 } });
  const before = [startsOf("a"), startsOf("b")];
  expect(await market.negotiate({ mechanism, seed: 5, options: { stability: 0 } })).toMatchObject({ revision: 2 });
  expect([startsOf("a"), startsOf("b")]).toEqual(before);
});

test.each([
  [undefined, [2, 4, 6], [0]],
  [4, [0, 2, 6], [4]],
])("with a freeze window of %s, a project that becomes urgent takes the first slots after it", async (slots, a, b) => {
  const { market, startsOf } = marketOf(QUEUE);
  await market.open({ settings: SETTINGS, policy: { freezeSlots: slots } });
  expect([startsOf("a"), startsOf("b")]).toEqual([[0, 2, 4], [6]]);
  await market.report("project-b", { kind: "terms", weight: 1000 });
  expect([startsOf("a"), startsOf("b")]).toEqual([a, b]);
});

test("frozen work gives way where it has lost its capacity, or a deadline needs its place", async () => {
  const { market, startsOf } = marketOf(QUEUE);
  await market.open({ settings: SETTINGS, policy: { freezeSlots: 4 } });
  await market.report("resource-crane", { kind: "capacity", from: 2, to: 3, capacity: 0 });
  expect(startsOf("a").slice(0, 2)).toEqual([0, 3]);
  const project = { ...market.portfolio.projects[1]!, deadline: 2 };
  expect(await market.report("project-b", { kind: "replace", description: { project } })).toMatchObject({
    revision: 3,
  });
  expect(startsOf("b")).toEqual([0]);
});

test("a late report displaces assumed work, and two reports that collide are shown to both sites", async () => {
  const { market, scheduleOf } = marketOf([
    { id: "a", activities: [lift("one", 3)] },
    { id: "b", release: 3, activities: [lift("one", 4)] },
  ]);
  await market.negotiate();
  await market.open({ now: 5 });
  expect(await market.report("project-a", { kind: "finish", activity: "one", slot: 60 })).toMatchObject({
    reason: expect.stringContaining("still to come"),
  });
  await market.report("project-a", { kind: "overrun", activity: "one", by: 3 });
  expect(scheduleOf("b")).toMatchObject({ activities: [{ start: 6 }], conflicts: [{ began: 3 }] });
  expect(market.referee.record.collisions).toEqual([]);

  await market.report("project-b", { kind: "start", activity: "one", slot: 3 });
  const collision = { resource: "crane", from: 3, to: 6 };
  expect([scheduleOf("a").collisions, scheduleOf("b").collisions]).toEqual([[collision], [collision]]);
  expect(market.referee.record.collisions).toMatchObject([{ ...collision, projects: ["a", "b"] }]);
});

test("a new site enters neither on another's event nor with the clock, but when it is admitted", async () => {
  const { market, scheduleOf } = marketOf(QUEUE, "project-b");
  await market.negotiate();
  market.start(market.specs.at(-1)!);
  await market.world.runUntil(() => false, 3000);
  expect(await market.report("project-a", { kind: "terms", weight: 2 })).toMatchObject({ revision: 2 });
  expect(await market.open({ now: 1 })).toMatchObject({ revision: 3 });
  expect(scheduleOf("b")).toBeUndefined();
  await market.open({ admit: ["project-b"] });
  expect(scheduleOf("b").accepted).toBe(true);
});

test("the clock goes on with the standing plan where a better one would need approval", async () => {
  const { market, startsOf } = marketOf(QUEUE);
  await market.open({ settings: SETTINGS, policy: { freezeSlots: 9 } });
  await market.report("project-b", { kind: "terms", weight: 1000 });
  const policy = { approveOverSlots: 1 };
  expect(await market.open({ settings: SETTINGS, policy })).toMatchObject({ status: "held" });
  expect(await market.open({ now: 1, policy })).toMatchObject({ status: "committed", revision: 3 });
  expect(startsOf("b")).toEqual([6]);
  expect(await market.open({ now: 2, approved: "all" })).toMatchObject({ status: "committed", revision: 4 });
  expect(startsOf("b")).toEqual([2]);
});

test("a project whose follower is away can withdraw, but an outage cannot delay it", async () => {
  const { market } = marketOf([
    { id: "a", activities: [lift("one", 4)] },
    { id: "b", after: "a", activities: [{ id: "fit", duration: 2 }] },
  ]);
  await market.negotiate();
  await market.open({ now: 1 });
  market.stop("project-b");
  const outage = { kind: "capacity", from: 2, to: 3, capacity: 0 } as const;
  expect(await market.report("resource-crane", outage)).toMatchObject({ status: "infeasible" });
  expect(await market.report("project-a", { kind: "withdraw" })).toMatchObject({ status: "applied" });
});

test("a withdrawn project lists no work after a slot that the clock goes back to", async () => {
  const { market, scheduleOf } = marketOf(QUEUE);
  await market.negotiate();
  await market.open({ now: 5 });
  await market.report("project-a", { kind: "withdraw" });
  market.referee.earliestClock = 1;
  await market.open({ now: 1, back: true });
  expect(scheduleOf("a").activities).toMatchObject([{ id: "one", start: 0, finish: 1 }]);
});

test("the operator goes next while sites have events waiting", async () => {
  const { market } = marketOf(QUEUE);
  await market.negotiate();
  const results = ["a", "b"].map((id) => market.post(`project-${id}`, { kind: "terms", weight: 3 }));
  await market.world.runUntil(() => market.referee.disks.get("resource-crane")?.prepared !== undefined, 5000);
  expect(await market.open({ now: 1 })).toMatchObject({ status: "committed", revision: 3 });
  await market.world.runUntil(() => results.every(({ result }) => result), 20_000);
  expect(results.map(({ result }) => result?.status)).toEqual(["applied", "applied"]);
});
