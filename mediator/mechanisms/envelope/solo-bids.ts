import { profileIn } from "../../../model/envelope.ts";
import { areaOf, areaWithin, NOTHING } from "../../../model/profile.ts";
import type { EnvelopeBid } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import type { AllocationProblem, BiddingProject } from "../../problem.ts";

/** Slots, slips and temperatures were tuned on projects of about this length. */
const TUNED_LENGTH_SLOTS = 100;
/** Using one whole slot of all capacity one slot later costs a project this many slots of finish. */
const SLOT_PRICE = 0.06;
const SCARCITY_POWER = 3;

export type SoloBid = NumberedBid & EnvelopeBid;

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** What the mediator makes of the bids that each project would make if it were alone. */
export class SoloBidSummary {
  /** How many times longer the projects are than those on which the search was tuned; at least 1. */
  readonly timeScale: number;
  /** For each seller, what the projects' envelopes ask of it, over its capacity. It sets the first prices. */
  readonly prices: readonly number[];
  /** The changes of level in all envelopes: all that the mediator knows of how large the problem is. */
  readonly detail: number;

  constructor(
    readonly problem: AllocationProblem,
    /** For each buyer; undefined for one that has no plan even alone. */
    private readonly soloBids: readonly (SoloBid | undefined)[],
  ) {
    const bids = soloBids.flatMap((bid) => bid ?? []);
    const lengths = bids.map((bid) => bid.finish - spanOf([bid]).from);
    this.timeScale = Math.max(
      1,
      lengths.reduce((sum, length) => sum + length, 0) / (bids.length || 1) / TUNED_LENGTH_SLOTS,
    );
    this.detail = bids.flatMap(({ envelope }) => envelope).reduce((sum, { profile }) => sum + (profile.length >> 1), 0);
    const asked = problem.resources.map(({ id }) =>
      bids.reduce((sum, { envelope }) => sum + areaOf(profileIn(envelope, id)), 0),
    );
    this.prices = this.pricesOf(asked, spanOf(bids));
  }

  soloBidOf({ index }: BiddingProject): SoloBid | undefined {
    return this.soloBids[index];
  }

  urgencyOf(project: BiddingProject): number {
    return this.soloBidOf(project)?.outlook?.urgency ?? 0;
  }

  /** Its work at the first prices. */
  sizeOf(project: BiddingProject): number {
    const envelope = this.soloBidOf(project)?.envelope ?? [];
    return project.resources.reduce(
      (sum, { id, index }) => sum + areaOf(profileIn(envelope, id)) * (this.prices[index] ?? 0),
      0,
    );
  }

  /** Prices for a round within `span`, by how busy each resource is there. */
  pricesWithin(allocation: Allocation, span: Span): number[] {
    const used = this.problem.resources.map(
      ({ capacity, index }) =>
        areaWithin(capacity, span.from, span.to) - areaWithin(allocation.free[index] ?? NOTHING, span.from, span.to),
    );
    return this.pricesOf(used, span);
  }

  /** The price of a whole slot of all capacity is fixed. The scarcest resources take most of it. */
  private pricesOf(work: readonly number[], { from, to }: Span): number[] {
    const supplies = this.problem.resources.map(({ capacity }) => Math.max(1, areaWithin(capacity, from, to)));
    const scarcities = supplies.map((supply, index) => ((work[index] ?? 0) / supply) ** SCARCITY_POWER);
    const total = scarcities.reduce((sum, scarcity) => sum + scarcity, 0) || 1;
    const slots = Math.max(1, to - from);
    return supplies.map(
      (supply, index) => (SLOT_PRICE / this.timeScale) * ((scarcities[index] ?? 0) / total) * (slots / supply),
    );
  }
}

/** From the first use of a shared resource to the last finish. */
export function spanOf(bids: readonly NumberedBid[]): Span {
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
