import { type Envelope, profileIn } from "../model/envelope.ts";
import { add, clip, combine, isNeverNegative, NOTHING, type Profile, subtract } from "../model/profile.ts";
import { PeerError } from "../protocol/interaction.ts";
import type { Bid } from "../protocol/values.ts";
import type { AllocationProblem, BiddingProject } from "./problem.ts";

export type NumberedBid = Bid & { readonly bid: number };

export const PREDECESSOR_REJECTED = "a project that it follows was rejected";

interface Holding {
  /** One for each of the buyer's sellers. */
  readonly profiles: readonly Profile[];
  readonly bid?: NumberedBid;
  readonly rejection?: string;
}

/** Who holds what. It never changes and never overbooks: each step gives a new one, so a search can always go back. */
export class Allocation {
  private constructor(
    /** One for each seller. */
    readonly free: readonly Profile[],
    private readonly holdings: readonly (Holding | undefined)[],
  ) {}

  /** No bid is granted yet, but pinned work has its capacity set aside, as far as that fits. */
  static open({ resources, projects }: AllocationProblem): Allocation {
    const empty = new Allocation(
      resources.map(({ capacity }) => capacity),
      projects.map(() => undefined),
    );
    return projects
      .toSorted((a, b) => Number(b.required) - Number(a.required))
      .reduce((allocation, project) => allocation.withdraw(project), empty);
  }

  bidOf(project: BiddingProject): NumberedBid | undefined {
    return this.holdings[project.index]?.bid;
  }

  rejectionOf(project: BiddingProject): string | undefined {
    return this.holdings[project.index]?.rejection;
  }

  /** The free capacity with the buyer's own holding. */
  offerTo(project: BiddingProject): Envelope {
    return this.offer(project, (free) => free);
  }

  /** The same, for the slots `[from, to)` alone. They must cover the holding. */
  offerWithin(project: BiddingProject, from: number, to: number): Envelope {
    return this.offer(project, (free) => clip(free, from, to));
  }

  /** The last finish of the projects that the buyer follows. */
  notBefore({ predecessors, earliest }: BiddingProject): number {
    return predecessors.reduce((slot, predecessor) => Math.max(slot, this.bidOf(predecessor)?.finish ?? 0), earliest);
  }

  /** The first start of the buyer's followers. */
  notAfter({ successors }: BiddingProject): number {
    return successors.reduce((slot, successor) => Math.min(slot, this.bidOf(successor)?.start ?? Infinity), Infinity);
  }

  /** With the bid in place of the buyer's holding, or undefined if it does not fit. */
  tryGrant(project: BiddingProject, bid: NumberedBid): Allocation | undefined {
    return this.replace(project, { bid, profiles: project.resources.map(({ id }) => profileIn(bid.envelope, id)) });
  }

  /** For a bid that answers `offerTo`, and so has to fit. */
  grant(project: BiddingProject, bid: NumberedBid): Allocation {
    const next = this.tryGrant(project, bid);
    if (next === undefined) throw new PeerError(project.address, "bid for more than the free capacity");
    return next;
  }

  /** Takes the buyer's bid back. What its pinned work needs stays set aside, if it fits. */
  withdraw(project: BiddingProject): Allocation {
    return this.replace(project, { profiles: project.pinned }) ?? this.replace(project, { profiles: [] }) ?? this;
  }

  /** Sets as much of the envelope aside for a buyer without a bid as is free. */
  reserve(project: BiddingProject, envelope: Envelope): Allocation {
    const held = this.holdings[project.index]?.profiles;
    const profiles = this.offerTo(project).map(({ resource, profile }, row) =>
      combine(combine(profile, profileIn(envelope, resource), Math.min), held?.[row] ?? NOTHING, Math.max),
    );
    return this.replace(project, { profiles }) ?? this;
  }

  /** Rejects the buyer, and with it all who wait for it. */
  reject(project: BiddingProject, rejection: string): Allocation {
    return project.successors
      .filter((successor) => this.rejectionOf(successor) === undefined)
      .reduce(
        (allocation, successor) => allocation.reject(successor, PREDECESSOR_REJECTED),
        this.replace(project, { profiles: [], rejection }) ?? this,
      );
  }

  private offer(project: BiddingProject, partOf: (free: Profile) => Profile): Envelope {
    const held = this.holdings[project.index]?.profiles;
    return project.resources.map(({ id, index }, row) => ({
      resource: id,
      profile: add(partOf(this.free[index] ?? NOTHING), held?.[row] ?? NOTHING),
    }));
  }

  private replace(project: BiddingProject, holding: Holding): Allocation | undefined {
    const free = [...this.free];
    const held = this.holdings[project.index]?.profiles;
    for (const [row, { index }] of project.resources.entries()) {
      // The two holdings are short, so the long profile is gone through only once.
      const left = add(free[index] ?? NOTHING, subtract(held?.[row] ?? NOTHING, holding.profiles[row] ?? NOTHING));
      if (!isNeverNegative(left)) return undefined;
      free[index] = left;
    }
    return new Allocation(free, this.holdings.with(project.index, holding));
  }
}
