// Araúzo et al. (2009).
import { join } from "node:path";
import { expect, test } from "vitest";
import { cheapestBundle } from "../../agents/project/mechanisms/market.ts";
import { Planner } from "../../agents/project/planner.ts";
import { adjusted } from "../../agents/resource/mechanisms/market.ts";
import { Random } from "../../base/random.ts";
import { delayCostOf } from "../../model/plan/terms.ts";
import { portfolioOf, ROOT } from "../support/files.ts";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";
import { solve } from "../support/solve.ts";

const mechanism = "market";
const lift = (id: string, duration: number, more: object = {}) => ({ id, duration, needs: { crane: 1 }, ...more });
const onOneCrane = (...projects: object[]) => ({ resources: [{ id: "crane", capacity: 1, price: 1 }], projects });

test("equation 4: a price follows demand minus capacity, and never falls below the cost rate", () => {
  expect(adjusted([1, 5, 1, 5, 1, 2.5, 2], [1, 3, 1, 1, 0], [1], 0.75, 2)).toEqual([1, 6.5, 1, 5, 2]);
});

test("equation 3: on small random chains, the dynamic program equals brute force", () => {
  const HORIZON = 14;
  const RESOURCES = ["R1", "R2"];
  let feasible = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const [project] = portfolioOf({
      resources: RESOURCES.map((id, index) => ({ id, capacity: 1, skills: { C: [1, 0.6][index] } })),
      projects: [
        {
          ...{
            id: "p",
            release: random.below(3),
            due: 3 + random.below(8),
            deadline: HORIZON,
            weight: random.below(4),
          },
          delayCost: random.pick(["linear", "quadratic"]),
          activities: Array.from({ length: 1 + random.below(3) }, (_, id) => ({
            id,
            duration: random.below(4),
            skills: { C: 1 },
            earliestStart: random.below(4),
            after: id === 0 ? [] : [{ activity: id - 1, lag: random.below(2) }],
          })),
        },
      ],
    }).projects;
    const slots = (draw: () => number) => RESOURCES.map(() => Array.from({ length: HORIZON }, draw));
    const [prices, free] = [slots(() => random.below(40) / 4), slots(() => Number(random.chance(0.8)))];
    const envelopeOf = (rows: number[][]) =>
      RESOURCES.map((resource, row) => ({ resource, profile: [...rows[row]!.flatMap((value) => [1, value]), 0] }));
    const priceOf = (row: number, start: number, duration: number) => {
      let price = 0;
      for (let slot = start; slot < start + duration; slot++)
        price += free[row]![slot] ? prices[row]![slot]! : Infinity;
      return price;
    };
    const bruteForce = (index: number, finish: number): number => {
      const activity = project!.activities[index];
      if (activity === undefined) return delayCostOf(project!, finish);
      let least = Infinity;
      for (const [row, { duration }] of activity.modes.entries()) {
        for (
          let start = Math.max(finish + (activity.links[0]?.lag ?? 0), activity.earliestStart!);
          start + duration <= HORIZON;
          start++
        )
          least = Math.min(least, priceOf(row, start, duration) + bruteForce(index + 1, start + duration));
      }
      return least;
    };

    const planner = new Planner(project!);
    const { plan, exact } = cheapestBundle(
      planner,
      { free: envelopeOf(free), notBefore: 0, prices: envelopeOf(prices), moveCost: 0 },
      random,
    );
    const { activities, finish } = planner.scheduleOf(plan);
    const cost = activities.reduce(
      (sum, { start, finish, mode }) => sum + priceOf(mode! - 1, start, finish - start),
      delayCostOf(project!, finish!),
    );
    expect([exact, planner.violationOf(plan) > 0 ? Infinity : cost], `seed ${seed}`).toEqual([
      true,
      bruteForce(0, project!.release),
    ]);
    if (cost < Infinity) feasible++;
  }
  expect(feasible).toBeGreaterThan(100);
});

test("the dual value is a lower bound on chains, and is called one only there", async () => {
  const projects = [3, 4, 5].map((slots) => ({ id: slots, delayCost: "quadratic", activities: [lift("x", slots)] }));
  const { figures, metrics, tables } = await solve(portfolioOf(onOneCrane(...projects)), { mechanism, rounds: 200 });
  const cost = metrics.delayCost + metrics.resourceCost;
  expect(cost).toBe(3 ** 2 + 7 ** 2 + 12);
  expect(figures!["lower bound"]).toBeLessThanOrEqual(cost);
  expect(figures!["duality gap"]).toBeCloseTo((cost - figures!["lower bound"]!) / figures!["lower bound"]!);
  const gaps = tables!.find(({ name }) => name === "rounds")!.rows.map(({ gap }) => Number(gap));
  expect(gaps.at(-1)).toBeLessThan(Math.min(0.1, gaps[0]! / 10));

  const network = { id: "n", activities: [lift("x", 1), lift("y", 1)] };
  expect(Object.keys((await solve(portfolioOf(onOneCrane(...projects, network)), { mechanism })).figures!)).toEqual([
    "dual estimate",
    "estimated gap",
  ]);
});

test("a project is rejected for each of the three reasons", async () => {
  const portfolio = onOneCrane(
    { id: "committed", weight: 100, activities: [lift("x", 4)] },
    { id: "poor", value: 2, release: 20, activities: [lift("x", 3)] },
    { id: "late", value: 99, deadline: 2, activities: [lift("x", 3)] },
    { id: "costly", value: 50, deadline: 3, activities: [lift("x", 3)] },
  );
  expect((await solve(portfolioOf(portfolio), { mechanism })).projects.map(({ reason }) => reason)).toEqual([
    undefined,
    "its value does not cover its costs",
    "it cannot keep its deadline, a pinned start or a maximum lag",
    "it would make other projects miss their deadlines, or cost them more than it brings",
  ]);
});

test("the earliest activities become firm contracts, which a heavier newcomer cannot displace", async () => {
  const portfolio = onOneCrane(
    { id: "a", activities: [lift("x", 2), lift("y", 2, { after: "x" }), lift("z", 2, { after: "y" })] },
    { id: "b", weight: 99, release: 1, activities: [lift("x", 1)] },
  );
  const [first, second] = await play(scenarioWith(portfolio, [{ at: 1, kind: "arrive", project: "b" }]), {
    mechanism,
    options: { firmSlots: 3 },
  });
  expect(first!.solution!.projects[0]).toMatchObject({
    costs: { payment: 6 },
    activities: [{ firm: true }, { firm: true }, { firm: undefined }],
  });
  expect(timesOf(second!)).toEqual({ "a.x": [0, 2], "a.y": [2, 4], "b.x": [4, 5], "a.z": [5, 7] });
});

// The paper reaches 55,700 and 69,369. The optimum is that of a planner who knows all arrivals in advance.
test.each([
  ["table-1", 75_500, 75_750],
  ["table-1-flexible", 87_218, 87_751],
])("%s reaches a total value of %d, and not more than the optimum of %d", async (name, reached, optimum) => {
  const steps = await play(join(ROOT, `examples/arauzo/${name}.yaml`), { mechanism, rounds: 150 });
  const { metrics, tables, projects } = steps.at(-1)!.solution!;
  expect(metrics.totalValue).toBeGreaterThanOrEqual(reached);
  expect(metrics.totalValue).toBeLessThanOrEqual(optimum);
  expect(steps[0]!.solution!.projects.map(({ id, accepted }) => accepted && id)).toEqual(["P1", "P2", "P3"]);
  expect(projects[0]!.costs!.payment).toBeGreaterThan(0);
  expect(tables![0]).toMatchObject({
    name: "bottlenecks",
    rows: [{ resource: expect.stringMatching(/R[12]/) }, {}, {}],
  });
});
