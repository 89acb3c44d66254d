// Links between projects in repairs, and in a standing market whose sites come and go.
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Outcome } from "../../protocol/messages/negotiation.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { SimulatedMarket } from "../simulation/market.ts";
import { fileWith } from "../support/files.ts";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";

const SHELL = { id: "shell", activities: [{ id: "pour", duration: 5, needs: { crane: 1 }, gives: "slab" }] };
const FIT_OUT = {
  id: "fit-out",
  activities: [{ id: "wire", duration: 3, awaits: { project: "shell", handOver: "slab" } }],
};
const RESOURCES = [{ id: "crane", capacity: 1 }];
const PORTFOLIO = { resources: RESOURCES, projects: [SHELL, FIT_OUT] };

test.each([...MECHANISMS.keys()])("%s: a giver's overrun and outage move its receiver", async (mechanism) => {
  const events = [
    { at: 2, kind: "overrun", project: "shell", activity: "pour", by: 2 },
    { at: 3, kind: "capacity", resource: "crane", capacity: 0, to: 6 },
  ];
  const steps = (await play(scenarioWith(PORTFOLIO, events), { mechanism, rounds: 8 })).map(timesOf);
  expect(steps.slice(0, 2).map((times) => times["fit-out.wire"])).toEqual([
    [5, 8],
    [7, 10],
  ]);
  expect(steps[2]!["shell.pour"]![1]).toBeGreaterThan(7);
  expect(steps[2]!["fit-out.wire"]![0]).toBe(steps[2]!["shell.pour"]![1]);
});

test.each([
  ["finishes early", SHELL, { kind: "finish", activity: "pour" }],
  ["withdraws", { ...SHELL, release: 9 }, { kind: "withdraw" }],
])("a late receiver starts at once when its giver %s", async (_, shell, event) => {
  const portfolio = { ...PORTFOLIO, projects: [shell, { ...FIT_OUT, due: 0 }] };
  const steps = await play(scenarioWith(portfolio, [{ at: 2, project: "shell", ...event }]), { rounds: 8 });
  expect(timesOf(steps.at(-1)!)["fit-out.wire"]).toEqual([2, 5]);
});

test("a giver goes on with its other work once its last hand-over is certain", async () => {
  const shell = { ...SHELL, activities: [...SHELL.activities, { id: "roof", duration: 4, after: "pour" }] };
  const events = [{ at: 2, kind: "overrun", project: "shell", activity: "pour", by: 1 }];
  const steps = await play(scenarioWith({ ...PORTFOLIO, projects: [shell, FIT_OUT] }, events), { rounds: 8 });
  expect(timesOf(steps.at(-1)!)).toEqual({ "shell.pour": [0, 6], "shell.roof": [6, 10], "fit-out.wire": [6, 9] });
});

test("work cannot be started before its hand-over", async () => {
  const events = [4, 5].map((at) => ({ at, kind: "start", project: "fit-out", activity: "wire" }));
  const [, early, inTime] = await play(scenarioWith(PORTFOLIO, events), { rounds: 8 });
  expect(JSON.stringify(early)).toContain("cannot start yet, as it waits for the hand-over");
  expect(inTime!.solution!.projects[1]!.activities).toMatchObject([{ start: 5, reportedStart: true }]);
});

/** Each site reads its own file alone, so nobody has checked the links. */
function marketOf(...projects: object[]) {
  const sites = projects.map((project) =>
    readPortfolio([fileWith({ resources: RESOURCES, projects: [project] })], { partial: true }),
  );
  const market = new SimulatedMarket({ ...sites[0]!, projects: sites.flatMap((site) => site.projects) }, 1);
  const start = (...addresses: string[]) =>
    addresses.map((address) => market.start(market.specs.find((spec) => spec.address === address)!));
  start("director", "mediator", "resource-crane");
  const negotiate = async (mechanism = "envelope", now?: number) => {
    await market.world.runUntil(() => false, 10_000);
    return placesOf(await market.negotiate({ mechanism }, undefined, now));
  };
  return { market, world: market.world, start, negotiate };
}

function placesOf(outcome: Outcome) {
  if (outcome.status !== "committed") return outcome;
  return Object.fromEntries(
    outcome.projects.map(({ id, finish, leftOut }) => [id, leftOut ? [finish, leftOut] : finish]),
  );
}

test("a link holds while either site is absent", async () => {
  const { world, start, negotiate } = marketOf(SHELL, FIT_OUT, { id: "other", activities: [{ id: "a", duration: 1 }] });
  const [fitOut] = start("project-fit-out", "project-other");
  expect(await negotiate()).toMatchObject({
    "fit-out": [null, 'project "fit-out" follows "shell", which has no place in the plan'],
    other: 1,
  });
  const [shell] = start("project-shell");
  expect(await negotiate()).toEqual({ shell: 5, "fit-out": 8, other: 1 });

  world.kill(fitOut!);
  expect(await negotiate()).toMatchObject({
    shell: [5, 'project "shell" is followed by "fit-out", which takes no part'],
    "fit-out": [8, expect.any(String)],
  });
  world.kill(shell!);
  await world.runUntil(() => false, 10_000);
  start("project-fit-out");
  expect(await negotiate()).toEqual({ shell: [5, "project-shell is not there"], "fit-out": 8, other: 1 });
});

test("an absent receiver does not hold back a giver whose hand-over is certain", async () => {
  const { market, world, start, negotiate } = marketOf(SHELL, FIT_OUT);
  const [fitOut] = start("project-fit-out", "project-shell");
  await negotiate();
  world.kill(fitOut!);
  expect(await negotiate("envelope", 2)).toEqual({ shell: 5, "fit-out": [8, "project-fit-out is not there"] });
  // The outage would make the giver start again, and finish after the receiver's start.
  const outage = await market.report("resource-crane", { kind: "capacity", capacity: 0, from: 2, to: 4 });
  expect(outage.status).not.toBe("applied");
});

test("a revoked giver binds nothing, also in a later event", async () => {
  const { market, start, negotiate } = marketOf(SHELL, { ...FIT_OUT, due: 0 });
  start("project-fit-out", "project-shell");
  await negotiate();
  market.referee.released.push("project-shell");
  market.stop("project-shell");
  expect(await negotiate()).toEqual({ "fit-out": 3 });
  expect(await market.report("project-fit-out", { kind: "terms", weight: 2 })).toMatchObject({ status: "applied" });
});

test("a site that awaits an id which nobody gives is left out, with the reason", async () => {
  const { start, negotiate } = marketOf(
    { ...SHELL, activities: [{ id: "pour", duration: 5, gives: "slap" }] },
    FIT_OUT,
  );
  start("project-shell", "project-fit-out");
  expect(await negotiate()).toEqual({
    shell: 5,
    "fit-out": [null, 'project "fit-out" awaits the hand-over "slab", which project "shell" does not give'],
  });
});

test.each([
  ["envelope", 2],
  ["envelope", 0],
  ["contract-net", 0],
])(
  "%s: a cycle through two sites, of activities of %i slots, does not stop the market",
  async (mechanism, duration) => {
    const site = (id: string, other: string) => ({
      id,
      activities: [{ id: "work", duration, gives: "done", awaits: { project: other, handOver: "done" } }],
    });
    const { start, negotiate } = marketOf(site("a", "b"), site("b", "a"), SHELL);
    start("project-a", "project-b", "project-shell");
    const places = await negotiate(mechanism);
    expect(places).toMatchObject({ shell: 5 });
    if (mechanism === "envelope" && duration === 0) expect(places).toMatchObject({ a: 0, b: 0 });
    else expect(JSON.stringify(places)).toContain("form a cycle among the activities of");
  },
);
