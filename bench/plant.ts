// npm run bench:plant -- [COUNT [FIRST_SEED]]: as bench:exact, with maximum lags, moves, pools and interruptible work.
import { plantCases } from "../test/solver/plant-portfolio.ts";
import { chosenSeeds, judge } from "./optima.ts";

await judge(await plantCases(chosenSeeds()));
