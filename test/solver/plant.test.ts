// `envelope` against the optima of a CP-SAT model with explicit units, travel and people.
import { expect, test } from "vitest";
import { resultOf } from "../../bench/optima.ts";
import { hasCpSat } from "../../bench/peers/cp-sat.ts";
import { plantCases } from "./plant-portfolio.ts";

test.skipIf(!hasCpSat()).each([3, 7, 8, 46, 48, 49])("the portfolio of seed %d is solved exactly", async (seed) => {
  const [known] = await plantCases([seed]);
  expect(await resultOf(known!, { rounds: 200 })).toMatchObject({ cost: known!.optimum });
});
