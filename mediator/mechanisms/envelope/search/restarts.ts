import { type MechanismContext, type MechanismResult, shareSpent } from "../../../auctioneer.ts";
import { PARAMETERS } from "../parameters.ts";
import { compareScores, type Fairness } from "./scorer.ts";
import { EnvelopeSearch } from "./search.ts";

/** Uses what a stalled search has left of its limit for further searches from random orders. */
export async function withRestarts(
  context: MechanismContext,
  first: MechanismResult,
  fairness?: Fairness,
): Promise<MechanismResult> {
  const { problem, settings, clock, openedAt } = context;
  let best = first;
  for (let restart = 1; restart <= PARAMETERS.mostRestarts && problem.projects.length > 1; restart++) {
    const { allocation, rounds, figures } = best;
    const done = shareSpent(context, rounds);
    if (done >= 1 || figures?.optimal === 1) break;
    context.report({ stage: "restart", done, rounds, cost: figures?.objective });
    const kept = new Map(problem.projects.map((project) => [project.address, allocation.bidOf(project)?.bid]));
    const search = await EnvelopeSearch.open(
      {
        ...context,
        openedAt: clock.now(),
        manager: context.manager.under({ isTentative: true, kept }),
        settings: {
          ...settings,
          seed: settings.seed + restart,
          timeLimitMs: settings.timeLimitMs && Math.max(0, openedAt + settings.timeLimitMs - clock.now()),
          rounds: settings.rounds && settings.rounds - rounds,
        },
        report: () => {},
      },
      fairness,
    );
    const { scorer } = search;
    const found = await search.tryAfresh(1);
    if (found !== undefined && compareScores(scorer.scoreOf(found), scorer.scoreOf(allocation)) < 0)
      best = { allocation: found, rounds, figures: scorer.figuresOf(scorer.scoreOf(found)) };
    best = { ...best, rounds: rounds + search.rounds };
  }
  return best;
}
