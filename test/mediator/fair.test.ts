import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { lifts } from "../support/crane.ts";
import { portfolioOf } from "../support/files.ts";
import { finishesOf, solve } from "../support/solve.ts";

interface Lift {
  readonly duration: number;
  readonly weight: number;
}

const ordersOf = <Item>(items: readonly Item[]): Item[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, index) => ordersOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

/** The largest weighted wait and their sum, if the lifts run in this order. */
function scoreOf(order: readonly Lift[]): [number, number] {
  const waits = order.map(
    ({ weight }, index) => weight * order.slice(0, index).reduce((sum, each) => sum + each.duration, 0),
  );
  return [Math.max(...waits), waits.reduce((sum, wait) => sum + wait)];
}

test.each([1, 2, 3])("seed %d: no order has a shorter longest wait, or the same with a lower total", async (seed) => {
  const random = new Random(seed);
  const all = Array.from({ length: 4 }, () => ({ duration: 1 + random.below(9), weight: 1 + random.below(5) }));
  const [best] = ordersOf(all)
    .map(scoreOf)
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const portfolio = portfolioOf(lifts(Object.fromEntries(all.map((lift, index) => [`p${index}`, lift]))));
  const { figures, metrics } = await solve(portfolio, { objective: "fair", rounds: 100 });
  expect([figures!["longest weighted wait"], metrics.delayCost]).toEqual(best);
});

test("a wait counts even before the due date, and no project is rejected to shorten it", async () => {
  const portfolio = portfolioOf(lifts({ a: { duration: 5, value: 0.5 }, b: { duration: 2, weight: 2, due: 30 } }));
  expect(finishesOf(await solve(portfolio, { objective: "delay" }))).toEqual({ a: 5, b: 7 });
  expect(finishesOf(await solve(portfolio, { objective: "fair" }))).toEqual({ a: 7, b: 2 });
});
