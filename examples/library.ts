// Entente as a library: npx tsx examples/library.ts examples/riverside/*.yaml
import { checkSchedule, readPortfolio, solve } from "entente";

const portfolio = readPortfolio(process.argv.slice(2), { onWarning: console.error });

// Stop as soon as the search has improved on its first plan.
const goodEnough = new AbortController();
let firstCost: number | undefined;
const solution = await solve(portfolio, {
  timeLimitSeconds: 5,
  signal: goodEnough.signal,
  onProgress: ({ stage, cost }) => {
    if (cost === undefined) return;
    console.error(`${stage}: cost ${cost}`);
    firstCost ??= cost;
    if (cost < firstCost) goodEnough.abort();
  },
});

for (const { id, finish } of solution.projects) console.log(`${id} finishes at slot ${finish}`);
console.log(`mean delay ${solution.metrics.apd}, ${checkSchedule(portfolio, solution).length} violations`);
