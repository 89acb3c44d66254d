// npm run bench:exact -- [COUNT [FIRST_SEED]]: `envelope` in memory against CP-SAT's optima of small random portfolios.
import { smallCases } from "../test/solver/small-portfolio.ts";
import { chosenSeeds, judge, readNative } from "./optima.ts";

await judge(await smallCases(chosenSeeds(), readNative));
