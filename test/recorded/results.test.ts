// A seed gives the same schedules as when they were recorded. After a change to a search, run `record.ts`.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.ts";
import { CASES, RESULTS_FILE, resultOf } from "./cases.ts";

const recorded = JSON.parse(readFileSync(RESULTS_FILE, "utf8"));

test.each(CASES)("$name", (each) => {
  expect(resultOf(each, ROOT)).toEqual(recorded[each.name]);
});
