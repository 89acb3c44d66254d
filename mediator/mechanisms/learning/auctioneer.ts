// Tosselli et al.'s repeated game, and the choice of the stage that is committed.
import { Random } from "../../../model/random.ts";
import { learningTerms, MOST_STAGES } from "../../../protocol/mechanisms/learning.ts";
import { stabilityOf } from "../../../protocol/mechanisms/repair.ts";
import type { Allocation } from "../../allocation.ts";
import { type Auctioneer, awardAll, rejectAllBut, reporterOf, shareSpent, termsOf } from "../../auctioneer.ts";
import { Stuck } from "../hard-constraints.ts";
import { Repairer } from "../repair.ts";
import { Game } from "./game.ts";
import { measureStage, type StageRow, stageTables } from "./stage.ts";

export const learningAuctioneer: Auctioneer = async (floor) => {
  const { market, settings } = floor;
  const terms = termsOf(learningTerms, settings);
  const stability = stabilityOf(settings);
  const report = reporterOf(floor);
  const random = new Random(settings.seed);
  const repairer = await new Repairer(floor).survey(random);
  const game = new Game(floor, terms, stability, random, repairer.inOrder());
  const standing = repairer.wishes.size > 0 ? await repairer.keepAll(stability, random) : undefined;
  let last = market.buyers.some((buyer) => standing?.bidOf(buyer)?.overrun) ? undefined : standing;

  const rows: StageRow[] = [];
  let chosen: { allocation: Allocation; row: StageRow } | undefined;
  for (let stage = 1; ; stage++) {
    // A stage whose actions leave a project without room has the outcome of the one before.
    const played = await game
      .play(stage)
      .catch((error: unknown) => (error instanceof Stuck && last ? last : Promise.reject(error)));
    // The repaired plan stands as the first stage, unless the first actions do better.
    const totalOf = (each: Allocation) => measureStage(market, each, terms, stability).total;
    const allocation: Allocation = stage === 1 && last && totalOf(last) <= totalOf(played) ? last : played;
    const row = { stage, ...measureStage(market, allocation, terms, stability), ...(await game.pay(stage, played)) };
    rows.push(row);
    if (chosen === undefined || terms.stage !== undefined || row.total < chosen.row.total) chosen = { allocation, row };
    last = allocation;
    rejectAllBut(floor, (buyer) => [allocation.bidOf(buyer), chosen?.allocation.bidOf(buyer)]);
    const done =
      terms.stage === undefined || floor.signal.aborted
        ? Math.max(shareSpent(floor, stage), stage / MOST_STAGES)
        : stage / terms.stage;
    report({ stage: "game", done, rounds: stage, cost: chosen.row.total });
    if (done >= 1) break;
  }
  await awardAll(floor, chosen.allocation);
  const content = rows.reduce((sum, row) => sum + row.content, 0) / rows.length;
  return {
    allocation: chosen.allocation,
    rounds: rows.length,
    figures: { stage: chosen.row.stage, AUGRV: chosen.row.AUGRV, "content share": content },
    tables: stageTables(rows, chosen.row),
  };
};
