import { MAX_SLOT } from "../../../model/limits.ts";
import type { Random } from "../../../model/random.ts";
import { PeerError, Refusal } from "../../../protocol/interaction.ts";
import { type EnvelopeCall, envelopeCall, MOST_EFFORT, type Step } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../allocation.ts";
import type { MechanismContext } from "../../auctioneer.ts";
import type { BiddingProject } from "../../problem.ts";
import { type SoloBid, spanOf } from "./solo-bids.ts";

/** The capacity that is sent around a bid. A search needs some beyond the finish, to pass through longer plans. */
const ROOM_BEFORE_SLOTS = 100;
const ROOM_AFTER_SLOTS = 15;

/** The search was stopped in the middle of a round, which is then given up. */
export class SearchStopped extends Error {}

/** Makes the calls of one line of search, one after another. */
export class BidRequester {
  /** Calls so far, each counted by its weight. */
  calls = 0;
  /** For each seller. */
  prices: readonly number[] = [];
  toll = 0;
  /** Asked before each call. */
  shouldStop: () => boolean = () => false;

  constructor(
    private readonly context: MechanismContext,
    readonly random: Random,
    private readonly manner: { readonly tentative: boolean; readonly timeScale: number; readonly weight: number },
  ) {}

  /** A bid for the buyer's place in the allocation, made afresh or from the order of work of an earlier one. */
  enter(
    allocation: Allocation,
    project: BiddingProject,
    basis: number | undefined,
    steps: Step[],
  ): Promise<SoloBid | Refusal> {
    return this.call(project, {
      free: allocation.offerTo(project),
      notBefore: allocation.notBefore(project),
      basis,
      steps,
    });
  }

  /** Has the buyer rework the bid that it holds. Only the capacity around that bid is sent. */
  async rework(allocation: Allocation, project: BiddingProject, steps: Step[]): Promise<Allocation> {
    const held = allocation.bidOf(project);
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
        allocation.notAfter(project),
      ),
    };
    const free = allocation.offerWithin(project, window.from, window.to);
    const bid = await this.call(project, {
      free,
      notBefore: allocation.notBefore(project),
      basis: held.bid,
      window,
      steps,
    });
    if (bid instanceof Refusal) return allocation;
    if (bid.finish > Math.max(held.finish, window.to)) throw new PeerError(project.address, "bid beyond its window");
    return allocation.grant(project, bid);
  }

  /** For each call that is about to be made. */
  count(): void {
    if (this.shouldStop()) throw new SearchStopped();
    this.calls += this.manner.weight;
  }

  private call(
    project: BiddingProject,
    terms: Pick<EnvelopeCall, "free" | "notBefore" | "basis" | "window" | "steps">,
  ) {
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
      prices: project.resources.map(({ id, index }) => ({ resource: id, price: this.prices[index] ?? 0 })),
      toll: this.toll,
      minimise: this.context.settings.objective === "cost" ? ("cost" as const) : ("finish" as const),
      seed: this.random.seed(),
    };
    return this.context.manager.call(project.address, envelopeCall, call, this.manner.tentative);
  }
}
