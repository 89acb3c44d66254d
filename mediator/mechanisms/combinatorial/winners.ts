import { profileIn } from "../../../model/capacity/envelope.ts";
import { add, areaOf, combine, NOTHING, type Profile } from "../../../model/capacity/profile.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import type { BiddingProject } from "../../problem.ts";

export interface ProjectBid {
  readonly project: BiddingProject;
  readonly bid: NumberedBid & { readonly valuation: number };
}

/** Equation 14: the valuation over the root of the bid's share of the free capacity. A slot with none adds nothing. */
export function rankingValueOf({ project, bid }: ProjectBid, allocation: Allocation): number {
  const share = allocation
    .offerTo(project)
    .map(({ resource, profile }) =>
      combine(profileIn(bid.envelope, resource), profile, (use, free) => (free > 0 ? use / free : 0)),
    )
    .reduce((sum, shares) => sum + areaOf(shares), 0);
  return share === 0 ? Number.MAX_VALUE : bid.valuation / Math.sqrt(share);
}

/** Section 4.3: takes the bids by falling ranking value. Each wins if it fits beside the earlier winners. */
export function determineWinners(
  entries: readonly ProjectBid[],
  allocation: Allocation,
): { winners: ProjectBid[]; granted: Allocation } {
  const ranked = entries
    .map((entry) => ({ entry, rankingValue: rankingValueOf(entry, allocation) }))
    .sort((a, b) => b.rankingValue - a.rankingValue);
  const winners: ProjectBid[] = [];
  let granted = allocation;
  for (const { entry } of ranked) {
    const next =
      winners.length === 0 ? granted.grant(entry.project, entry.bid) : granted.tryGrant(entry.project, entry.bid);
    if (next === undefined) continue;
    winners.push(entry);
    granted = next;
  }
  return { winners, granted };
}

/** The numerator of equation 10, for each resource. */
export function totalDemand(entries: readonly ProjectBid[], resourceIds: readonly string[]): Profile[] {
  return resourceIds.map((id) => entries.map(({ bid }) => profileIn(bid.envelope, id)).reduce(add, NOTHING));
}
