// Tosselli et al. (2018). The transitions are in test/agents/learner.test.ts.
import { expect, test } from "vitest";
import { delegate } from "../../agents/project/mechanisms/delegation.ts";
import { Planner } from "../../agents/project/planner.ts";
import { resourcePayoffOf } from "../../agents/resource/mechanisms/learning.ts";
import { learningTerms } from "../../protocol/mechanisms/learning.ts";
import type { Solution } from "../../run/local-market.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { finishesOf, solve, solveAndListen } from "../support/solve.ts";
import { contentsOf } from "../support/transcript.ts";

const mechanism = "learning";
const lift = (id: string, duration: number, more: object = {}) => ({ id, duration, needs: { crane: 1 }, ...more });
const stagesOf = ({ tables }: Solution) => tables!.find(({ name }) => name === "stages")!.rows;
const nested = {
  id: "a",
  groups: [{ id: "top" }, { id: "middle", parent: "top" }, { id: "low", parent: "middle" }],
  activities: [lift("own", 1), lift("deep", 2, { parent: "low" }), lift("high", 3, { parent: "top" })],
};

test("sub-projects are agents by delegation, at any depth, inside their owner's process", async () => {
  const portfolio = portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects: [nested] });
  const planner = new Planner(portfolio.projects[0]!);
  planner.load([{ resource: "crane", profile: [1] }], 0);
  const idsOf = (nodes: readonly number[]) => nodes.map((node) => planner.network.nodes[node]!.activity.id).join();
  expect(delegate(planner, 0).map(({ own, scope }) => `${idsOf(own)} of ${idsOf(scope)}`)).toEqual([
    "own of own,deep,high",
    "deep of deep",
    " of deep",
    "high of deep,high",
  ]);
  const { messages } = await solveAndListen(portfolio, { mechanism, rounds: 1 });
  expect(contentsOf(messages, "inform", "learning-payoff")).toMatchObject([{ moods: { content: 4, discontent: 0 } }]);
});

test("a resource agent learns to serve the short projects first", async () => {
  const projects = [9, 5, 1].map((slots) => ({ id: `p${slots}`, activities: [lift("x", slots)] }));
  const solution = await solve(portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects }), {
    mechanism,
    rounds: 150,
  });
  expect(stagesOf(solution)[0]).toMatchObject({ stage: 1, duration: 15, "delay cost": 23, use: 1, content: 1 });
  expect(finishesOf(solution)).toEqual({ p1: 1, p5: 6, p9: 15 });
});

test("table 2: under the paper's rules a resource's payoff is its revenue alone", () => {
  const uses = [
    [2, 1, 0],
    [2, 0, 3, 2, 0],
  ];
  const payoff = (options: object) => resourcePayoffOf({ capacity: [2], price: 3 }, uses, learningTerms.parse(options));
  // 8 unit-slots at 3 each; the projects finish in slots 2 and 5; use changes by 1 + 1 + 2 of a capacity of 2.
  expect([payoff({ paperRules: true, costWeight: 5 }), payoff({})]).toEqual([24, 24 - 7 - 2]);
});

test("under the paper's rules a resource keeps its order when no other earns more, and the option is sent only if set", async () => {
  const projects = [9, 5, 1].map((slots) => ({ id: `p${slots}`, activities: [lift("x", slots)] }));
  const portfolio = portfolioOf({ resources: [{ id: "crane", capacity: 1, price: 1 }], projects });
  const paper = await solveAndListen(portfolio, { mechanism, rounds: 150, options: { paperRules: true } });
  const orders = contentsOf(paper.messages, "inform", "learning-order").map((content) => JSON.stringify(content));
  // Every order earns the same, so it leaves the first one only to experiment, in about 5% of the stages.
  expect(orders.filter((order) => order === orders[0]).length).toBeGreaterThan(135);
  const usual = await solveAndListen(portfolio, { mechanism, rounds: 1 });
  expect([paper, usual].map(({ payloads }) => payloads.some((each) => each.includes("paperRules")))).toEqual([
    true,
    false,
  ]);
});

test("the weights decide between a fast, dear crew and a slow, cheap one", async () => {
  const resources = [
    { id: "fast", capacity: 1, price: 5, skills: { dig: 1 } },
    { id: "slow", capacity: 1, price: 1, skills: { dig: 0.5 } },
  ];
  const portfolio = portfolioOf({
    resources,
    projects: [{ id: "a", activities: [{ id: "x", duration: 4, skills: { dig: 1 } }] }],
  });
  const finishWith = async (options: Record<string, number>) =>
    finishesOf(await solve(portfolio, { mechanism, rounds: 200, options })).a;
  expect([await finishWith({ durationWeight: 10 }), await finishWith({ costWeight: 10 })]).toEqual([4, 8]);
});

test("equation 6 sums the rises and the falls of use, and the level weight lowers it", async () => {
  const activities = [lift("x", 2, { parent: "g" }), lift("y", 2), { id: "other", duration: 40 }];
  const portfolio = portfolioOf({
    resources: [{ id: "crane", capacity: 2 }],
    projects: [{ id: "a", groups: [{ id: "g" }], activities }],
  });
  const augrv = async (levelWeight: number) =>
    (await solve(portfolio, { mechanism, rounds: 1000, options: { levelWeight, exploration: 0.5 } })).figures!.AUGRV;
  expect([await augrv(0), await augrv(100)]).toEqual([4 / 2 / 40, 2 / 2 / 40]);
});

test("any stage is feasible, and can be chosen", async () => {
  const portfolio = portfolioOf(randomPortfolio(5, { projectCount: 4 }));
  const options = { exploration: 0.5 };
  const rows = stagesOf(await solve(portfolio, { mechanism, rounds: 12, options }));
  expect(new Set(rows.map(({ total }) => total)).size).toBeGreaterThan(3);
  for (const { stage, cost, "delay cost": delayCost } of rows) {
    const { metrics, figures } = await solve(portfolio, { mechanism, options: { ...options, stage: stage! } });
    expect([figures!.stage, metrics.resourceCost, metrics.delayCost]).toEqual([
      stage,
      expect.closeTo(Number(cost)),
      delayCost,
    ]);
  }
});

test("a resource serves only the projects that it allows", async () => {
  const resources = [
    { id: "fast", capacity: 2, skills: { dig: 1 }, allowed: "a" },
    { id: "slow", capacity: 2, skills: { dig: 0.5 } },
  ];
  const projects = ["a", "b"].map((id) => ({ id, activities: [{ id: "x", duration: 4, skills: { dig: 1 } }] }));
  expect(finishesOf(await solve(portfolioOf({ resources, projects }), { mechanism }))).toEqual({ a: 4, b: 8 });
  const insisting = { id: "b", activities: [{ id: "x", duration: 1, needs: { fast: 1 } }] };
  expect(() => portfolioOf({ resources, projects: [insisting] })).toThrow(
    'needs "fast", which this project is not allowed to use',
  );
});

test("no priority puts an activity before its predecessor", async () => {
  const activities = Array.from({ length: 20 }, (_, id) => lift(String(id), 1, { after: id === 0 ? [] : [id - 1] }));
  const portfolio = portfolioOf({ resources: [{ id: "crane", capacity: 9 }], projects: [{ id: "a", activities }] });
  const rows = stagesOf(await solve(portfolio, { mechanism, rounds: 100, options: { exploration: 1 } }));
  expect(Math.min(...rows.map(({ duration }) => Number(duration)))).toBe(20);
});
