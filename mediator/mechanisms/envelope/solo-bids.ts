import { defined } from "../../../base/defined.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { slotAfterWork } from "../../../model/capacity/overload.ts";
import { areaOf, areaWithin, runCountOf } from "../../../model/capacity/profile.ts";
import type { BandOutlook } from "../../../protocol/mechanisms/bands.ts";
import type { EnvelopeBid } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import type { AllocationProblem, BiddingProject } from "../../problem.ts";
import { PARAMETERS } from "./parameters.ts";

const { slotPrice, scarcityPower } = PARAMETERS.prices;

export type SoloBid = NumberedBid & EnvelopeBid;

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** What the mediator derives from the solo bids, which the projects make as if each were alone. */
export class SoloBidSummary {
  /** How many times longer the projects are than those on which the search was tuned; at least 1. */
  readonly timeScale: number;
  /**
   * The prices of the first plan and the order search, by resource index, from the utilisation that the solo bids
   * imply.
   */
  readonly prices: readonly number[];
  /** The number of runs of equal use in all envelopes. It is the mediator's only measure of the size of the problem. */
  readonly runCount: number;
  /** The projects that can take part in rebuilding in bands. */
  readonly rebuilders: readonly BiddingProject[];

  constructor(
    readonly problem: AllocationProblem,
    /** By project index. Undefined for a project that has no plan even alone. */
    private readonly soloBids: readonly (SoloBid | undefined)[],
    /** By project index. Undefined for an outside agent that gives none. */
    private readonly outlooks: readonly (BandOutlook | undefined)[],
  ) {
    this.rebuilders = problem.projects.filter(({ index }) => soloBids[index] && outlooks[index]?.rebuilds);
    const bids = soloBids.flatMap((bid) => bid ?? []);
    const lengths = bids.map((bid) => bid.finish - spanOf([bid]).from);
    this.timeScale = Math.max(
      1,
      lengths.reduce((sum, length) => sum + length, 0) / (bids.length || 1) / PARAMETERS.tunedProjectLength,
    );
    this.runCount = bids.flatMap(({ envelope }) => envelope).reduce((sum, { profile }) => sum + runCountOf(profile), 0);
    const asked = problem.resources.map(({ id }) =>
      bids.reduce((sum, { envelope }) => sum + areaOf(profileIn(envelope, id)), 0),
    );
    this.prices = this.pricesOf(asked, spanOf(bids));
  }

  get isLarge(): boolean {
    return this.runCount > PARAMETERS.smallRunCount;
  }

  soloBidOf({ index }: BiddingProject): SoloBid | undefined {
    return this.soloBids[index];
  }

  urgencyOf(project: BiddingProject): number {
    return this.soloBidOf(project)?.outlook?.urgency ?? 0;
  }

  /** No plan of all projects ends before every resource has given the least work that they need of it. */
  workBound(): number {
    const from = this.outlooks.reduce((first, each) => Math.min(first, each?.release ?? first), Infinity);
    return this.problem.resources.reduce((last, { id, capacity }) => {
      const work = this.outlooks.reduce(
        (sum, each) => sum + (each?.leastWork.find(({ resource }) => resource === id)?.work ?? 0),
        0,
      );
      return Math.max(last, slotAfterWork(capacity, work, from));
    }, 0);
  }

  /** The cost of its solo envelope at `prices`. */
  sizeOf(project: BiddingProject): number {
    const envelope = this.soloBidOf(project)?.envelope ?? [];
    return project.resources.reduce(
      (sum, { id, index }) => sum + areaOf(profileIn(envelope, id)) * defined(this.prices[index], "a resource's price"),
      0,
    );
  }

  /** Prices for a round within `span`, by how busy each resource is there. */
  pricesWithin(allocation: Allocation, span: Span): number[] {
    const used = this.problem.resources.map(
      (resource) =>
        areaWithin(resource.capacity, span.from, span.to) - areaWithin(allocation.freeOf(resource), span.from, span.to),
    );
    return this.pricesOf(used, span);
  }

  /** Splits the fixed price of one slot of all capacity among the resources. The scarcest get most of it. */
  private pricesOf(work: readonly number[], { from, to }: Span): number[] {
    const supplies = this.problem.resources.map(({ capacity }) => Math.max(1, areaWithin(capacity, from, to)));
    const scarcities = supplies.map(
      (supply, index) => (defined(work[index], "a resource's work") / supply) ** scarcityPower,
    );
    const total = scarcities.reduce((sum, scarcity) => sum + scarcity, 0) || 1;
    const slots = Math.max(1, to - from);
    return supplies.map(
      (supply, index) =>
        (slotPrice / this.timeScale) * (defined(scarcities[index], "a resource's scarcity") / total) * (slots / supply),
    );
  }
}

/** From the first use of a shared resource to the last finish. */
export function spanOf(bids: readonly Pick<NumberedBid, "envelope" | "finish">[]): Span {
  let from = Infinity;
  let to = 0;
  for (const { envelope, finish } of bids) {
    to = Math.max(to, finish);
    for (const { profile } of envelope) {
      if (profile.length > 1) from = Math.min(from, profile[1] === 0 ? (profile[0] ?? 0) : 0);
    }
  }
  return { from: Math.min(from, to), to };
}
