// npm run bench:plant -- [COUNT [FIRST_SEED]]: as bench:exact, with maximum lags, moves, pools and interruptible work.
import { plantCases } from "../test/solver/plant-portfolio.ts";
import { chosenSeeds, judge } from "./optima.ts";

const seeds = chosenSeeds();
const cases = await plantCases(seeds);
console.log(`CP-SAT has decided ${cases.length} of ${seeds.length} portfolios`);
await judge(cases);
