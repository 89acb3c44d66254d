import { describe, expect, test } from "vitest";
import { Planner } from "../../agents/project/planner.ts";
import { Random } from "../../base/random.ts";
import { areaWithin } from "../../model/capacity/profile.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { LEFT_CELLS } from "../../scheduling/kernel/layout.ts";
import { lastTickOf, type Plan } from "../../scheduling/network/plan.ts";
import type { Goal } from "../../scheduling/search/goal.ts";
import { portfolioOf } from "../support/files.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { PlainMinutes } from "./plain-minutes.ts";

const SEEDS = Array.from({ length: Number(process.env.ENTENTE_TEST_SEEDS ?? 50) }, (_, seed) => seed);
const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/** Whole days on weeks of five to seven days. With `oddHours`, some work without resources ends within a day. */
function inWholeDays(seed: number, { oddHours = false, magnitude = 1, pins = false } = {}) {
  const random = new Random(seed);
  const holidays = () => Array.from({ length: random.below(4) }, () => `2027-03-${10 + random.below(20)}`);
  const calendars = Array.from({ length: 1 + random.below(3) }, (_, index) => ({
    id: `week ${index}`,
    workingDays: DAYS.slice(0, 5 + random.below(3)),
    holidays: holidays(),
  }));
  const resource = (id: string) => ({
    id,
    capacity: magnitude * (2 + random.below(2)),
    exceptions: [{ from: random.below(9), to: 10 + random.below(9), capacity: magnitude * random.below(4) }],
  });
  const ids = ["crane", "crew", "a", "b", "c", "d"];
  const mode = () => {
    const needs = ids.filter(() => random.chance(0.3)).map((id) => [id, magnitude * (1 + random.below(2))]);
    const hours = oddHours && needs.length === 0 ? 3 : 8 * random.pick([0, 1, 1, 2, 3, 5, 19])!;
    return { duration: `${hours}h`, needs: Object.fromEntries(needs), calendar: random.pick(calendars)!.id };
  };
  const activities = Array.from({ length: 6 + random.below(14) }, (_, index) => ({
    id: `task ${index}`,
    modes: random.chance(0.2) ? [mode(), mode()] : [mode()],
    after: Array.from({ length: index && random.below(3) }, () => ({
      activity: `task ${random.below(index)}`,
      type: random.chance(0.7) ? "FS" : random.pick(["SS", "FF", "SF"]),
      ...(random.chance(0.3) && { lag: `${8 * (random.below(5) - 1)}h`, calendar: random.pick(calendars)!.id }),
    })),
    due: random.chance(0.2) ? `2027-03-${10 + random.below(20)}` : undefined,
  }));
  const pin = { id: "pin", duration: "16h", pinnedStart: "2027-04-06", needs: { crane: 2 * magnitude } };
  const [resources, localResources] = [ids.slice(0, 2).map(resource), ids.slice(2).map(resource)];
  const project = { id: "site", calendars, workCalendar: "week 0", localResources };
  return {
    calendar: { start: "2027-03-01" },
    resources,
    projects: [{ ...project, activities: pins ? [...activities, pin] : activities }],
  };
}
const anyHours = (seed: number, hardConstraints = false) =>
  randomTimedPortfolio(seed, { projectCount: 1, hardConstraints });

function load(contents: object) {
  const portfolio = portfolioOf(contents);
  const planner = new Planner(portfolio.projects[0]!);
  const { network, workspace } = planner;
  planner.load(
    portfolio.resources.map(({ id, capacity }) => ({ resource: id, profile: capacity })),
    0,
  );
  const shared = network.sharedIds.map((id) => portfolio.resources.find((each) => each.id === id)!.capacity);
  const { kernel } = workspace;
  const { forward, backward, routines } = kernel;
  const shuffle = (random: Random) => {
    for (let move = 0; move < 10; move++)
      routines.shift(forward.address, backward.address, random.below(network.nodes.length));
    forward.choices.set(network.nodes.map(({ firstMode, modeCount }) => firstMode + random.below(modeCount)));
  };
  /** Gives what `action` gives on the cells, if there are any, and on the skylines. */
  const inEachLoop = <Result>(action: () => Result) => {
    const results: Result[] = [];
    kernel.loop.search(() => results.push(action()) && LEFT_CELLS);
    return results;
  };
  const violations = (plan: Plan) => checkSchedule(portfolio, { projects: [planner.scheduleOf(plan)] });
  return { planner, network, workspace, kernel, shared, shuffle, inEachLoop, violations };
}

function goalOf({ network }: Planner, more: Partial<Goal> = {}): Goal {
  const charges = { rates: network.modes.map(() => 0.1), fees: network.modes.map(() => 0) };
  return { charges, finishCost: { perSlot: 1 }, temperature: 0.3, schedules: 40, startFits: false, ...more };
}

describe.each([
  ["any hours", (seed: number) => anyHours(seed), 1],
  ["whole days", (seed: number) => inWholeDays(seed), 2],
])("with %s", (_, portfolioFor, loops) => {
  test("serial generation and use equal the plain version on random lists and modes", () => {
    let inBoth = 0;
    for (const seed of SEEDS) {
      const { planner, network, workspace, kernel, shared, shuffle, inEachLoop } = load(portfolioFor(seed));
      if (network.nodes.length === 0) continue;
      const { forward } = kernel;
      const plain = new PlainMinutes(network, shared);
      kernel.adopt(planner.construct(), forward);
      shuffle(new Random(seed));
      const expected = plain.generate(forward.list, forward.choices);
      const plans = inEachLoop(() => {
        forward.pass(0);
        return kernel.planOf(forward);
      });
      for (const { starts } of plans.slice(-loops)) expect([...starts], `seed ${seed}`).toEqual(expected);
      inBoth += plans.length - 1;
      const slots = Array.from({ length: planner.finishOf(plans.at(-1)!) + 1 }, (_, slot) => slot);
      const use = workspace.useOf(plans.at(-1)!, shared.length + network.localCapacities.length);
      expect(
        use.map((profile) => slots.map((slot) => areaWithin(profile, slot, slot + 1))),
        `seed ${seed}`,
      ).toEqual(use.map((_, row) => slots.map((slot) => plain.peakIn(row, slot))));
    }
    if (loops === 2) expect(inBoth).toBeGreaterThan(0.9 * SEEDS.length);
  });
});

const KINDS: [string, (seed: number) => object][] = [
  ["any hours", (seed) => anyHours(seed)],
  ["pins and levels of effort", (seed) => anyHours(seed, true)],
  ["whole days and a pin", (seed) => inWholeDays(seed, { pins: true })],
  ["whole days in wide lanes", (seed) => inWholeDays(seed, { magnitude: seed % 2 ? 300 : 70_000 })],
  ["work that ends within a day", (seed) => inWholeDays(seed, { oddHours: true })],
];

describe.each(KINDS)("with %s", (_, portfolioFor) => {
  test("a pass after a change equals a whole one", () => {
    let finished = 0;
    for (const seed of SEEDS) {
      const { planner, network, kernel, inEachLoop } = load(portfolioFor(seed));
      const { forward, backward, routines } = kernel;
      if (network.nodes.length === 0) continue;
      const [random, first] = [new Random(seed), planner.construct()];
      for (const [side, other] of [
        [forward, backward],
        [backward, forward],
      ] as const) {
        const floor = side === forward ? 0 : planner.workspace.end - lastTickOf(network, first);
        inEachLoop(() => {
          kernel.adopt(first, side);
          for (let trial = 0; trial < 8; trial++) {
            side.pass(floor);
            routines.keepTimes(side.address);
            const known = side.times.slice();
            const index = random.below(network.nodes.length);
            const target = routines.shift(side.address, other.address, index);
            const [from, to] = [Math.min(index, target), Math.max(index, target)];
            const hasFinished = routines.passAfterChange(side.address, floor, from, to, 2 ** 31 - 1);
            const partly = hasFinished ? side.times.slice() : known;
            side.pass(floor);
            expect(partly, `seed ${seed}`).toEqual(side.times);
            finished += hasFinished;
          }
        });
      }
    }
    expect(finished).toBeGreaterThan(10);
  });

  test("searches early and late give feasible plans that are no later than the first", () => {
    let moved = 0;
    for (const seed of SEEDS) {
      const { planner, workspace, shared, violations } = load(portfolioFor(seed));
      const random = new Random(seed);
      const early = workspace.improve(planner.construct(), goalOf(planner), random);
      expect(violations(early), `seed ${seed}`).toEqual([]);
      const finishBy = planner.finishOf(early) + 2;
      workspace.load({ free: shared, from: 0, to: finishBy + 3 });
      const late = workspace.improve(
        early,
        goalOf(planner, { finishBy, finishCost: { perSlot: 0 }, startFits: true }),
        random,
      );
      expect(violations(late), `seed ${seed}`).toEqual([]);
      if (planner.network.holds.length === 0)
        expect(planner.finishOf(late), `seed ${seed}`).toBeLessThanOrEqual(finishBy);
      expect(planner.latenessCostOf(late), `seed ${seed}`).toBeLessThanOrEqual(planner.latenessCostOf(early) + 1e-9);
      moved += Number(late.starts.some((start, node) => start > early.starts[node]!));
      expect(violations(workspace.advance(late, finishBy)), `seed ${seed}`).toEqual([]);
    }
    expect(moved).toBeGreaterThan(0.7 * SEEDS.length);
  });
});

test("work starts within a cell where a link lets it", () => {
  const activities = [
    { id: "brief", duration: "3h" },
    { id: "lift", duration: "8h", needs: { crane: 1 }, after: "brief" },
    { id: "set", duration: "8h", needs: { crane: 1 }, after: "brief" },
  ];
  const resources = [{ id: "crane", capacity: 1 }];
  const { planner, network, workspace, inEachLoop } = load({
    calendar: { start: "2027-03-01" },
    resources,
    projects: [{ id: "site", activities }],
  });
  expect(inEachLoop(() => 0)).toHaveLength(2);
  const onCells = {
    starts: Int32Array.of(0, 1440, 2880).map((tick) => network.modes[0]!.earliestStart + tick),
    modes: Int32Array.of(0, 1, 2),
    violation: 0,
  };
  const { starts } = workspace.improve(onCells, goalOf(planner), new Random(1));
  expect([...starts].map((tick) => network.clock.describeDate(tick)).sort()).toEqual([
    "2027-03-01 08:00",
    "2027-03-01 11:00",
    "2027-03-02 11:00",
  ]);
});

test("work on a shared resource has no last fit before the market's first day", () => {
  const activities = [{ id: "lift", duration: "16h", needs: { crane: 1 }, during: { crane: { from: "8h" } } }];
  const { network, workspace } = load({
    calendar: { start: "2027-03-01" },
    resources: [{ id: "crane", capacity: 1, exceptions: [{ from: 1, to: 2, capacity: 0 }] }],
    projects: [{ id: "site", dataDate: "2027-02-22", release: "2027-02-22", activities }],
  });
  const { earliestStart } = network.modes[0]!;
  expect(workspace.origin).toBeLessThan(earliestStart - 1440);
  workspace.clear();
  expect(workspace.lastFit(0, workspace.origin, earliestStart)).toBeUndefined();
});
