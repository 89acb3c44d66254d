// One exchange round: the projects of a group yield capacity, and then bid for what was freed.
import { defined } from "../../../../base/defined.ts";
import type { Random } from "../../../../base/random.ts";
import { areaWithin } from "../../../../model/capacity/profile.ts";
import type { Step } from "../../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../../allocation.ts";
import type { BiddingProject } from "../../../problem.ts";
import { changeAdmission, makeRoomFor } from "../admission.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import type { Scorer } from "../search/scorer.ts";
import type { SoloBidSummary } from "../solo-bids.ts";
import { Group } from "./group.ts";

const { exchange } = PARAMETERS;

interface BiddingPhase {
  readonly group: Group;
  /** In order of finish, including the slip. */
  readonly order: readonly BiddingProject[];
  readonly random: Random;
  readonly timeScale: number;
  /** A yield that keeps the finish. */
  readonly packLate: Step;
  /** The projects bid one after another, and each then runs the further steps. */
  bid(projects: readonly BiddingProject[], ...further: Step[]): Promise<void>;
}

type Strategy = keyof typeof exchange.strategies;

/** Ways to hand out the freed capacity. Each alone soon stops improving; a random mix of them does not. */
const STRATEGIES: Record<Strategy, (phase: BiddingPhase) => Promise<void>> = {
  // Each project bids and yields again: it keeps its better finish, and leaves the early capacity to the next.
  keepLate: ({ order, packLate, bid }) => bid(order, packLate),
  // The same, but each then advances its work into the gaps before a common slot, which would otherwise stay unused.
  fillGaps: ({ group, order, random, packLate, bid }) => {
    const { from, to } = group.spanOf();
    return bid(order, packLate, { move: "advance", until: from + random.below(to - from) });
  },
  randomOrder: ({ order, random, bid }) => bid(random.shuffled(order)),
  inBands: bidInBands,
};

const STRATEGY_DRAWS = (Object.keys(STRATEGIES) as Strategy[]).flatMap((name) =>
  Array.from({ length: exchange.strategies[name] }, () => STRATEGIES[name]),
);

export async function exchangeRound(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  start: Allocation,
): Promise<Allocation> {
  const { random } = requester;
  const usualSlip = exchange.slipSlots * solo.timeScale;
  const toll = defined(random.pick(PARAMETERS.prices.tollSlots), "a toll") * solo.timeScale;
  const allocation = random.chance(exchange.admissionShare)
    ? await changeAdmission(requester, solo, scorer, start, requester.previousPricing(toll))
    : start;
  const group = new Group(requester, solo, allocation, toll);

  const violating = group.members.filter((project) => allocation.bidOf(project)?.overrun);
  const entrant = random.pick(violating.length > 0 ? violating : group.members);
  if (
    entrant !== undefined &&
    random.chance(exchange.makeRoomShare[violating.length > 0 ? "infeasible" : "feasible"])
  ) {
    return makeRoomFor(entrant, group, requester, usualSlip);
  }

  const { yielder, slip = 0 } = chooseSlip(group, usualSlip, random);
  const targetOf = (project: BiddingProject) => group.finishOf(project) + (project === yielder ? slip : 0);
  const order = group.members.toSorted((a, b) => targetOf(a) - targetOf(b));
  const { runsPerProject, factor } = PARAMETERS.effort.largeProjects;
  const effortFactor = solo.runCount > runsPerProject * solo.problem.projects.length ? factor : 1;
  const packLate: Step = { move: "yield", effort: effortFactor * PARAMETERS.effort.yield, slip: 0 };
  await group.inTurn(order.toReversed(), (project) => [project === yielder ? { ...packLate, slip } : packLate]);

  const effort = random.chance(exchange.deepBidShare)
    ? PARAMETERS.effort.deepBid
    : effortFactor * PARAMETERS.effort.bid;
  const bid = (projects: readonly BiddingProject[], ...further: Step[]) =>
    group.inTurn(projects, () => [{ move: "bid", effort }, ...further]);
  const strategy = defined(random.pick(STRATEGY_DRAWS), "a bidding strategy");
  await strategy({ group, order, random, timeScale: solo.timeScale, packLate, bid });
  return group.allocation;
}

/** Chooses which project, if any, lets its finish slip: to just after the next project's finish, or by a few slots. */
function chooseSlip(group: Group, usualSlip: number, random: Random): { yielder?: BiddingProject; slip?: number } {
  // Most slips are undone, and would take the gains of a wide group's many calls with them.
  if (group.members.length > exchange.groupSize.usualMost) return {};
  const index = random.below(group.members.length);
  const [yielder, next] = group.members.slice(index);
  if (yielder !== undefined && next !== undefined && random.chance(exchange.overtakingShare)) {
    return { yielder, slip: group.finishOf(next) - group.finishOf(yielder) + random.below(usualSlip / 3) };
  }
  return random.chance(exchange.slipShare) ? { yielder, slip: 1 + random.below(usualSlip) } : {};
}

/**
 * For each band of slots in turn, each project moves its work in that band earlier. This interleaves the projects.
 * A project bids when the bands reach its finish, while the later work of the others still leaves it room.
 */
async function bidInBands({ group, order, random, timeScale, bid }: BiddingPhase): Promise<void> {
  const { from, to } = group.spanOf();
  const wanted = Math.round((to - from) / (exchange.bandSlots * timeScale * (0.5 + random.fraction())));
  const bands = Math.max(2, Math.min(exchange.mostBands, wanted));
  const edgeOf = (band: number) => Math.round(from + (band * (to - from)) / bands);
  let waiting = order;
  for (let band = 1; band < bands; band++) {
    const until = edgeOf(band);
    const ending = waiting.filter((project) => group.finishOf(project) <= edgeOf(band + 0.5));
    waiting = waiting.filter((project) => !ending.includes(project));
    const active = waiting.filter((project) =>
      group.allocation.heldBy(project).some((held) => areaWithin(held, edgeOf(band - 1), until) > 0),
    );
    await bid(ending);
    await group.inTurn(active, () => [{ move: "advance", until }]);
  }
  await bid(waiting);
}
