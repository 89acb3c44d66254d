// npm run test:faults [-- COUNT [FIRST_SEED]]
import { runStorm } from "./storm.ts";

const [count = 10_000, first = 0] = process.argv.slice(2).map(Number);
const tally = new Map<string, number>();
let violations = 0;
// Most errors here are refusals, whose stacks cost time. A single seed is a replay, and keeps them.
if (count > 1) Error.stackTraceLimit = 0;
for (let seed = first; seed < first + count; seed++) {
  try {
    for (const name of await runStorm(seed)) tally.set(name, (tally.get(name) ?? 0) + 1);
  } catch (error) {
    violations++;
    console.error(`seed ${seed}: ${error}`);
  }
  if ((seed - first + 1) % 500 === 0) console.error(`${seed - first + 1} of ${count}`);
}
for (const [name, times] of [...tally].sort()) console.log(`${String(times).padStart(7)}  ${name}`);
console.log(`${count} seeds from ${first}, ${violations} with a violation`);
process.exitCode = violations === 0 ? 0 : 1;
