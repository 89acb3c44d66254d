import { defined } from "../base/defined.ts";
import { type Envelope, profileIn } from "../model/capacity/envelope.ts";
import { add, clip, combine, isNeverNegative, NOTHING, type Profile, subtract } from "../model/capacity/profile.ts";
import { PeerError } from "../protocol/roles/interaction.ts";
import type { Bid } from "../protocol/values.ts";
import { giversOf, receiversOf } from "./hand-overs/links.ts";
import { type AllocationProblem, type BiddingProject, leadersOf, type SharedResource } from "./problem.ts";
import type { Fleets } from "./units/fleets.ts";

export type NumberedBid = Bid & { readonly bid: number };

export const PREDECESSOR_REJECTED = "a project that it follows was rejected";

/** An envelope from one profile for each of the project's resources, or from none. */
export function sharesOf({ resources }: BiddingProject, profiles: readonly Profile[]): Envelope {
  return resources.map(({ id }, row) => ({ resource: id, profile: profiles[row] ?? NOTHING }));
}

interface Holding {
  /** One for each of the project's resources. */
  readonly profiles: readonly Profile[];
  readonly bid?: NumberedBid;
  readonly rejection?: string;
}

/**
 * The capacity that each project holds. It is immutable, so a search can return to any earlier one, and never
 * overbooks.
 */
export class Allocation {
  private constructor(
    /** The free capacity, by resource index. */
    readonly free: readonly Profile[],
    private readonly holdings: readonly (Holding | undefined)[],
    /** The units that move. They narrow each offer, and every holding has them. */
    readonly fleets: Fleets | undefined,
  ) {}

  /** The starting allocation: no bids, and capacity reserved for pinned work where it fits. */
  static open({ resources, projects, fleets }: AllocationProblem): Allocation {
    const empty = new Allocation(
      resources.map(({ capacity }) => capacity),
      projects.map(() => undefined),
      fleets,
    );
    return projects
      .toSorted((a, b) => Number(b.required) - Number(a.required))
      .reduce((allocation, project) => allocation.withdraw(project), empty);
  }

  /** Makes changes for which these units have been booked already. */
  withFleets(fleets: Fleets | undefined, change = (allocation: Allocation) => allocation): Allocation {
    const { free, holdings } = change(new Allocation(this.free, this.holdings, undefined));
    return new Allocation(free, holdings, fleets);
  }

  freeOf({ index }: SharedResource): Profile {
    return defined(this.free[index], "a resource's free capacity");
  }

  bidOf(project: BiddingProject): NumberedBid | undefined {
    return this.holdings[project.index]?.bid;
  }

  /** One profile for each of the project's resources, or none at all. */
  heldBy(project: BiddingProject): readonly Profile[] {
    return this.holdings[project.index]?.profiles ?? [];
  }

  rejectionOf(project: BiddingProject): string | undefined {
    return this.holdings[project.index]?.rejection;
  }

  /** The free capacity plus what the project already holds. */
  offerTo(project: BiddingProject): Envelope {
    return this.offer(project, (free) => free);
  }

  /** Like `offerTo`, limited to the slots `[from, to)`, which must cover what the project holds. */
  offerWithin(project: BiddingProject, from: number, to: number): Envelope {
    return this.offer(project, (free) => clip(free, from, to));
  }

  /** The last finish of the project's predecessors. */
  notBefore({ predecessors, earliest }: BiddingProject): number {
    return predecessors.reduce((slot, predecessor) => Math.max(slot, this.bidOf(predecessor)?.finish ?? 0), earliest);
  }

  /** Whether it must be rejected in its turn, because a project that it waits for has no place. */
  lacksLeaderOf(project: BiddingProject): boolean {
    return (
      leadersOf(project).some((leader) => this.bidOf(leader) === undefined) ||
      (project.handOvers !== undefined && giversOf(project).some((giver) => this.rejectionOf(giver) !== undefined))
    );
  }

  /** The first start of the project's successors. */
  notAfter({ successors }: BiddingProject): number {
    return successors.reduce((slot, successor) => Math.min(slot, this.bidOf(successor)?.start ?? Infinity), Infinity);
  }

  /** Replaces what the project holds with the bid. Returns undefined if the bid does not fit. */
  tryGrant(project: BiddingProject, bid: NumberedBid): Allocation | undefined {
    return this.replace(project, { bid, profiles: project.resources.map(({ id }) => profileIn(bid.envelope, id)) });
  }

  /** Like `tryGrant`, for a bid that answers `offerTo`. If it does not fit, the project is at fault. */
  grant(project: BiddingProject, bid: NumberedBid): Allocation {
    const next = this.tryGrant(project, bid);
    if (next === undefined) throw new PeerError(project.address, "bid for more than the free capacity");
    return next;
  }

  /** Removes the project's bid. Capacity stays reserved for its pinned work, if that fits. */
  withdraw(project: BiddingProject): Allocation {
    return this.replace(project, { profiles: project.pinned }) ?? this.release(project);
  }

  /** For a project without a bid: reserves as much of the envelope as is free. */
  reserve(project: BiddingProject, envelope: Envelope): Allocation {
    const held = this.holdings[project.index]?.profiles;
    const profiles = this.offerTo(project).map(({ resource, profile }, row) =>
      combine(combine(profile, profileIn(envelope, resource), Math.min), held?.[row] ?? NOTHING, Math.max),
    );
    return defined(this.replace(project, { profiles }), "room for a reservation of free capacity");
  }

  /** Rejects the project and all that follow it or await its hand-overs. */
  reject(project: BiddingProject, rejection: string): Allocation {
    return [...project.successors, ...receiversOf(project)]
      .filter((successor) => this.rejectionOf(successor) === undefined)
      .reduce(
        (allocation, successor) => allocation.reject(successor, PREDECESSOR_REJECTED),
        this.release(project, rejection),
      );
  }

  /** Removes the bid and any reservation. */
  release(project: BiddingProject, rejection?: string): Allocation {
    return defined(this.replace(project, { profiles: [], rejection }), "room for an empty holding");
  }

  private offer(project: BiddingProject, partOf: (free: Profile) => Profile): Envelope {
    const held = this.holdings[project.index]?.profiles;
    const offer = project.resources.map((resource, row) => ({
      resource: resource.id,
      profile: add(partOf(this.freeOf(resource)), held?.[row] ?? NOTHING),
    }));
    return this.fleets?.narrow(project.id, offer) ?? offer;
  }

  private replace(project: BiddingProject, holding: Holding): Allocation | undefined {
    const free = [...this.free];
    const held = this.holdings[project.index]?.profiles;
    for (const [row, { index }] of project.resources.entries()) {
      // Subtracting the two short profiles first means that the long one is traversed only once.
      const left = add(
        defined(free[index], "a resource's free capacity"),
        subtract(held?.[row] ?? NOTHING, holding.profiles[row] ?? NOTHING),
      );
      if (!isNeverNegative(left)) return undefined;
      free[index] = left;
    }
    const fleets = this.fleets?.with(project.id, sharesOf(project, holding.profiles));
    return this.fleets && !fleets
      ? undefined
      : new Allocation(free, this.holdings.with(project.index, holding), fleets);
  }
}
