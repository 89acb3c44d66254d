import { describe, expect, test } from "vitest";
import { Planner } from "../../agents/project/planner.ts";
import { Random } from "../../base/random.ts";
import { generatePlainly, slotsOf } from "../../bench/kernel/plain-generation.ts";
import { add, NOTHING } from "../../model/capacity/profile.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { unhinderedFinish } from "../../model/time/early-dates.ts";
import { Slack } from "../../scheduling/generate/slack.ts";
import { criticalPathOf } from "../../scheduling/network/critical-path.ts";
import type { Plan } from "../../scheduling/network/plan.ts";
import { SlotPrices, shiftToCheaperSlots } from "../../scheduling/search/shifting.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";

/** The portfolio's first project, loaded with all the shared capacity. */
function load(contents: object) {
  const portfolio = portfolioOf(contents);
  const project = portfolio.projects[0]!;
  const planner = new Planner(project);
  planner.load(
    portfolio.resources.map(({ id, capacity }) => ({ resource: id, profile: capacity })),
    0,
  );
  const violations = (plan: Plan) => checkSchedule(portfolio, { projects: [planner.scheduleOf(plan)] });
  const startsOf = (plan: Plan) =>
    Object.fromEntries(planner.scheduleOf(plan).activities.map(({ id, start }) => [id, start]));
  return { portfolio, project, planner, workspace: planner.workspace, violations, startsOf };
}
function packLate(planner: Planner, plan: Plan, random: Random): Plan {
  const { modes } = planner.network;
  const goal = {
    finishBy: planner.finishOf(plan),
    charges: { rates: modes.map(() => 1), fees: modes.map(() => 0) },
    finishCost: { perSlot: 0 },
    temperature: 1,
    schedules: 20,
    startFits: true,
  };
  return planner.workspace.improve(plan, goal, random);
}
const fallingPrices = (slots: number) =>
  new SlotPrices([...Array.from({ length: slots }, (_, slot) => [1, 1 / Math.sqrt(slot + 1)]).flat(), 0], 0);
const SEEDS = Array.from({ length: 120 }, (_, seed) => seed);
const loadRandom = (seed: number, magnitude = 1) =>
  load(randomPortfolio(seed, { projectCount: 1, hardConstraints: false, magnitude }));

describe.each([
  ["8-bit", 1],
  ["16-bit", 300],
  ["32-bit", 70_000],
])("with %s lanes", (_, magnitude) => {
  test("serial generation equals the plain version on random lists and modes", () => {
    for (const seed of SEEDS) {
      const { portfolio, project, planner, workspace } = loadRandom(seed, magnitude);
      const { network, kernel } = workspace;
      const { forward, backward, routines } = kernel;
      const { choices } = forward;
      const resources = [...portfolio.resources, ...project.resources];
      const capacities = new Map(resources.map(({ id, capacity }) => [id, slotsOf(capacity, 2000)]));
      const random = new Random(seed);
      kernel.adopt(planner.construct(), forward);
      for (let trial = 0; trial < 5; trial++) {
        for (let move = 0; move < 10; move++)
          routines.shift(forward.address, backward.address, random.below(choices.length));
        choices.set(network.nodes.map(({ firstMode, modeCount }) => firstMode + random.below(modeCount)));
        forward.pass(0);
        const steps = Array.from(forward.list, (node) => {
          const { activity, firstMode } = network.nodes[node]!;
          return { activity, mode: activity.modes[choices[node]! - firstMode]! };
        });
        const expected = generatePlainly(steps, capacities, project.release);
        const { starts } = kernel.planOf(forward);
        expect([...starts], `seed ${seed}`).toEqual(
          network.nodes.map(({ activity }) => expected.get(activity.id)!.start),
        );
      }
    }
  });

  test("a pass after a change equals a whole one, and ends early only if nothing moves or a moved activity is late", () => {
    const outcomes = { finished: 0, unchanged: 0, late: 0 };
    for (const seed of SEEDS) {
      const { planner, workspace } = loadRandom(seed, magnitude);
      const { kernel } = workspace;
      const { forward, backward, routines } = kernel;
      const { choices } = forward;
      const random = new Random(seed);
      kernel.adopt(planner.construct(), forward);
      for (let trial = 0; trial < 20; trial++) {
        forward.pass(0);
        routines.keepTimes(forward.address);
        const [known, limit] = [forward.times.slice(), forward.finish];
        const index = random.below(choices.length);
        const target = routines.shift(forward.address, backward.address, index);
        const [from, to] = [Math.min(index, target), Math.max(index, target)];
        const hasFinished = routines.passAfterChange(forward.address, 0, from, to, limit);
        const partly = kernel.planOf(forward);
        forward.pass(0);
        const isUnchanged = known.every((time, place) => time === forward.times[place]);
        const expected = isUnchanged ? "unchanged" : forward.finish > limit ? "late" : "finished";
        outcomes[expected]++;
        expect(hasFinished, `seed ${seed}`).toBe(Number(expected === "finished"));
        if (hasFinished) expect(partly, `seed ${seed}`).toEqual(kernel.planOf(forward));
      }
    }
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(10);
  });

  test("the kernel's advance and use equal the plain versions", () => {
    for (const seed of SEEDS) {
      const { planner, workspace } = loadRandom(seed, magnitude);
      const { network, origin } = workspace;
      const random = new Random(seed);
      const late = packLate(planner, planner.construct(), random);
      const until = origin + random.below(40);
      const order = workspace.orderOf(late);
      const slack = new Slack(workspace, late);
      for (const node of order.filter((each) => late.starts[each]! < until)) {
        slack.lift(node);
        slack.drop(node, slack.firstFit(node, slack.earliest(node)));
      }
      expect(workspace.advance(late, until).starts, `seed ${seed}`).toEqual(slack.starts);

      const counts = (node: number) => node % 4 > 0;
      const uses = [...late.starts].flatMap((start, node) =>
        counts(node) ? [workspace.useOfMode(late.modes[node]!, start)] : [],
      );
      expect(workspace.useOf(late, network.sharedIds.length, counts), `seed ${seed}`).toEqual(
        network.sharedIds.map((_, row) => uses.reduce((sum, each) => add(sum, each[row]!), NOTHING)),
      );
    }
  });

  test("every way to make or change a plan keeps it feasible and its finish no later", () => {
    for (const seed of SEEDS) {
      const { planner, workspace, violations } = loadRandom(seed, magnitude);
      const { origin, span, network } = workspace;
      const random = new Random(seed);
      const prices = network.sharedIds.map(() => fallingPrices(origin + span));
      let plan = planner.construct();
      expect(violations(plan), `seed ${seed}`).toEqual([]);
      for (const change of [
        (old: Plan) => shiftToCheaperSlots(workspace, old, prices),
        (old: Plan) => packLate(planner, old, random),
        (old: Plan) => workspace.advance(old, origin + random.below(40)),
        (old: Plan) => planner.search.shorten(old, 40, random),
      ]) {
        const next = change(plan);
        expect(violations(next), `seed ${seed}`).toEqual([]);
        expect(planner.finishOf(next), `seed ${seed}`).toBeLessThanOrEqual(planner.finishOf(plan));
        plan = next;
      }
    }
  });
});

test("the solver's critical path agrees with the model's", () => {
  for (const seed of SEEDS) {
    const { project, planner } = load(randomPortfolio(seed, { projectCount: 1 }));
    expect(criticalPathOf(planner.network).finish).toBe(unhinderedFinish(project));
  }
});

const job = (id: string, duration: number, van: number, more: object = {}) => ({
  id,
  duration,
  needs: { van },
  ...more,
});

test("parallel generation takes the latest finish first, and fits whole durations into varying capacity", () => {
  const { planner, startsOf } = load({
    localResources: [{ id: "van", capacity: 1, exceptions: [{ from: 4, to: 5, capacity: 0 }] }],
    activities: [job("spare", 3, 1), job("small", 1, 1), job("urgent", 2, 1), job("long", 9, 0, { after: "urgent" })],
  });
  expect(startsOf(planner.construct())).toEqual({ urgent: 0, small: 2, long: 2, spare: 5 });
});

test("parallel generation keeps a pinned activity's place, and gets its predecessors there in time", () => {
  const { planner, startsOf } = load({
    localResources: [{ id: "van", capacity: 1 }],
    activities: [
      job("big", 4, 1),
      job("tail", 20, 0, { after: "big" }),
      job("before", 2, 1),
      job("pin", 1, 1, { after: "before", pinnedStart: 3 }),
    ],
  });
  expect(startsOf(planner.construct())).toEqual({ before: 0, pin: 3, big: 4, tail: 8 });
});

test("justification packs late against a finish, and early again", () => {
  const { planner, workspace, startsOf } = load({
    localResources: [{ id: "van", capacity: 1 }],
    activities: [job("a", 2, 1), job("b", 3, 1, { after: "a" }), job("c", 1, 0)],
  });
  const { kernel } = workspace;
  const { forward, backward } = kernel;
  const span = workspace.end - workspace.origin;
  kernel.adopt(planner.construct(), backward);
  backward.pass(span - 6);
  expect(startsOf(kernel.planOf(backward))).toEqual({ a: 1, b: 3, c: 5 });
  kernel.routines.turn(backward.address, forward.address);
  forward.pass(0);
  expect(startsOf(kernel.planOf(forward))).toEqual({ a: 0, b: 2, c: 0 });
});

test("search finds the order and the mode that the priority rule misses", () => {
  const { planner } = load({
    localResources: [{ id: "van", capacity: 2 }],
    activities: ["a", "b"].map((id) => ({
      id,
      modes: [
        { duration: 4, needs: { van: 2 } },
        { duration: 5, needs: { van: 1 } },
      ],
    })),
  });
  const first = planner.construct();
  expect([first, planner.search.shorten(first, 200, new Random(1))].map((plan) => planner.finishOf(plan))).toEqual([
    8, 5,
  ]);
});

test("work that fits nowhere is a violation, not a hang", () => {
  const { planner } = load({
    localResources: [{ id: "van", capacity: 0, exceptions: [{ from: 0, to: 3, capacity: 1 }] }],
    activities: [job("a", 2, 1), job("b", 2, 1), job("c", 30, 1)],
  });
  const plan = planner.search.shorten(planner.construct(), 50, new Random(1));
  expect(plan.violation).toBeGreaterThan(0);
  expect(() => planner.bidOf(plan)).toThrow("no room");
});

test("in a large project, shifting still keeps the plan feasible and makes it cheaper", () => {
  const { planner, workspace, violations } = load({
    resources: [{ id: "van", capacity: 3 }],
    projects: [
      { id: "p", activities: [job("long", 900, 0), ...Array.from({ length: 600 }, (_, id) => job(`${id}`, 2, 1))] },
    ],
  });
  const prices = [fallingPrices(workspace.end - workspace.origin)];
  const plan = shiftToCheaperSlots(workspace, planner.construct(), prices);
  expect(violations(plan)).toEqual([]);
  expect(planner.envelopeOf(plan)).toEqual([{ resource: "van", profile: [500, 0, 400, 3, 0] }]);
});
