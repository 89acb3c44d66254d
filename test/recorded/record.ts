// npx tsx test/recorded/record.ts CHECKOUT [kernel | intervals]
// Records the results that a built checkout gives: for all cases, or for those of one solver.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CASES, RESULTS_FILE, resultOf } from "./cases.ts";

const [checkout = ".", solver] = process.argv.slice(2);
const results = existsSync(RESULTS_FILE) ? JSON.parse(readFileSync(RESULTS_FILE, "utf8")) : {};
for (const each of CASES.filter((each) => each.solver === (solver ?? each.solver))) {
  results[each.name] = resultOf(each, resolve(checkout));
  if (!isDeepStrictEqual(results[each.name], resultOf(each, resolve(checkout))))
    throw new Error(`${each.name} gives another result in a second run`);
}
const recorded = Object.fromEntries(CASES.map(({ name }) => [name, results[name]]));
writeFileSync(RESULTS_FILE, `${JSON.stringify(recorded, null, 2)}\n`);
