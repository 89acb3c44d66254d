// Tosselli et al.'s repeated game, and the choice of the stage that is committed.
import { Random } from "../../../base/random.ts";
import { learningTerms, MOST_STAGES } from "../../../protocol/mechanisms/learning.ts";
import { stabilityOf } from "../../../protocol/mechanisms/repair.ts";
import type { Allocation } from "../../allocation.ts";
import { type Auctioneer, awardAll, rejectAllBut, reporterOf, shareSpent, termsOf } from "../../auctioneer.ts";
import { NoFeasibleBidError } from "../hard-constraints.ts";
import { Repairer } from "../repair.ts";
import { Game } from "./game.ts";
import { measureStage, type StageRow, stageTables } from "./stage.ts";

export const learningAuctioneer: Auctioneer = async (context) => {
  const { problem, settings } = context;
  const terms = termsOf(learningTerms, settings);
  const stability = stabilityOf(settings);
  const report = reporterOf(context);
  const random = new Random(settings.seed);
  const repairer = await new Repairer(context).survey(random);
  const game = new Game(context, terms, stability, random, repairer.inOrder());
  const repaired = repairer.minimalRepairBids.size > 0 ? await repairer.keepAll(stability, random) : undefined;
  let last = problem.projects.some((project) => repaired?.bidOf(project)?.overrun) ? undefined : repaired;

  const rows: StageRow[] = [];
  let chosen: { allocation: Allocation; row: StageRow } | undefined;
  for (let stage = 1; ; stage++) {
    // If a stage's actions leave a project without a feasible bid, the previous stage's allocation is used.
    const played = await game
      .play(stage)
      .catch((error: unknown) => (error instanceof NoFeasibleBidError && last ? last : Promise.reject(error)));
    // The repaired plan counts as the first stage, unless the first actions do better.
    const totalOf = (each: Allocation) => measureStage(problem, each, terms, stability).total;
    const allocation: Allocation = stage === 1 && last && totalOf(last) <= totalOf(played) ? last : played;
    const row = { stage, ...measureStage(problem, allocation, terms, stability), ...(await game.pay(stage, played)) };
    rows.push(row);
    if (chosen === undefined || terms.stage !== undefined || row.total < chosen.row.total) chosen = { allocation, row };
    last = allocation;
    rejectAllBut(context, (project) => [allocation.bidOf(project), chosen?.allocation.bidOf(project)]);
    const done =
      terms.stage === undefined || context.signal.aborted
        ? Math.max(shareSpent(context, stage), stage / MOST_STAGES)
        : stage / terms.stage;
    report({ stage: "game", done, rounds: stage, cost: chosen.row.total });
    if (done >= 1) break;
  }
  await awardAll(context, chosen.allocation);
  const content = rows.reduce((sum, row) => sum + row.content, 0) / rows.length;
  return {
    allocation: chosen.allocation,
    rounds: rows.length,
    figures: { stage: chosen.row.stage, AUGRV: chosen.row.AUGRV, "content share": content },
    tables: stageTables(rows, chosen.row),
  };
};
