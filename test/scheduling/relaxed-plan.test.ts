import { expect, test } from "vitest";
import { Planner } from "../../agents/project/planner.ts";
import { Random } from "../../base/random.ts";
import { meansIn } from "../../model/capacity/buckets.ts";
import { periodsOf } from "../../model/capacity/profile.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { exceedsBudget } from "../../scheduling/network/budgets.ts";
import { linkedStartIn } from "../../scheduling/network/plan.ts";
import { type RelaxedOffer, RelaxedPlan } from "../../scheduling/relaxed/relaxed-plan.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";

const GRAIN = 1 / 16;

/** The first project's relaxed plan, in buckets of one slot, from its plan against all the capacity. */
function relaxedOf({ resources, projects }: Portfolio, count: number, fees?: number[]) {
  const planner = new Planner(projects[0]!);
  const free = resources.map(({ id, capacity }) => ({ resource: id, profile: capacity }));
  planner.load(free, 0);
  const basis = planner.construct();
  const buckets = { from: 0, slots: 1, count };
  const terms = {
    buckets,
    notBefore: 0,
    grains: planner.network.sharedIds.map(() => GRAIN),
    urgency: 1,
    fees,
    seed: 1,
  };
  return { planner, basis, buckets, relaxed: new RelaxedPlan(planner.network, planner.project, basis, terms) };
}

function search(relaxed: RelaxedPlan, offers: RelaxedOffer[]) {
  for (let round = 0; round < 30; round++) relaxed.improve(0, offers, round / 30, 1000, round);
  return relaxed.plan;
}

const onCrane = (project: object) =>
  portfolioOf({ resources: [{ id: "crane", capacity: 9 }], projects: [{ id: "site", ...project }] });
/** There is room for one crane, but not in the slots that are `taken`. */
const craneOffer = (penalty: number, taken: (slot: number) => boolean) => [
  { penalty, room: Array.from({ length: 40 }, (_, slot) => (taken(slot) ? 0 : 1 / GRAIN)) },
];

test("whatever is offered, links, bounds and budgets hold, and the use is that of the plan", () => {
  let [moved, switched] = [0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const written = randomPortfolio(seed, { projectCount: 1, values: false });
    const [project] = written.projects;
    const activities = project!.activities.map((activity) => ({
      ...activity,
      modes: activity.modes.map((mode, index) => ({ ...mode, spends: { money: index } })),
    }));
    const portfolio = portfolioOf({
      ...written,
      projects: [{ ...project, activities, budgets: [{ id: "money", amount: 2 }] }],
    });
    const { planner, basis, buckets, relaxed } = relaxedOf(portfolio, 900);
    if (planner.violationOf(basis) > 0) continue;
    const { network } = planner;
    const offers = network.sharedIds.map(() => ({
      penalty: 0.01 * random.fraction(),
      room: Array.from({ length: buckets.count }, () => random.below(90) - 30),
    }));
    const plan = search(relaxed, offers);

    for (const [node, start] of plan.starts.entries()) {
      const { earliestStart, latestFinish, duration } = network.modes[plan.modes[node]!]!;
      expect(linkedStartIn(network, plan, node, earliestStart), `seed ${seed}`).toBeLessThanOrEqual(start);
      expect(start + duration, `seed ${seed}`).toBeLessThanOrEqual(Math.min(latestFinish, project!.deadline ?? 900));
      moved += Number(start !== basis.starts[node]);
      switched += Number(plan.modes[node] !== basis.modes[node]);
    }
    expect(exceedsBudget(network, plan.modes), `seed ${seed}`).toBe(false);
    const { from, to, grains } = relaxed.use();
    expect(to).toBeGreaterThanOrEqual(planner.finishOf(plan));
    for (const [row, { profile }] of planner.envelopeOf(plan).entries()) {
      const reported = new Array(buckets.count).fill(0).toSpliced(from, grains[row]!.length, ...grains[row]!);
      expect(reported, `seed ${seed}`).toEqual([...meansIn(buckets, profile, GRAIN)]);
    }
  }
  expect(moved).toBeGreaterThan(100);
  expect(switched).toBeGreaterThan(20);
});

test.each([
  [0.1, [2, 5]],
  [0.001, [0, 3]],
])("at a penalty of %f, a chain that meets taken capacity starts at %j", (penalty, starts) => {
  const activities = [
    { id: "lift", duration: 3, needs: { crane: 1 } },
    { id: "fit", duration: 2, after: "lift" },
  ];
  const { relaxed } = relaxedOf(onCrane({ activities }), 40);
  const offers = craneOffer(penalty, (slot) => slot < 2);
  expect([...search(relaxed, offers).starts]).toEqual(starts);
});

test("the prices of a local resource part the work that overloads it", () => {
  const activities = ["a", "b", "c"].map((id) => ({ id, duration: 3, needs: { crane: 1, crew: 1 } }));
  const { planner, relaxed } = relaxedOf(onCrane({ localResources: [{ id: "crew", capacity: 1 }], activities }), 40);
  const offers = craneOffer(0, () => false);
  const [crane] = planner.envelopeOf(search(relaxed, offers));
  expect(periodsOf(crane!.profile).filter(({ value }) => value > 1)).toEqual([]);
});

test.each([
  ["free capacity", 0, undefined, 1],
  ["dear capacity", 0.1, undefined, 0],
  ["a fee", 0, [0, 20], 0],
])("with %s it takes the mode that pays", (_, penalty, fees, mode) => {
  const modes = [
    { duration: 8, needs: { crane: 1 } },
    { duration: 2, needs: { crane: 3 } },
  ];
  const { relaxed } = relaxedOf(onCrane({ activities: [{ id: "lift", modes }] }), 40, fees);
  const offers = craneOffer(penalty, () => false);
  expect([...search(relaxed, offers).modes]).toEqual([mode]);
});
