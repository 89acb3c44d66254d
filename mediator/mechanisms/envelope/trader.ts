import { MAX_SLOT } from "../../../model/limits.ts";
import type { Random } from "../../../model/random.ts";
import { PeerError, Refusal } from "../../../protocol/interaction.ts";
import { type EnvelopeCall, envelopeCall, MOST_EFFORT, type Step } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../allocation.ts";
import type { Floor } from "../../auctioneer.ts";
import type { Buyer } from "../../parties.ts";
import { type SoloBid, spanOf } from "./situation.ts";

/** The capacity that is sent around a bid. A search needs some beyond the finish, to pass through longer plans. */
const ROOM_BEFORE_SLOTS = 100;
const ROOM_AFTER_SLOTS = 15;

/** The search was stopped in the middle of a round, which is then given up. */
export class Halted extends Error {}

/** Makes the calls of one line of search, one after another. */
export class Trader {
  /** Calls so far, each counted by its weight. */
  calls = 0;
  /** For each seller. */
  prices: readonly number[] = [];
  toll = 0;
  /** Asked before each call. */
  isHalted: () => boolean = () => false;

  constructor(
    private readonly floor: Floor,
    readonly random: Random,
    private readonly manner: { readonly tentative: boolean; readonly timeScale: number; readonly weight: number },
  ) {}

  /** A bid for the buyer's place in the allocation, made afresh or from the order of work of an earlier one. */
  enter(allocation: Allocation, buyer: Buyer, basis: number | undefined, steps: Step[]): Promise<SoloBid | Refusal> {
    return this.call(buyer, { free: allocation.offerTo(buyer), notBefore: allocation.notBefore(buyer), basis, steps });
  }

  /** Has the buyer rework the bid that it holds. Only the capacity around that bid is sent. */
  async rework(allocation: Allocation, buyer: Buyer, steps: Step[]): Promise<Allocation> {
    const held = allocation.bidOf(buyer);
    if (held === undefined) return allocation;
    const span = spanOf([held]);
    const slip = steps.reduce((sum, step) => sum + (step.move === "yield" ? step.slip : 0), 0);
    // Where the envelope tells nothing of the project's start, or a hard constraint is missed, all the past is open.
    const reach =
      span.from === span.to || held.overrun > 0 ? Infinity : Math.round(ROOM_BEFORE_SLOTS * this.manner.timeScale);
    const window = {
      from: Math.max(0, span.from - reach),
      to: Math.min(
        MAX_SLOT,
        held.finish + slip + Math.round(ROOM_AFTER_SLOTS * this.manner.timeScale),
        allocation.notAfter(buyer),
      ),
    };
    const free = allocation.offerWithin(buyer, window.from, window.to);
    const bid = await this.call(buyer, {
      free,
      notBefore: allocation.notBefore(buyer),
      basis: held.bid,
      window,
      steps,
    });
    if (bid instanceof Refusal) return allocation;
    if (bid.finish > Math.max(held.finish, window.to)) throw new PeerError(buyer.address, "bid beyond its window");
    return allocation.grant(buyer, bid);
  }

  /** For each call that is about to be made. */
  count(): void {
    if (this.isHalted()) throw new Halted();
    this.calls += this.manner.weight;
  }

  private call(buyer: Buyer, terms: Pick<EnvelopeCall, "free" | "notBefore" | "basis" | "window" | "steps">) {
    this.count();
    const { weight } = this.manner;
    const call = {
      ...terms,
      steps:
        weight === 1
          ? terms.steps
          : terms.steps.map((step) =>
              "effort" in step ? { ...step, effort: Math.min(MOST_EFFORT, step.effort * weight) } : step,
            ),
      prices: buyer.sellers.map(({ id, index }) => ({ resource: id, price: this.prices[index] ?? 0 })),
      toll: this.toll,
      minimise: this.floor.settings.objective === "cost" ? ("cost" as const) : ("finish" as const),
      seed: this.random.seed(),
    };
    return this.floor.manager.call(buyer.address, envelopeCall, call, this.manner.tentative);
  }
}
