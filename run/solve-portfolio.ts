import type { Portfolio } from "../model/plan/portfolio.ts";
import { agentsOf } from "./agent.ts";
import { LocalMarket, type MarketOptions, type Solution } from "./local-market.ts";
import { requireSuited } from "./outcome.ts";
import { noteOnAssumedWork, replanOf } from "./replans/earlier-schedule.ts";

export type SolveOptions = MarketOptions;

/** Starts the agents, lets them negotiate, collects and checks their schedules, and leaves nothing running. */
export async function solvePortfolio(portfolio: Portfolio, given: SolveOptions): Promise<Solution> {
  const options = { ...given, ...replanOf(portfolio, given) };
  requireSuited(portfolio, options.settings);
  const specs = agentsOf(portfolio, options.earlier);
  return LocalMarket.run(specs, options, async (market) => {
    await market.start(specs);
    const solution = await market.solutionOf(await market.negotiate({ now: options.now }), portfolio);
    const note = options.earlier && noteOnAssumedWork(portfolio, options.earlier, solution);
    if (note !== undefined) options.onWarning?.(note);
    return solution;
  });
}
