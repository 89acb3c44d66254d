import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Schedule } from "../model/schedule/schedule.ts";
import { agentsOf } from "./agent.ts";
import { LocalMarket, type MarketOptions, type Solution } from "./local-market.ts";
import { requireSuited } from "./outcome.ts";

export interface SolveOptions extends MarketOptions {
  /** A schedule to replan from, and the current slot. */
  readonly earlier?: Schedule;
  readonly now?: number;
}

/** Starts the agents, lets them negotiate, collects and checks their schedules, and leaves nothing running. */
export async function solvePortfolio(portfolio: Portfolio, options: SolveOptions): Promise<Solution> {
  requireSuited(portfolio, options.settings);
  const specs = agentsOf(portfolio, options.earlier);
  return LocalMarket.run(specs, options, async (market) => {
    await market.start(specs);
    return market.solutionOf(await market.negotiate({ now: options.now }), portfolio);
  });
}
