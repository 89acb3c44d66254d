import { add, areaOf, endOf, NOTHING, peakOf, variationOf } from "../../../model/profile.ts";
import { Random } from "../../../model/random.ts";
import { chooseOrder, type LearningTerms, resourcePayoff } from "../../../protocol/mechanisms/learning.ts";
import { Learner, moodsOf } from "../../runtime/learner.ts";
import type { Supplier } from "../resource-agent.ts";

/**
 * A resource agent explores this many times as often as a project agent: there are few of them, with many orders to
 * try.
 */
const EXPLORATION_FACTOR = 4;

interface Game {
  readonly learner: Learner<readonly number[]>;
  readonly random: Random;
  readonly terms: LearningTerms;
  chosen: number;
  observed: number;
}

function moveOne(order: readonly number[], random: Random): number[] {
  const [from, to] = [random.below(order.length), random.below(order.length)];
  return order.toSpliced(from, 1).toSpliced(to, 0, ...order.slice(from, from + 1));
}

/** Its action is an order of service. It gains by its revenue, by being done with each project soon, and by even use. */
export const learningSupplier: Supplier = (attempts, current) => {
  const attempt = attempts.keep<Game>();

  attempts.onRequest(chooseOrder, ({ stage, terms, seed, projects }) => {
    const game = attempt.begin(() => ({
      learner: new Learner<readonly number[]>([...Array(projects).keys()], moveOne),
      random: new Random(seed),
      terms,
      chosen: 0,
      observed: 0,
    }));
    if (stage > game.chosen) game.learner.choose(Math.min(1, EXPLORATION_FACTOR * terms.exploration), game.random);
    game.chosen = Math.max(game.chosen, stage);
    return { order: [...game.learner.action] };
  });

  attempts.onRequest(resourcePayoff, ({ stage, uses }) => {
    const game = attempt.get();
    const { durationWeight, costWeight, levelWeight } = game.terms;
    const { capacity, price } = current();
    const use = uses.reduce(add, NOTHING);
    const duration = uses.reduce((sum, each) => sum + endOf(each), 0);
    const payoff =
      costWeight * price * areaOf(use) -
      durationWeight * duration -
      (levelWeight * variationOf(use)) / Math.max(1, peakOf(capacity));
    if (stage > game.observed) game.learner.observe(payoff, game.random);
    game.observed = Math.max(game.observed, stage);
    return { moods: moodsOf([game.learner]) };
  });
};
