// Algorithm 1 of Song et al. (2016).
import type { Profile } from "../../../model/profile.ts";
import { Refusal } from "../../../protocol/interaction.ts";
import { combinatorialCall } from "../../../protocol/mechanisms/combinatorial.ts";
import { Allocation } from "../../allocation.ts";
import type { Floor, Verdict } from "../../auctioneer.ts";
import { type Buyer, envelopeFor } from "../../parties.ts";
import { MISSES_CONSTRAINT, Stuck } from "../hard-constraints.ts";
import { determineWinners, type Entry, totalDemand } from "./winners.ts";

interface Ratio {
  readonly demand: readonly Profile[];
  readonly supply: readonly Profile[];
}

/** One run from an empty allocation to a full one. It throws `Stuck` when a required project has no feasible bid. */
export class Auction {
  private allocation: Allocation;
  /** Winner determinations so far: at most twice the number of projects. */
  private rounds = 0;

  constructor(private readonly floor: Floor) {
    this.allocation = Allocation.open(floor.market);
  }

  /** The `favoured` are served first, one at a time. */
  async run(favoured: readonly Buyer[]): Promise<Verdict> {
    const { buyers, sellers } = this.floor.market;
    for (;;) {
      const unscheduled = buyers.filter((buyer) => this.isOpen(buyer));
      this.floor.report({ stage: "auction", done: 1 - unscheduled.length / buyers.length, rounds: this.rounds });
      if (unscheduled.length === 0) return { allocation: this.allocation, rounds: this.rounds };

      const next = favoured.find((buyer) => this.isOpen(buyer));
      const ready = unscheduled.filter(({ leaders }) => !leaders.some((leader) => this.isOpen(leader)));
      const entries = await this.collect(next === undefined ? ready : [next]);
      const { winners } = this.determine(entries);
      const demand = totalDemand(
        entries,
        sellers.map(({ id }) => id),
      );
      await this.finalise(winners, { demand, supply: this.allocation.free });
    }
  }

  /** Lines 7 to 12: the initial winners modify their bids, and auctions among them go on until all have won. */
  private async finalise(initialWinners: readonly Entry[], ratio: Ratio): Promise<void> {
    const { manager, settings } = this.floor;
    let waiting = initialWinners.map(({ buyer }) => buyer);
    // The first bids stand as a basis only until the capacity changes.
    let bases = initialWinners;
    while (waiting.length > 0) {
      const entries = await this.collect(
        waiting,
        bases,
        settings.options.bidModification === false ? undefined : ratio,
      );
      const { winners, granted } = this.determine(entries);
      await Promise.all(winners.map(({ buyer, bid }) => manager.accept(buyer.address, bid.bid)));
      this.allocation = granted;
      waiting = waiting.filter((buyer) => this.isOpen(buyer));
      bases = [];
    }
  }

  private determine(entries: readonly Entry[]): ReturnType<typeof determineWinners> {
    if (entries.length > 0) this.rounds++;
    const result = determineWinners(entries, this.allocation);
    for (const entry of entries) {
      if (!result.winners.includes(entry)) this.floor.manager.rejectAll(entry.buyer.address);
    }
    return result;
  }

  /** Calls for bids. A project that can be rejected is, once its bid is infeasible or has no positive utility. */
  private async collect(buyers: readonly Buyer[], bases: readonly Entry[] = [], ratio?: Ratio): Promise<Entry[]> {
    this.floor.signal.throwIfAborted();
    const answers = await Promise.all(
      buyers.map(async (buyer) => {
        const call = {
          free: this.allocation.offerTo(buyer),
          notBefore: this.allocation.notBefore(buyer),
          justify: this.floor.settings.options.justifyBids === true || undefined,
          basis: bases.find((entry) => entry.buyer === buyer)?.bid.bid,
          ratio: ratio && { demand: envelopeFor(buyer, ratio.demand), supply: envelopeFor(buyer, ratio.supply) },
        };
        return { buyer, bid: await this.floor.manager.call(buyer.address, combinatorialCall, call) };
      }),
    );
    return answers.flatMap(({ buyer, bid }) => {
      if (bid instanceof Refusal || bid.overrun > 0) {
        const reason = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
        if (buyer.required) throw new Stuck(buyer, reason);
        this.allocation = this.allocation.reject(buyer, reason);
        return [];
      }
      // Equation 9.
      if (buyer.required || bid.valuation >= bid.resourceCost) return { buyer, bid };
      this.allocation = this.allocation.reject(buyer, "its value does not cover its delay and resource costs");
      return [];
    });
  }

  private isOpen(buyer: Buyer): boolean {
    return this.allocation.bidOf(buyer) === undefined && this.allocation.rejectionOf(buyer) === undefined;
  }
}
