// From bundles that may collide to contracts that do not (section IV.B), and the grounds for a rejection.
import type { Random } from "../../../model/random.ts";
import { Refusal } from "../../../protocol/interaction.ts";
import { bundleCall } from "../../../protocol/mechanisms/market.ts";
import { Allocation, LEADER_REJECTED, type NumberedBid } from "../../allocation.ts";
import type { Floor } from "../../auctioneer.ts";
import { type Buyer, envelopeFor, leadersFirst } from "../../parties.ts";
import { MISSES_CONSTRAINT, Stuck } from "../hard-constraints.ts";
import type { Accounts, Prices } from "./dual.ts";

const GROUNDS = {
  value: "its value does not cover its costs",
  deadline: MISSES_CONSTRAINT,
  others: "it would make other projects miss their deadlines, or cost them more than it brings",
};

export class Contracting {
  /** Why each project would be rejected. */
  private readonly grounds = new Map<Buyer, string>();

  constructor(
    private readonly floor: Floor,
    private readonly accounts: Accounts,
    private readonly stability: number,
    private readonly random: Random,
  ) {}

  /** Each project's cheapest bundle with all the capacity to choose from, save those that have none. */
  async collect(prices: Prices, first: boolean): Promise<Map<Buyer, NumberedBid & { exact: boolean }>> {
    const { market } = this.floor;
    const whole = (buyer: Buyer) =>
      envelopeFor(
        buyer,
        market.sellers.map(({ capacity }) => capacity),
      );
    const answers = await Promise.all(
      market.buyers.map((buyer) => this.call(buyer, whole(buyer), buyer.earliest, prices, !first)),
    );
    return new Map(
      market.buyers.flatMap((buyer, index) => {
        const bid = answers[index];
        const usable = bid !== undefined && !(bid instanceof Refusal) && bid.overrun === 0;
        if (first)
          this.grounds.set(
            buyer,
            !usable
              ? GROUNDS.deadline
              : this.accounts.costOf(bid) > (buyer.value ?? Infinity)
                ? GROUNDS.value
                : GROUNDS.others,
          );
        return usable ? [[buyer, bid]] : [];
      }),
    );
  }

  /** In turn, each buys its cheapest bundle of what is left. Throws `Stuck` if a required project finds none. */
  async contract(order: readonly Buyer[], prices: Prices | undefined): Promise<Allocation> {
    const { market } = this.floor;
    const served = leadersFirst(order);
    let allocation = Allocation.open(market);
    for (const buyer of market.buyers) if (!served.includes(buyer)) allocation = this.reject(allocation, buyer);
    for (const buyer of served) allocation = await this.serve(allocation, buyer, prices);
    return allocation;
  }

  /** With the contracts of the others standing, prices mean nothing: each takes the best that is left, the rejected too. */
  async tighten(start: Allocation): Promise<Allocation> {
    const { accounts } = this;
    const finishOf = (buyer: Buyer) => start.bidOf(buyer)?.finish ?? Number.MAX_SAFE_INTEGER;
    let allocation = start;
    for (const buyer of this.floor.market.buyers.toSorted((a, b) => finishOf(a) - finishOf(b))) {
      const next = await this.serve(allocation, buyer, undefined).catch((error: unknown) =>
        error instanceof Stuck ? allocation : Promise.reject(error),
      );
      const inOrder = (next.bidOf(buyer)?.finish ?? 0) <= next.notAfter(buyer);
      if (inOrder && accounts.totalOf(next) <= accounts.totalOf(allocation)) allocation = next;
    }
    return allocation;
  }

  private async serve(allocation: Allocation, buyer: Buyer, prices: Prices | undefined): Promise<Allocation> {
    if (buyer.leaders.some((leader) => allocation.bidOf(leader) === undefined))
      return allocation.reject(buyer, LEADER_REJECTED);
    const bid = await this.call(buyer, allocation.offerTo(buyer), allocation.notBefore(buyer), prices, true);
    if (!(bid instanceof Refusal) && bid.overrun === 0) {
      const pays = buyer.required || buyer.followers.length > 0 || this.accounts.costOf(bid) <= (buyer.value ?? 0);
      if (pays) return allocation.grant(buyer, bid);
    } else if (buyer.required) throw new Stuck(buyer, bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT);
    return this.reject(allocation, buyer);
  }

  private reject(allocation: Allocation, buyer: Buyer): Allocation {
    return allocation.reject(buyer, this.grounds.get(buyer) ?? GROUNDS.others);
  }

  private call(
    buyer: Buyer,
    free: ReturnType<Allocation["offerTo"]>,
    notBefore: number,
    prices: Prices | undefined,
    tentative: boolean,
  ) {
    const call = {
      free,
      notBefore,
      prices: prices ? [...envelopeFor(buyer, prices)] : [],
      moveCost: this.stability,
      seed: this.random.seed(),
    };
    return this.floor.manager.call(buyer.address, bundleCall, call, tentative);
  }
}
