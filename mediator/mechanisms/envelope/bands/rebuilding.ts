// The rounds that rebuild several projects' plans in bands, so that they can run side by side.
import { defined } from "../../../../base/defined.ts";
import { MAX_SLOT } from "../../../../model/limits.ts";
import type { Allocation, NumberedBid } from "../../../allocation.ts";
import { handOverTermsOf } from "../../../hand-overs/terms.ts";
import type { BiddingProject } from "../../../problem.ts";
import { NOT_WORTH_IT } from "../../hard-constraints.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import type { Scorer } from "../search/scorer.ts";
import { type SoloBidSummary, spanOf } from "../solo-bids.ts";
import { type Bands, type Entrant, runPass } from "./band-pass.ts";

const { interleaving: INTERLEAVING, rebuilding: REBUILDING } = PARAMETERS;

type Variation = Pick<Entrant["terms"], "prices" | "period" | "changes">;

/** The plans of the members are given up and built again. The other projects keep theirs. */
class Rebuilding {
  private readonly empty: Allocation;

  constructor(
    private readonly requester: BidRequester,
    private readonly solo: SoloBidSummary,
    private readonly start: Allocation,
    private readonly members: readonly BiddingProject[],
    private readonly bands: Bands,
    /** Each member's first use, if a relaxation or a backward pass has left it new keys. */
    private firstUses?: ReadonlyMap<BiddingProject, number>,
  ) {
    this.empty = members.reduce((allocation, project) => allocation.withdraw(project), start);
  }

  basisOf(project: BiddingProject): NumberedBid {
    return defined(this.start.bidOf(project) ?? this.solo.soloBidOf(project), "a basis for rebuilding");
  }

  async backward(finishByOf: (project: BiddingProject) => number): Promise<void> {
    const entrants = this.members.map((project) => {
      const { bid, finish } = this.basisOf(project);
      const finishBy = Math.min(MAX_SLOT, finishByOf(project));
      return { project, first: finish, terms: { basis: bid, finishBy, handOvers: this.handOversOf(project) } };
    });
    this.firstUses = (await runPass(this.requester, this.empty, entrants, this.bands))?.firstUses;
  }

  /** Gives the allocation that it started from if some work finds no room. */
  async forward(variationOf: (project: BiddingProject) => Variation | undefined): Promise<Allocation> {
    const { requester, start, empty, firstUses } = this;
    const entrants = this.members.map((project) => {
      const [basis, variation] = [this.basisOf(project), variationOf(project)];
      const from = variation?.period?.from ?? firstUses?.get(project) ?? spanOf([basis]).from;
      return {
        project,
        first: variation?.changes ? 0 : Math.min(from, basis.finish),
        terms: { basis: firstUses ? undefined : basis.bid, handOvers: this.handOversOf(project), ...variation },
      };
    });
    const { bids, fleets } = (await runPass(requester, empty, entrants, this.bands)) ?? {};
    if (bids === undefined) return start;
    const next = empty.withFleets(fleets, (first) =>
      [...bids].reduce((allocation, [project, bid]) => allocation.grant(project, bid), first),
    );
    if ([...bids].some(([project, { finish }]) => finish > next.notAfter(project))) return start;
    return (await requester.settle(next)) ?? start;
  }

  private handOversOf(project: BiddingProject) {
    return handOverTermsOf(project, this.start, true);
  }
}

const placedIn = (allocation: Allocation, solo: SoloBidSummary) =>
  solo.rebuilders.filter((project) => allocation.bidOf(project) !== undefined);

/** A first plan in which all projects advance at the same pace, so that they share every scarce resource. */
export function interleave(requester: BidRequester, solo: SoloBidSummary, start: Allocation): Promise<Allocation> {
  const members = placedIn(start, solo);
  const { to } = spanOf(members.flatMap((project) => start.bidOf(project) ?? []));
  const bands = { width: to / INTERLEAVING.firstPlanBands, memory: MAX_SLOT };
  const rebuilding = new Rebuilding(requester, solo, start, members, bands);
  return rebuilding.forward((project) => ({
    prices: project.resources.map(({ id, index }) => ({ resource: id, price: defined(solo.prices[index], "a price") })),
    period: { from: Math.min(to, spanOf([defined(solo.soloBidOf(project), "a solo bid")]).from), to },
  }));
}

/** Makes the members' relaxed plans feasible: their work is placed in the order of its relaxed starts. */
export function rebuildRelaxed(
  requester: BidRequester,
  solo: SoloBidSummary,
  start: Allocation,
  firstUses: ReadonlyMap<BiddingProject, number>,
  bands: Bands,
): Promise<Allocation> {
  return new Rebuilding(requester, solo, start, [...firstUses.keys()], bands, firstUses).forward(() => undefined);
}

/** Packs all work late and then early again, which closes the gaps between the projects. */
export async function justifyRound(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  start: Allocation,
): Promise<Allocation> {
  const members = placedIn(start, solo);
  const { to } = spanOf(members.flatMap((project) => start.bidOf(project) ?? []));
  const margin = Math.ceil(INTERLEAVING.marginShare * to);
  const bands = {
    width: INTERLEAVING.widthSlots * solo.timeScale,
    memory: margin + Math.ceil(INTERLEAVING.memorySlots * solo.timeScale),
  };
  const rebuilding = new Rebuilding(requester, solo, start, members, bands);
  await rebuilding.backward(
    (project) => margin + (scorer.objective === "makespan" ? to : rebuilding.basisOf(project).finish),
  );
  return rebuilding.forward(() => undefined);
}

/** One or two projects change some of their keys or modes, or move as a whole, and all are rebuilt key by key. */
export async function varyRound(
  requester: BidRequester,
  solo: SoloBidSummary,
  scorer: Scorer,
  current: Allocation,
): Promise<Allocation> {
  const { random } = requester;
  const chosen = random.pick(solo.rebuilders);
  if (chosen === undefined) return current;
  const mayGo = scorer.mayDecline(chosen) || (!chosen.required && scorer.scoreOf(current).violation > 0);
  const leaves = mayGo && current.bidOf(chosen) !== undefined && random.chance(REBUILDING.declineShare);
  const start = leaves ? current.reject(chosen, NOT_WORTH_IT) : current;
  const entrant = leaves ? random.pick(solo.rebuilders.filter((each) => each !== chosen)) : chosen;
  const enters = entrant !== undefined && start.bidOf(entrant) === undefined && !start.lacksLeaderOf(entrant);

  const placed = placedIn(start, solo);
  const distanceOf = (project: BiddingProject) =>
    Math.abs((start.bidOf(project)?.finish ?? 0) - (current.bidOf(chosen)?.finish ?? 0));
  const near = placed.toSorted((a, b) => distanceOf(a) - distanceOf(b)).slice(0, REBUILDING.largestGroup);
  const members = enters ? [...near, entrant] : near;
  const rebuilding = new Rebuilding(requester, solo, start, members, { width: 0, memory: MAX_SLOT });
  const span = spanOf(members.map((project) => rebuilding.basisOf(project)));
  // Without any use of a shared resource, the bids do not show when the work starts.
  const [from, to] = [span.from < span.to ? span.from : solo.problem.now, span.to];
  const slotWithin = () => from + random.below(to - from + 1);
  const varied = new Set([entrant, ...members.filter(() => random.chance(REBUILDING.alsoVariedShare))]);

  if (!enters && random.chance(REBUILDING.backwardShare))
    await rebuilding.backward((project) => (random.chance(0.5) ? to : rebuilding.basisOf(project).finish));
  const restarts = random.chance(REBUILDING.restartShare);
  return rebuilding.forward((project) => {
    if (!varied.has(project) && !restarts) return undefined;
    const [first, second] = [slotWithin(), slotWithin()];
    const moves = restarts || (enters && project === entrant) || random.chance(REBUILDING.periodShare);
    const count = 1 + random.below(1 + random.below(REBUILDING.mostChanges));
    const reach = Math.min(
      MAX_SLOT,
      Math.ceil((to - from + 1) ** (REBUILDING.leastReach + (1 - REBUILDING.leastReach) * random.fraction())),
    );
    return {
      period: moves ? { from: Math.min(first, second), to: Math.max(first, second) } : undefined,
      changes: moves && random.chance(0.5) ? undefined : { count, reach },
    };
  });
}
