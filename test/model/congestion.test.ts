import { expect, test } from "vitest";
import { GRAINS_A_DEMAND, meansIn } from "../../model/capacity/buckets.ts";
import { CONGESTION, Congestion } from "../../model/capacity/congestion.ts";

const capacity = () => new Float32Array(3).fill(10 * GRAINS_A_DEMAND);

test("a bucket has the mean of its slots, in grains", () => {
  expect([...meansIn({ from: 2, slots: 4, count: 3 }, [3, 1, 5, 5, 2], 0.5)]).toEqual([8, 7, 4]);
});

test("the multiplier rises where there is overload, and falls to its least where capacity is left", () => {
  const congestion = new Congestion(capacity(), 1);
  congestion.charge(1, 3);
  const [first] = congestion.multipliers;
  const free = Float32Array.of(-8, congestion.margin, 80);
  for (let step = 0; step < 50; step++) congestion.update(free, 0);
  const [overloaded, full, idle] = congestion.multipliers;
  expect(overloaded).toBeCloseTo(first! + 50 * CONGESTION.gain[0] * (8 + congestion.margin), 1);
  expect(full).toBeCloseTo(first!, 2);
  expect(idle).toBeCloseTo(CONGESTION.leastMultiplier * GRAINS_A_DEMAND);
});

test("a charge makes a bucket's whole capacity cost that much at the margin, up to its end", () => {
  const congestion = new Congestion(capacity(), 4);
  congestion.charge(3, 2);
  const prices = [...congestion.multipliers].map((multiplier) => 2 * congestion.penalty * multiplier);
  expect(prices.map((price) => Number((price * 10 * GRAINS_A_DEMAND).toFixed(4)))).toEqual([3, 3, 0]);
});
