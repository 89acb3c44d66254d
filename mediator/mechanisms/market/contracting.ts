// Turns bundles that may conflict into feasible contracts (section IV.B), and gives the reasons for rejections.

import type { Random } from "../../../base/random.ts";
import type { Envelope } from "../../../model/capacity/envelope.ts";
import { bundleCall } from "../../../protocol/mechanisms/market.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import type { HandOverTerms } from "../../../protocol/values.ts";
import { Allocation, type NumberedBid, PREDECESSOR_REJECTED } from "../../allocation.ts";
import type { MechanismContext } from "../../auctioneer.ts";
import { settleHandOvers } from "../../hand-overs/settle.ts";
import { handOverTermsOf } from "../../hand-overs/terms.ts";
import { type BiddingProject, envelopeFor, inPrecedenceOrder } from "../../problem.ts";
import { MISSES_CONSTRAINT, NoFeasibleBidError } from "../hard-constraints.ts";
import type { MarketCosts, Prices } from "./dual.ts";

const REASONS = {
  value: "its value does not cover its costs",
  deadline: MISSES_CONSTRAINT,
  others: "it would make other projects miss their deadlines, or cost them more than it brings",
};

export class Contracting {
  /** Why each project would be rejected. */
  private readonly reasons = new Map<BiddingProject, string>();

  constructor(
    private readonly context: MechanismContext,
    private readonly costs: MarketCosts,
    private readonly stability: number,
    private readonly random: Random,
  ) {}

  /** Each project's cheapest bundle if it had all the capacity. Projects without a feasible bundle are left out. */
  async collect(prices: Prices, first: boolean): Promise<Map<BiddingProject, NumberedBid & { exact: boolean }>> {
    const { problem } = this.context;
    const whole = (project: BiddingProject) =>
      envelopeFor(
        project,
        problem.resources.map(({ capacity }) => capacity),
      );
    const answers = await Promise.all(
      problem.projects.map((project) =>
        this.call(
          project,
          { free: whole(project), notBefore: project.earliest, handOvers: handOverTermsOf(project) },
          prices,
          !first,
        ),
      ),
    );
    return new Map(
      problem.projects.flatMap((project, index) => {
        const bid = answers[index];
        const usable = bid !== undefined && !(bid instanceof Refusal) && bid.overrun === 0;
        if (first)
          this.reasons.set(
            project,
            !usable
              ? REASONS.deadline
              : this.costs.costOf(bid) > (project.value ?? Infinity)
                ? REASONS.value
                : REASONS.others,
          );
        return usable ? [[project, bid]] : [];
      }),
    );
  }

  /** The projects buy their cheapest bundles in turn. Throws `NoFeasibleBidError` if a required project finds none. */
  async contract(order: readonly BiddingProject[], prices: Prices | undefined): Promise<Allocation> {
    const { problem } = this.context;
    const served = inPrecedenceOrder(order);
    let allocation = Allocation.open(problem);
    for (const project of problem.projects)
      if (!served.includes(project)) allocation = this.reject(allocation, project);
    for (const project of served) allocation = await this.serve(allocation, project, prices);
    return allocation;
  }

  /** Each project, rejected or not, bids again without prices for what the others leave. Only improvements are kept. */
  async tighten(start: Allocation): Promise<Allocation> {
    const { costs } = this;
    const finishOf = (project: BiddingProject) => start.bidOf(project)?.finish ?? Number.MAX_SAFE_INTEGER;
    let allocation = start;
    for (const project of this.context.problem.projects.toSorted((a, b) => finishOf(a) - finishOf(b))) {
      const next = await this.serve(allocation, project, undefined).catch((error: unknown) =>
        error instanceof NoFeasibleBidError ? allocation : Promise.reject(error),
      );
      const inOrder = (next.bidOf(project)?.finish ?? 0) <= next.notAfter(project);
      if (inOrder && costs.totalOf(next) <= costs.totalOf(allocation)) allocation = next;
    }
    return allocation;
  }

  private async serve(
    allocation: Allocation,
    project: BiddingProject,
    prices: Prices | undefined,
  ): Promise<Allocation> {
    if (allocation.lacksLeaderOf(project)) return allocation.reject(project, PREDECESSOR_REJECTED);
    const offer = {
      free: allocation.offerTo(project),
      notBefore: allocation.notBefore(project),
      handOvers: handOverTermsOf(project, allocation),
    };
    const bid = await this.call(project, offer, prices, true);
    if (!(bid instanceof Refusal) && bid.overrun === 0) {
      const isAwaited = project.successors.length > 0 || project.handOvers?.given.length;
      const pays = project.required || isAwaited || this.costs.costOf(bid) <= (project.value ?? 0);
      if (pays && project.handOvers) return settleHandOvers(this.context, allocation.grant(project, bid));
      if (pays) return allocation.grant(project, bid);
    } else if (project.required)
      throw new NoFeasibleBidError(project, bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT);
    return this.reject(allocation, project);
  }

  private reject(allocation: Allocation, project: BiddingProject): Allocation {
    return allocation.reject(project, this.reasons.get(project) ?? REASONS.others);
  }

  private call(
    project: BiddingProject,
    offer: { free: Envelope; notBefore: number; handOvers: HandOverTerms | undefined },
    prices: Prices | undefined,
    tentative: boolean,
  ) {
    const call = {
      ...offer,
      prices: prices ? [...envelopeFor(project, prices)] : [],
      moveCost: this.stability,
      seed: this.random.seed(),
    };
    return this.context.manager.call(project.address, bundleCall, call, tentative);
  }
}
