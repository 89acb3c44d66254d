import { defined } from "../../../base/defined.ts";
import type { Random } from "../../../base/random.ts";
import type { Envelope } from "../../../model/capacity/envelope.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import { type BandCall, bandCall } from "../../../protocol/mechanisms/bands.ts";
import { type EnvelopeCall, envelopeCall, MOST_EFFORT, type Step } from "../../../protocol/mechanisms/envelope.ts";
import {
  type RelaxationOpening,
  type RelaxedCall,
  relaxationOpening,
  relaxedCall,
} from "../../../protocol/mechanisms/relaxation.ts";
import { ifUnderstood } from "../../../protocol/roles/initiator.ts";
import { PeerError, Refusal } from "../../../protocol/roles/interaction.ts";
import type { Allocation } from "../../allocation.ts";
import type { MechanismContext } from "../../auctioneer.ts";
import { settleHandOvers, trySettling } from "../../hand-overs/settle.ts";
import { handOverTermsOf } from "../../hand-overs/terms.ts";
import type { BiddingProject } from "../../problem.ts";
import { PARAMETERS } from "./parameters.ts";
import { type SoloBid, spanOf } from "./solo-bids.ts";

/** The search was stopped in the middle of a round. That round is discarded. */
export class SearchStopped extends Error {}

export function unlessStopped<Result>(search: Promise<Result>): Promise<Result | undefined> {
  return search.catch((error: unknown) => (error instanceof SearchStopped ? undefined : Promise.reject(error)));
}

/** What a call charges for capacity. See `envelopeCall` for the units. */
export interface Pricing {
  /** By resource index. Undefined makes all capacity free. */
  readonly prices: readonly number[] | undefined;
  readonly toll: number;
}

export const NO_PRICING: Pricing = { prices: undefined, toll: 0 };

interface Options {
  readonly tentative: boolean;
  /** Tells apart the replicas, for each of which a project keeps one relaxed plan and one pass of rebuilding. */
  readonly lane?: number;
  readonly timeScale: number;
  readonly effortFactor: number;
  /** See `pressureOn`. Without it, no giver is pressed. */
  readonly pressureOn?: (giver: BiddingProject) => number;
  /** Checked before each call. If it is true, the call throws `SearchStopped`. */
  readonly shouldStop?: () => boolean;
}

/** Sends the calls for bids of one replica of the search, one at a time. */
export class BidRequester {
  /** The calls so far, each counted `effortFactor` times. */
  calls = 0;

  constructor(
    private readonly context: MechanismContext,
    readonly random: Random,
    private readonly options: Options,
    private roundPrices?: readonly number[],
  ) {}

  /** Continues this replica under another stop rule, with its calls counted from 0. */
  until(shouldStop: () => boolean): BidRequester {
    return new BidRequester(this.context, this.random, { ...this.options, shouldStop }, this.roundPrices);
  }

  /** The pricing of a new round. Its prices are remembered for `previousPricing`. */
  priceRound(prices: readonly number[], toll = 0): Pricing {
    this.roundPrices = prices;
    return { prices, toll };
  }

  /** The last round's prices, for a call that is made before a round has its own. */
  previousPricing(toll: number): Pricing {
    return { prices: this.roundPrices, toll };
  }

  /** Asks for a new bid within the free capacity. `basis` is an earlier bid whose activity order it starts from. */
  requestBid(
    allocation: Allocation,
    project: BiddingProject,
    basis: number | undefined,
    steps: Step[],
    pricing: Pricing,
    free = allocation.offerTo(project),
  ): Promise<SoloBid | Refusal> {
    const notBefore = allocation.notBefore(project);
    const handOvers = handOverTermsOf(project, allocation);
    return this.call(project, { free, notBefore, basis, steps, handOvers }, pricing);
  }

  /** Asks the project to rework the bid that it holds. Only the capacity around that bid is sent, within any `limit`. */
  async rework(
    allocation: Allocation,
    project: BiddingProject,
    steps: Step[],
    pricing: Pricing,
    limit = (offer: Envelope) => offer,
  ): Promise<Allocation> {
    const held = allocation.bidOf(project);
    if (held === undefined) return allocation;
    const { timeScale } = this.options;
    const { beforeSlots, afterSlots } = PARAMETERS.window;
    const span = spanOf([held]);
    const slip = steps.reduce((sum, step) => sum + (step.move === "yield" ? step.slip : 0), 0);
    // If the envelope does not show the project's start, or a hard constraint is violated, the window starts at slot 0.
    const reach = span.from === span.to || held.overrun > 0 ? Infinity : Math.round(beforeSlots * timeScale);
    const window = {
      from: Math.max(0, span.from - reach),
      to: Math.min(MAX_SLOT, held.finish + slip + Math.round(afterSlots * timeScale), allocation.notAfter(project)),
    };
    const free = limit(allocation.offerWithin(project, window.from, window.to));
    const handOvers = handOverTermsOf(project, allocation, true);
    const terms = { free, notBefore: allocation.notBefore(project), basis: held.bid, window, steps, handOvers };
    const bid = await this.call(project, terms, pricing);
    if (bid instanceof Refusal) return allocation;
    if (bid.finish > Math.max(held.finish, window.to)) throw new PeerError(project.address, "bid beyond its window");
    const next = allocation.grant(project, bid);
    return handOvers === undefined ? next : ((await this.settle(next)) ?? allocation);
  }

  /** A band takes so little work that its call counts as only a part of one. */
  requestBand(project: BiddingProject, call: Omit<BandCall, "bid" | "lane">) {
    this.countCall(PARAMETERS.bandCallShare);
    return this.context.manager.call(project.address, bandCall, { ...call, lane: this.lane }, true);
  }

  openRelaxation(project: BiddingProject, terms: Omit<RelaxationOpening, "bid" | "lane" | "minimise" | "seed">) {
    this.countCall();
    const call = { ...terms, lane: this.lane, minimise: this.minimise, seed: this.random.seed() };
    return ifUnderstood(this.context.manager.call(project.address, relaxationOpening, call, true));
  }

  requestRelaxed(project: BiddingProject, terms: Omit<RelaxedCall, "bid" | "lane" | "seed">) {
    this.countCall();
    const call = { ...terms, lane: this.lane, seed: this.random.seed() };
    return this.context.manager.call(project.address, relaxedCall, call, true);
  }

  /** Must follow the grant of a bid with hand-overs. Returns undefined if a required project is left without room. */
  settle(allocation: Allocation): Promise<Allocation | undefined> {
    return trySettling(this.context, allocation, () => this.countCall());
  }

  /** The same, but throws `NoFeasibleBidError`. If `strict`, it does so for a violated hard constraint too. */
  settleOrThrow(allocation: Allocation, strict: boolean): Promise<Allocation> {
    return settleHandOvers(this.context, allocation, { lenient: !strict, beforeCall: () => this.countCall() });
  }

  /** Checks the stop rule and counts one call. Call it before each call that does not go through this class. */
  countCall(share = 1): void {
    if (this.options.shouldStop?.()) throw new SearchStopped();
    this.calls += share * this.options.effortFactor;
  }

  private get lane(): number {
    return this.options.lane ?? 0;
  }

  private get minimise(): EnvelopeCall["minimise"] {
    return this.context.settings.objective === "cost" ? "cost" : "finish";
  }

  private drawPressure(giver: BiddingProject): number {
    const factor = this.options.tentative ? this.random.pick(PARAMETERS.handOvers.pressureFactors) : 1;
    return defined(factor, "a pressure factor") * (this.options.pressureOn?.(giver) ?? 0);
  }

  private call(
    project: BiddingProject,
    terms: Pick<EnvelopeCall, "free" | "notBefore" | "handOvers" | "basis" | "window" | "steps">,
    { prices, toll }: Pricing,
  ) {
    this.countCall();
    const { effortFactor, tentative } = this.options;
    const scaled = (step: Step) =>
      "effort" in step ? { ...step, effort: Math.min(MOST_EFFORT, step.effort * effortFactor) } : step;
    const call = {
      ...terms,
      steps: effortFactor === 1 ? terms.steps : terms.steps.map(scaled),
      prices: project.resources.map(({ id, index }) => ({
        resource: id,
        price: prices === undefined ? 0 : defined(prices[index], "a resource's price"),
      })),
      toll,
      pressure: project.handOvers?.given.length ? this.drawPressure(project) : undefined,
      minimise: this.minimise,
      seed: this.random.seed(),
    };
    return this.context.manager.call(project.address, envelopeCall, call, tentative);
  }
}
