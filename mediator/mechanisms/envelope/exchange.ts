// One round of exchange among projects that are neighbours by finish: all yield, and then all take what is freed.
import type { Random } from "../../../model/random.ts";
import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../allocation.ts";
import type { BiddingProject } from "../../problem.ts";
import { changeAdmission, makeRoomFor } from "./admission.ts";
import type { BidRequester } from "./bid-requester.ts";
import { Group } from "./group.ts";
import { EFFORT } from "./parameters.ts";
import type { Scorer } from "./scorer.ts";
import type { SoloBidSummary } from "./solo-bids.ts";

/** The share of the rounds that has each feature. */
const SHARE = { admissionChange: 0.15, makingRoom: 0.03, repair: 0.5, overtaking: 0.15, slip: 0.5, deepBid: 0.05 };
const USUAL_SLIP_SLOTS = 10;
const USUAL_BAND_SLOTS = 30;
/** A group that spans a long time with little work would otherwise take any number of calls. */
const MOST_BANDS = 60;
/** Rounds differ in how much they make modes pay for capacity; the total cost then tells which was right. */
const TOLL_SLOTS = [0, 0, 5, 15, 50];
const KEEP: Step = { move: "yield", effort: EFFORT.yield, slip: 0 };

interface Taking {
  readonly group: Group;
  /** First finisher first, with a slip counted in. */
  readonly order: readonly BiddingProject[];
  readonly random: Random;
  readonly timeScale: number;
  /** Has the buyers bid in turn, and then do the further steps. */
  bid(projects: readonly BiddingProject[], ...further: Step[]): Promise<void>;
}

/** How the freed capacity is taken. Each way soon stalls by itself, and a mix of them does not. */
const WAYS_TO_TAKE: readonly ((taking: Taking) => Promise<void>)[] = [
  // Each keeps only its earlier finish, and leaves the early capacity to the next.
  ({ order, bid }) => bid(order, KEEP),
  // The same, but each then fills the holes before a common slot, which would go to waste.
  ({ group, order, random, bid }) => {
    const { from, to } = group.spanOf();
    return bid(order, KEEP, { move: "advance", until: from + random.below(to - from) });
  },
  ({ order, random, bid }) => bid(random.shuffled(order)),
  async (taking) => {
    await advanceInBands(taking);
    await taking.bid(taking.order);
  },
];

export async function exchangeRound(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  start: Allocation,
): Promise<Allocation> {
  const { random } = requester;
  const usualSlip = USUAL_SLIP_SLOTS * solo.timeScale;
  requester.toll = (random.pick(TOLL_SLOTS) ?? 0) * solo.timeScale;
  const allocation = random.chance(SHARE.admissionChange)
    ? await changeAdmission(requester, solo, scorer, start)
    : start;
  const group = new Group(requester, solo, allocation);

  const missing = group.members.filter((project) => allocation.bidOf(project)?.overrun);
  const entrant = random.pick(missing.length > 0 ? missing : group.members);
  if (entrant !== undefined && random.chance(missing.length > 0 ? SHARE.repair : SHARE.makingRoom)) {
    return makeRoomFor(entrant, group, requester, usualSlip);
  }

  const { yielder, slip = 0 } = chooseSlip(group, usualSlip, random);
  const targetOf = (project: BiddingProject) => group.finishOf(project) + (project === yielder ? slip : 0);
  const order = group.members.toSorted((a, b) => targetOf(a) - targetOf(b));
  await group.inTurn(order.toReversed(), (project) => [
    project === yielder ? { move: "yield", effort: EFFORT.yield, slip } : KEEP,
  ]);

  const effort = random.chance(SHARE.deepBid) ? EFFORT.deepBid : EFFORT.bid;
  const bid = (projects: readonly BiddingProject[], ...further: Step[]) =>
    // The project that gave way bids last, or it would take back what it gave.
    group.inTurn([...projects.filter((project) => project !== yielder), ...(yielder ? [yielder] : [])], () => [
      { move: "bid", effort },
      ...further,
    ]);
  await random.pick(WAYS_TO_TAKE)?.({ group, order, random, timeScale: solo.timeScale, bid });
  return group.allocation;
}

/** Who lets its finish slip, if anybody, and by how much: to just behind the next project's, or by a little. */
function chooseSlip(group: Group, usualSlip: number, random: Random): { yielder?: BiddingProject; slip?: number } {
  const index = random.below(group.members.length);
  const [yielder, next] = group.members.slice(index);
  if (yielder !== undefined && next !== undefined && random.chance(SHARE.overtaking)) {
    return { yielder, slip: group.finishOf(next) - group.finishOf(yielder) + random.below(usualSlip / 3) };
  }
  return random.chance(SHARE.slip) ? { yielder, slip: 1 + random.below(usualSlip) } : {};
}

/** Band by band from the left, each project moves its early work forward. This interleaves them by urgency. */
async function advanceInBands({ group, order, random, timeScale }: Taking): Promise<void> {
  const { from, to } = group.spanOf();
  const wanted = Math.round((to - from) / (USUAL_BAND_SLOTS * timeScale * (0.5 + random.fraction())));
  const bands = Math.max(2, Math.min(MOST_BANDS, wanted));
  const width = (to - from) / bands;
  for (let band = 1; band < bands; band++) {
    const until = Math.round(from + band * width);
    const active = order.filter((project) => {
      const span = group.spanOf([project]);
      return span.from < until && span.to > until - width;
    });
    await group.inTurn(active, () => [{ move: "advance", until }]);
  }
}
