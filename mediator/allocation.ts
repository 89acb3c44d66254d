import { type Envelope, profileIn } from "../model/envelope.ts";
import { add, clip, combine, isNeverNegative, NOTHING, type Profile, subtract } from "../model/profile.ts";
import { PeerError } from "../protocol/interaction.ts";
import type { Bid } from "../protocol/values.ts";
import type { Buyer, Market } from "./parties.ts";

export type NumberedBid = Bid & { readonly bid: number };

export const LEADER_REJECTED = "a project that it follows was rejected";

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
  static open({ sellers, buyers }: Market): Allocation {
    const empty = new Allocation(
      sellers.map(({ capacity }) => capacity),
      buyers.map(() => undefined),
    );
    return buyers
      .toSorted((a, b) => Number(b.required) - Number(a.required))
      .reduce((allocation, buyer) => allocation.withdraw(buyer), empty);
  }

  bidOf(buyer: Buyer): NumberedBid | undefined {
    return this.holdings[buyer.index]?.bid;
  }

  rejectionOf(buyer: Buyer): string | undefined {
    return this.holdings[buyer.index]?.rejection;
  }

  /** The free capacity with the buyer's own holding. */
  offerTo(buyer: Buyer): Envelope {
    return this.offer(buyer, (free) => free);
  }

  /** The same, for the slots `[from, to)` alone. They must cover the holding. */
  offerWithin(buyer: Buyer, from: number, to: number): Envelope {
    return this.offer(buyer, (free) => clip(free, from, to));
  }

  /** The last finish of the projects that the buyer follows. */
  notBefore({ leaders, earliest }: Buyer): number {
    return leaders.reduce((slot, leader) => Math.max(slot, this.bidOf(leader)?.finish ?? 0), earliest);
  }

  /** The first start of the buyer's followers. */
  notAfter({ followers }: Buyer): number {
    return followers.reduce((slot, follower) => Math.min(slot, this.bidOf(follower)?.start ?? Infinity), Infinity);
  }

  /** With the bid in place of the buyer's holding, or undefined if it does not fit. */
  tryGrant(buyer: Buyer, bid: NumberedBid): Allocation | undefined {
    return this.replace(buyer, { bid, profiles: buyer.sellers.map(({ id }) => profileIn(bid.envelope, id)) });
  }

  /** For a bid that answers `offerTo`, and so has to fit. */
  grant(buyer: Buyer, bid: NumberedBid): Allocation {
    const next = this.tryGrant(buyer, bid);
    if (next === undefined) throw new PeerError(buyer.address, "bid for more than the free capacity");
    return next;
  }

  /** Takes the buyer's bid back. What its pinned work needs stays set aside, if it fits. */
  withdraw(buyer: Buyer): Allocation {
    return this.replace(buyer, { profiles: buyer.pinned }) ?? this.replace(buyer, { profiles: [] }) ?? this;
  }

  /** Sets as much of the envelope aside for a buyer without a bid as is free. */
  reserve(buyer: Buyer, envelope: Envelope): Allocation {
    const held = this.holdings[buyer.index]?.profiles;
    const profiles = this.offerTo(buyer).map(({ resource, profile }, row) =>
      combine(combine(profile, profileIn(envelope, resource), Math.min), held?.[row] ?? NOTHING, Math.max),
    );
    return this.replace(buyer, { profiles }) ?? this;
  }

  /** Rejects the buyer, and with it all who wait for it. */
  reject(buyer: Buyer, rejection: string): Allocation {
    return buyer.followers
      .filter((follower) => this.rejectionOf(follower) === undefined)
      .reduce(
        (allocation, follower) => allocation.reject(follower, LEADER_REJECTED),
        this.replace(buyer, { profiles: [], rejection }) ?? this,
      );
  }

  private offer(buyer: Buyer, partOf: (free: Profile) => Profile): Envelope {
    const held = this.holdings[buyer.index]?.profiles;
    return buyer.sellers.map(({ id, index }, row) => ({
      resource: id,
      profile: add(partOf(this.free[index] ?? NOTHING), held?.[row] ?? NOTHING),
    }));
  }

  private replace(buyer: Buyer, holding: Holding): Allocation | undefined {
    const free = [...this.free];
    const held = this.holdings[buyer.index]?.profiles;
    for (const [row, { index }] of buyer.sellers.entries()) {
      // The two holdings are short, so the long profile is gone through only once.
      const left = add(free[index] ?? NOTHING, subtract(held?.[row] ?? NOTHING, holding.profiles[row] ?? NOTHING));
      if (!isNeverNegative(left)) return undefined;
      free[index] = left;
    }
    return new Allocation(free, this.holdings.with(buyer.index, holding));
  }
}
