// npx tsx test/recorded/record.ts [CHECKOUT]
// Records the results that a built checkout gives.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CASES, RESULTS_FILE, resultOf } from "./cases.ts";

const checkout = resolve(process.argv[2] ?? ".");
const results = CASES.map((each) => {
  const result = resultOf(each, checkout);
  if (!isDeepStrictEqual(result, resultOf(each, checkout)))
    throw new Error(`${each.name} gives another result in a second run`);
  return [each.name, result];
});
writeFileSync(RESULTS_FILE, `${JSON.stringify(Object.fromEntries(results), null, 2)}\n`);
