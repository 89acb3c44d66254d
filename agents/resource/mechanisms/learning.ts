import { Random } from "../../../base/random.ts";
import { add, areaOf, endOf, NOTHING, type Profile, peakOf, variationOf } from "../../../model/capacity/profile.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { chooseOrder, type LearningTerms, resourcePayoff } from "../../../protocol/mechanisms/learning.ts";
import { Learner, moodsOf } from "../../runtime/learner.ts";
import type { Supplier } from "../resource-agent.ts";

/**
 * A resource agent explores this many times as often as a project agent: there are few of them, with many orders to
 * try. In the paper all agents explore at one rate.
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

/**
 * In the paper (table 2) the payoff is the revenue alone. The order of service seldom changes that, so by default the
 * agent also gains by finishing each project early and by even use.
 */
export function resourcePayoffOf(
  { capacity, price }: Pick<Resource, "capacity" | "price">,
  uses: readonly Profile[],
  terms: LearningTerms,
): number {
  const use = uses.reduce(add, NOTHING);
  if (terms.paperRules) return price * areaOf(use);
  const duration = uses.reduce((sum, each) => sum + endOf(each), 0);
  return (
    terms.costWeight * price * areaOf(use) -
    terms.durationWeight * duration -
    (terms.levelWeight * variationOf(use)) / Math.max(1, peakOf(capacity))
  );
}

/** A resource agent's action is the order in which it serves the projects. */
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
    const { paperRules } = terms;
    const exploration = paperRules ? terms.exploration : Math.min(1, EXPLORATION_FACTOR * terms.exploration);
    if (stage > game.chosen) game.learner.choose({ exploration, paperRules }, game.random);
    game.chosen = Math.max(game.chosen, stage);
    return { order: [...game.learner.action] };
  });

  attempts.onRequest(resourcePayoff, ({ stage, uses }) => {
    const game = attempt.get();
    if (stage > game.observed) game.learner.observe(resourcePayoffOf(current(), uses, game.terms), game.random);
    game.observed = Math.max(game.observed, stage);
    return { moods: moodsOf([game.learner]) };
  });
};
