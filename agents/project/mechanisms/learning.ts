// Tosselli et al.'s project agents, inside their owner's process.
import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import { variationOf } from "../../../model/capacity/profile.ts";
import { useOf } from "../../../model/capacity/usage.ts";
import { delayCostOf } from "../../../model/plan/terms.ts";
import { type LearningTerms, playCall, projectPayoff } from "../../../protocol/mechanisms/learning.ts";
import { UNPLACED } from "../../../scheduling/generate/parallel-generation.ts";
import { type Plan, slotsOf } from "../../../scheduling/network/plan.ts";
import { moodsOf } from "../../runtime/learner.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";
import { type Delegate, delegate, planOfActions } from "./delegation.ts";
import { repairPlan } from "./repair.ts";

const RESCUE_EFFORT = 100_000;

interface Game {
  readonly delegates: readonly Delegate[];
  readonly random: Random;
  readonly terms: LearningTerms;
  readonly moveCost: number;
  chosen: number;
  observed: number;
}

/** Table 1: the weighted duration, cost and variability of an agent's own work, as a loss. `peaks` are by shared row. */
function payoffOf(
  planner: Planner,
  plan: Plan,
  scope: readonly number[],
  peaks: readonly number[],
  { terms, moveCost }: Pick<Game, "terms" | "moveCost">,
): number {
  const { project, network, earlier } = planner;
  const work = scope.map((node) => {
    const mode = itemAt(plan.modes, node);
    const moved = (earlier?.modes[node] ?? UNPLACED) !== UNPLACED && !planner.stays(plan, node);
    return {
      ...slotsOf(network, mode, itemAt(plan.starts, node)),
      demands: itemAt(network.modes, mode).demands,
      cost: terms.costWeight * itemAt(planner.costs.extra, mode) + (moved ? moveCost : 0),
    };
  });
  const finish = work.reduce((last, { to }) => Math.max(last, to), planner.firstSlot);
  const duration =
    finish - planner.firstSlot + (terms.paperRules ? 0 : delayCostOf(project, finish) + planner.latenessCostOf(plan));
  const variability = peaks.reduce((sum, peak, index) => {
    const periods = work.flatMap(({ from, to, demands }) =>
      demands.filter(({ row }) => row === index).map(({ units }) => ({ from, to, value: units })),
    );
    return sum + variationOf(useOf(periods)) / Math.max(1, peak);
  }, 0);
  return -work.reduce((sum, { cost }) => sum + cost, terms.durationWeight * duration + terms.levelWeight * variability);
}

export const learningBidder: Bidder = (contractor, planner) => {
  let game: Game | undefined;

  contractor.onCall(playCall, ({ stage, terms, moveCost, seed, free, notBefore, handOvers }) => {
    planner.assume(handOvers);
    planner.load(free, notBefore);
    game ??= {
      delegates: delegate(planner, moveCost),
      random: new Random(seed),
      terms,
      moveCost,
      chosen: 0,
      observed: 0,
    };
    const { delegates, random } = game;
    if (stage > game.chosen) for (const { learner } of delegates) learner.choose(terms, random);
    game.chosen = Math.max(game.chosen, stage);
    let plan = planOfActions(planner, delegates);
    // The paper knows no hard constraint that an action could break. A search then stands in for it.
    if (planner.violationOf(plan) > 0) {
      planner.load(free, notBefore);
      plan = repairPlan(planner, moveCost, RESCUE_EFFORT, new Random(seed));
    }
    return { offer: plan, proposal: planner.bidOf(plan) };
  });

  contractor.onRequest(projectPayoff, ({ stage, bid, peaks }) => {
    if (game !== undefined && stage > game.observed && bid !== undefined) {
      game.observed = stage;
      const plan = contractor.offer(bid);
      const byRow = planner.network.sharedIds.map((id) => peaks.find(({ resource }) => resource === id)?.units ?? 1);
      for (const { learner, scope } of game.delegates)
        learner.observe(payoffOf(planner, plan, scope, byRow, game), game.random);
    }
    return { moods: moodsOf(game?.delegates.map(({ learner }) => learner) ?? []) };
  });
};
