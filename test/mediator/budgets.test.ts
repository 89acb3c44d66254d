import { describe, expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { chooseWithin, totalOf } from "../../model/plan/budget-choice.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { solve } from "../support/solve.ts";

const pour = (id: string, saving: number, after?: string) => ({
  id,
  after,
  modes: [
    { name: "rushed", duration: 6 - saving, needs: { crane: 1 }, spends: { money: 0.1 } },
    { name: "normal", duration: 6, needs: { crane: 1 } },
  ],
});
/** The money pays for rushing two of three pours. */
const site = (amount = 0.2, more = {}) => ({
  resources: [{ id: "crane", capacity: 1 }],
  projects: [
    {
      id: "site",
      budgets: [{ id: "money", amount }],
      activities: [pour("a", 2), pour("b", 4, "a"), pour("c", 3, "b")],
      ...more,
    },
  ],
});
const modesOf = ({ projects }: Awaited<ReturnType<typeof solve>>) =>
  projects[0]!.activities.map((each) => each.modeName);

/** Budgets that a random choice of modes just keeps. */
function withBudgets(seed: number) {
  const random = new Random(seed);
  const portfolio = randomPortfolio(seed, { hardConstraints: false, values: false });
  const projects = portfolio.projects.map((project) => {
    const activities = project.activities.map((activity) => ({
      ...activity,
      modes: activity.modes.map((mode) => ({ ...mode, spends: { SECRET: random.below(9), steel: random.below(9) } })),
    }));
    const chosen = activities.map(({ modes }) => random.pick(modes)!.spends);
    const budgets = (["SECRET", "steel"] as const).map((id) => ({
      id,
      amount: chosen.reduce((sum, spends) => sum + spends[id], 0),
    }));
    return { ...project, budgets, activities };
  });
  return portfolioOf({ ...portfolio, projects });
}

describe.each([...MECHANISMS.keys()])("%s", (mechanism) => {
  test("spends a budget where it saves the most time", async () => {
    const solution = await solve(portfolioOf(site()), { mechanism });
    expect(modesOf(solution)).toEqual(["normal", "rushed", "rushed"]);
  });

  test("keeps tight budgets in random portfolios, also in a replan", async () => {
    for (let seed = 1; seed <= 4; seed++) {
      const portfolio = withBudgets(seed);
      const earlier = await solve(portfolio, { mechanism, seed, rounds: 6 });
      const later = await solve(portfolio, { mechanism, seed, rounds: 6 }, { earlier, now: 12 });
      expect([...checkSchedule(portfolio, earlier), ...checkSchedule(portfolio, later)]).toEqual([]);
    }
  });
});

test.each([{}, { dataDate: "2027-03-01" }])("a replan counts what begun work has spent: %j", async (more) => {
  const portfolioWith = (amount: number) => portfolioOf({ calendar: { start: "2027-03-01" }, ...site(amount, more) });
  const earlier = await solve(portfolioWith(0.3), {});
  expect(modesOf(earlier)).toEqual(["rushed", "rushed", "rushed"]);
  expect(modesOf(await solve(portfolioWith(0.2), {}, { earlier, now: 1 }))).toEqual(["rushed", "rushed", "normal"]);
});

test("the checker names an exceeded budget", async () => {
  const rushed = await solve(portfolioOf(site(0.3)), {});
  expect(checkSchedule(portfolioOf(site(0.2)), rushed)).toEqual([
    'project "site": its activities spend 0.3 of the budget "money", which is 0.2',
  ]);
});

test("budgets survive being written and read", () => {
  const portfolio = portfolioOf(site());
  expect(portfolioOf(formatPortfolioFile(portfolio))).toEqual(portfolio);
});

const either = {
  id: "a",
  modes: [
    { duration: 1, spends: { x: 2 } },
    { duration: 1, spends: { y: 2 } },
  ],
};
test.each([
  [[{ id: "x", amount: 1 }], [either], 'activity "a" spends from the unknown budget "y"; known are "x"'],
  [[{ id: "x", amount: 1 }], [{ id: "a", duration: 1, spends: { x: 2 } }], "is 1, and its activities spend at least 2"],
  [["x", "y"].map((id) => ({ id, amount: 1 })), [either], "no choice of modes was found that keeps them all"],
])("a budget that cannot be kept is refused with its place: %#", (budgets, activities, message) => {
  expect(() => portfolioOf({ id: "p", budgets, activities })).toThrow(new RegExp(`line 1: project "p".*${message}`));
});

test("a choice within the budgets is found whenever there is one", () => {
  const random = new Random(1);
  const amounts = () => [random.below(10), random.below(10), random.below(10)];
  for (let trial = 0; trial < 200; trial++) {
    const options = Array.from({ length: 10 }, () => [amounts(), amounts(), amounts()]);
    const limits = totalOf(
      [0, 0, 0],
      options.map((modes) => modes.toSorted((a, b) => Math.max(...a) - Math.max(...b))[0]!),
    );
    const total = totalOf(
      limits,
      chooseWithin(limits, options)!.map((mode, activity) => options[activity]![mode]!),
    );
    expect(total.every((each, budget) => each <= limits[budget]!)).toBe(true);
  }
});
