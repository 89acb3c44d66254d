import { expect, test } from "vitest";
import { bandWidthWithin } from "../../mediator/mechanisms/envelope/relaxation/relaxed-time.ts";

const TWENTY = { projectCount: 20, passCalls: 900 };
const TWO_HUNDRED = { projectCount: 200, passCalls: 8000 };

test("the bands are narrowest where the pass has time, also without a time limit", () => {
  expect([bandWidthWithin(9000, 2, TWENTY), bandWidthWithin(Infinity, 0, TWO_HUNDRED)]).toEqual([1, 1]);
});

test("where it has too little, they widen and the relaxation stays", () => {
  expect(bandWidthWithin(16_000, 1, TWO_HUNDRED)).toBeCloseTo(2.04, 2);
  expect(bandWidthWithin(9000, 7, TWENTY)).toBeCloseTo(4, 9);
});

test("there is no relaxation without time for a dozen rounds, or if latency would need too wide bands", () => {
  expect(bandWidthWithin(9000, 1, TWO_HUNDRED)).toBeUndefined();
  expect(bandWidthWithin(20_000, 50, TWENTY)).toBeUndefined();
});
