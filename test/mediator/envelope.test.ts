import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { PARAMETERS } from "../../mediator/mechanisms/envelope/parameters.ts";
import { openingEffortFor, paceFor, reservesFor } from "../../mediator/mechanisms/envelope/search/pace.ts";
import type { EnvelopeCall } from "../../protocol/mechanisms/envelope.ts";
import type { Progress, Settings } from "../../protocol/messages/negotiation.ts";
import { DATA, EXAMPLE, hasData, portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { finishesOf, solve, solveAndListen } from "../support/solve.ts";

const lift = (duration: number, more: object = {}) => ({ id: "lift", duration, needs: { crane: 1 }, ...more });
const onCranes = (capacity: number, ...projects: object[]) =>
  portfolioOf({ resources: [{ id: "crane", capacity }], projects });

/** Each project has a lift, other work, and another lift. The one that is scheduled first delays the other. */
const interleaving = () =>
  onCranes(
    1,
    { id: "north", activities: [lift(2), { id: "paint", duration: 8 }, lift(1, { id: "tidy", after: "lift" })] },
    { id: "south", activities: [lift(4), { id: "wire", duration: 1, after: "lift" }] },
  );

test("a round of exchange, as a transcript", async () => {
  const contested = onCranes(1, { id: "north", activities: [lift(2)] }, { id: "south", activities: [lift(3)] });
  const { messages } = await solveAndListen(contested, { rounds: 1 });
  const lines = messages.flatMap(({ sender, receiver, performative, content }) => {
    const { steps, free, envelope } = content as Record<string, { move: string; profile: number[] }[]>;
    if (performative === "cfp")
      return `${receiver} is asked to ${steps!.map(({ move }) => move).join(", ")} in [${free![0]!.profile}]`;
    if (performative === "propose") return `${sender} proposes [${envelope![0]!.profile}]`;
    return performative === "accept-proposal" ? `${receiver} is awarded ${JSON.stringify(content)}` : [];
  });
  expect(lines.join("\n")).toMatchInlineSnapshot(`
    "project-north is asked to bid in [1]
    project-south is asked to bid in [1]
    project-north proposes [2,1,0]
    project-south proposes [3,1,0]
    project-north is asked to bid in [1]
    project-north proposes [2,1,0]
    project-south is asked to bid in [2,0,1]
    project-south proposes [2,0,3,1,0]
    project-south is asked to yield in [2,0,18,1,0]
    project-south proposes [2,0,3,1,0]
    project-north is asked to yield in [2,1,3,0,12,1,0]
    project-north proposes [2,1,0]
    project-north is asked to bid, yield, advance in [2,1,3,0,12,1,0]
    project-north proposes [2,1,0]
    project-south is asked to bid, yield, advance in [2,0,18,1,0]
    project-south proposes [2,0,3,1,0]
    project-north is asked to bid, advance in [2,1,3,0,12,1,0]
    project-north proposes [2,1,0]
    project-south is asked to bid, advance in [2,0,18,1,0]
    project-south proposes [2,0,3,1,0]
    project-north is asked to advance in [2,1,3,0,12,1,0]
    project-north proposes [2,1,0]
    project-south is asked to advance in [2,0,18,1,0]
    project-south proposes [2,0,3,1,0]
    project-north is awarded {"bid":11}
    project-south is awarded {"bid":12}"
  `);
});

test("a project tells the mediator nothing but envelopes, finishes and costs", async () => {
  const { messages } = await solveAndListen(portfolioOf(randomPortfolio(7, { projectCount: 5 })), {});
  const fields = messages
    .filter(({ sender, receiver }) => sender.startsWith("project-") && receiver === "mediator")
    .flatMap(({ content }) => JSON.stringify(content).match(/(?<=")\w+(?=":)/g) ?? []);
  expect([...new Set(fields)].sort().join(" ")).toMatchInlineSnapshot(
    `"after bound delayCost envelope finish fixed leastWork outlook overrun pinned profile rebuilds release resource resourceCost urgency value work"`,
  );
});

test("yielding lets two projects both finish on time, and the search then stops by itself", async () => {
  const solution = await solve(interleaving(), { rounds: 1_000_000 });
  expect(finishesOf(solution)).toEqual({ north: 8, south: 5 });
  expect(solution.rounds).toBeLessThan(100);
});

test("the search stops when nothing has improved for long", async () => {
  const { rounds, metrics } = await solve(readPortfolio(EXAMPLE), { rounds: 1_000_000 });
  expect(metrics.delayCost).toBeGreaterThan(0);
  expect(rounds).toBeLessThan(5000);
});

test("a time limit of 0 gives the first plan, and reported costs never rise", async () => {
  const portfolio = portfolioOf(randomPortfolio(7, { hardConstraints: false, values: false, projectCount: 5 }));
  const reports: Progress[] = [];
  const first = await solve(portfolio, { rounds: undefined, timeLimitMs: 0 });
  const later = await solve(portfolio, { rounds: 200 }, { onProgress: (progress) => reports.push(progress) });
  const costs = reports.map(({ cost }) => cost!);
  expect(first.rounds).toBe(0);
  expect(later.metrics.delayCost).toBeLessThan(first.metrics.delayCost);
  expect(costs).toEqual(costs.toSorted((a, b) => b - a));
  expect(later.metrics.delayCost).toBeLessThanOrEqual(costs.at(-1)!);
});

test("several rounds are in flight at once", async () => {
  const { messages } = await solveAndListen(readPortfolio(EXAMPLE), { rounds: 60 });
  const search = messages.slice(messages.findIndex(({ content }) => (content as Progress).stage === "exchange"));
  let open = 0;
  const inFlight = search.map(
    ({ performative }) => (open += Number(performative === "cfp") - Number(performative === "propose")),
  );
  expect(Math.max(...inFlight)).toBeGreaterThan(1);
});

test("a quadratic cost spreads the delay where a linear one would not", async () => {
  const projects = (delayCost: string) => [
    { id: "long", delayCost, due: 0, activities: [lift(10)] },
    { id: "short", delayCost, due: 8, activities: [lift(9)] },
  ];
  expect(finishesOf(await solve(onCranes(1, ...projects("linear")), {}))).toEqual({ short: 9, long: 19 });
  expect(finishesOf(await solve(onCranes(1, ...projects("quadratic")), {}))).toEqual({ long: 10, short: 19 });
});

test("deadlines that only interleaving can keep are kept", async () => {
  const project = (id: string, release: number, deadline: number, activities: object[]) => ({
    id,
    release,
    deadline,
    activities,
  });
  const portfolio = onCranes(
    1,
    project("a", 0, 7, [
      lift(2),
      { id: "cure", duration: 3, after: "lift" },
      lift(1, { id: "last", after: "cure" }),
      lift(1, { id: "spare" }),
    ]),
    project("b", 0, 5, [lift(3)]),
  );
  expect(finishesOf(await solve(portfolio, {}))).toEqual({ a: 7, b: 5 });
});

test.each([
  [7, null],
  [9, 4],
])("a project that costs the others 8 and is worth %i finishes at %s", async (value, finish) => {
  const portfolio = onCranes(
    1,
    { id: "optional", weight: 100, value, activities: [lift(4)] },
    { id: "firm", weight: 2, activities: [lift(5)] },
  );
  const { projects } = await solve(portfolio, {});
  const reason = finish === null ? "its value does not cover its cost to itself and to the other projects" : undefined;
  expect([projects[0]!.finish, projects[0]!.reason]).toEqual([finish, reason]);
});

test("a project is not rejected if its successor needs it", async () => {
  const portfolio = onCranes(
    1,
    { id: "survey", due: 0, value: 1, activities: [lift(5)] },
    { id: "build", due: 99, value: 50, after: "survey", activities: [lift(1)] },
  );
  expect(finishesOf(await solve(portfolio, {}))).toEqual({ survey: 5, build: 6 });
});

test("the objective makespan serves the project with the long tail first", async () => {
  const portfolio = onCranes(
    1,
    { id: "quick", activities: [lift(2)] },
    { id: "tail", activities: [lift(5), { id: "cure", duration: 10, after: "lift" }] },
  );
  expect((await solve(portfolio, { objective: "delay" })).metrics.tms).toBe(17);
  expect((await solve(portfolio, { objective: "makespan" })).metrics.tms).toBe(15);
});

test("the objective cost takes the slow, cheap crew where that saves more than the delay costs", async () => {
  const resources = [
    { id: "dear", capacity: 2, price: 10, skills: { dig: 1 } },
    { id: "cheap", capacity: 2, price: 2, skills: { dig: 0.5 } },
  ];
  const projects = [1, 100].map((weight) => ({
    id: `weight ${weight}`,
    weight,
    activities: [{ id: "dig", duration: 4, skills: { dig: 1 } }],
  }));
  const crews = async (objective: "delay" | "cost") =>
    (await solve(portfolioOf({ resources, projects }), { objective })).projects.map(
      ({ activities }) => activities[0]!.modeName,
    );
  expect(await crews("delay")).toEqual(["dear", "dear"]);
  expect(await crews("cost")).toEqual(["cheap", "dear"]);
});

test("the objective level flattens shared use, and delays no finish", async () => {
  const activities = [{ id: "long", duration: 12 }, lift(3), lift(3, { id: "second" })];
  const flat = await solve(onCranes(4, { id: "a", activities }, { id: "b", activities }), { objective: "level" });
  expect(flat.metrics).toMatchObject({ tms: 12, variability: 0 });

  for (let seed = 0; seed < 20; seed++) {
    const portfolio = portfolioOf(randomPortfolio(seed));
    const plain = await solve(portfolio, { objective: "delay", rounds: 10 });
    const levelled = await solve(portfolio, { objective: "level", rounds: 10 });
    for (const [index, { finish }] of levelled.projects.entries()) {
      expect(finish ?? 0, `seed ${seed}`).toBeLessThanOrEqual(plain.projects[index]!.finish ?? 0);
    }
  }
});

test("each project learns its solo finish, and which resources delayed it in which slots", async () => {
  const portfolio = portfolioOf({
    resources: ["crane", "crew"].map((id) => ({ id, capacity: 1 })),
    projects: [
      { id: "first", release: 1, weight: 99, activities: [lift(6, { needs: { crane: 1, crew: 0 } })] },
      {
        id: "second",
        activities: [
          { id: "dig", duration: 2, needs: { crew: 1 } },
          lift(3, { after: "dig" }),
          lift(1, { id: "more", after: "dig" }),
        ],
      },
      { id: "third", after: "first", activities: [{ id: "paint", duration: 1 }] },
    ],
  });
  expect((await solve(portfolio, {})).projects).toMatchObject([
    { finish: 7, finishAlone: 7, heldUpBy: [] },
    { finish: 11, finishAlone: 6, heldUpBy: [{ resource: "crane", slots: 5, periods: [{ from: 2, to: 7 }] }] },
    { finish: 8, finishAlone: 1, waitedUntil: 7, heldUpBy: [] },
  ]);
});

test.skipIf(!hasData)("a single project gets the full search, and reaches its known optimum", async () => {
  const portfolio = readPortfolio([join(DATA, "mpsplib/KolischInstanzen/j30/j3013_2.sm")]);
  expect((await solve(portfolio, { rounds: 1_000_000 })).metrics.tms).toBe(62);
});

test.skipIf(!hasData)("on the Ghent files it is never worse than combinatorial", async () => {
  for (const name of readdirSync(join(DATA, "rcmp"))) {
    const portfolio = readPortfolio([join(DATA, "rcmp", name)]);
    const [ours, theirs] = [
      await solve(portfolio, { rounds: 100 }),
      await solve(portfolio, { mechanism: "combinatorial" }),
    ];
    expect(ours.metrics.apd, name).toBeLessThanOrEqual(theirs.metrics.apd);
  }
});

test("with high latency it makes heavier calls, in more replicas", async () => {
  const portfolio = portfolioOf(randomPortfolio(3, { projectCount: 3, hardConstraints: false }));
  const openingEffort = async (settings: Partial<Settings>) => {
    const { messages } = await solveAndListen(portfolio, settings, { latencyMs: 20 });
    const call = messages.find(({ performative }) => performative === "cfp")!.content as EnvelopeCall;
    return (call.steps[0] as { effort: number }).effort;
  };
  expect(await openingEffort({ rounds: undefined, timeLimitMs: 0 })).toBeGreaterThanOrEqual(
    7 * PARAMETERS.effort.opening,
  );
  expect(await openingEffort({ rounds: 0 })).toBe(PARAMETERS.effort.opening);
  expect([paceFor(1), paceFor(40)]).toMatchObject([
    { effortFactor: 1, replicas: 2 },
    { effortFactor: 8, replicas: 8 },
  ]);
});

test("beyond 200 projects the opening bids get shorter, down to a least effort", () => {
  expect([1, 200, 1000, 100_000].map(openingEffortFor)).toEqual([30_000, 30_000, 6000, 2000]);
});

test("after a slow opening, the search and the compaction's bids end before the time limit", () => {
  expect(reservesFor(20, 0, 600)).toEqual({ searchMs: 0, compactionMs: -1000 });
  expect(reservesFor(1000, 0, 3300)).toEqual({ searchMs: 10_000, compactionMs: 7500 });
  // Under latency a slow opening says nothing of the work that follows.
  expect(reservesFor(20, 50, 3300)).toEqual({ searchMs: 2200, compactionMs: -1000 });
});
