import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../allocation.ts";
import type { Buyer } from "../../parties.ts";
import { type Situation, type Span, spanOf } from "./situation.ts";
import type { Trader } from "./trader.ts";

const USUAL_LARGEST_SIZE = 12;
const WIDE = { share: 0.3, size: 24 };

/** Projects that are neighbours by finish, and the allocation that they change in the course of one round. */
export class Group {
  /** First finisher first. */
  readonly members: readonly Buyer[];

  constructor(
    private readonly trader: Trader,
    situation: Situation,
    public allocation: Allocation,
  ) {
    const { random } = trader;
    const byFinish = situation.market.buyers
      .filter((buyer) => allocation.bidOf(buyer) !== undefined)
      .sort((a, b) => this.finishOf(a) - this.finishOf(b));
    const count = byFinish.length;
    const size = Math.min(
      count,
      random.chance(WIDE.share) ? WIDE.size : 2 + random.below(Math.min(count, USUAL_LARGEST_SIZE - 1)),
    );
    // Overshooting at both ends gives the first and the last project their share of the rounds.
    const first = Math.max(0, Math.min(count - size, random.below(count - size + 3) - 1));
    this.members = byFinish.slice(first, first + size);
    trader.prices = situation.pricesWithin(allocation, this.spanOf());
  }

  async inTurn(buyers: readonly Buyer[], stepsOf: (buyer: Buyer) => Step[]): Promise<void> {
    for (const buyer of buyers) this.allocation = await this.trader.rework(this.allocation, buyer, stepsOf(buyer));
  }

  spanOf(buyers = this.members): Span {
    return spanOf(buyers.flatMap((buyer) => this.allocation.bidOf(buyer) ?? []));
  }

  finishOf(buyer: Buyer): number {
    return this.allocation.bidOf(buyer)?.finish ?? 0;
  }
}
