// Algorithm 1 of Song et al. (2016).
import type { Profile } from "../../../model/capacity/profile.ts";
import { combinatorialCall } from "../../../protocol/mechanisms/combinatorial.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import { Allocation } from "../../allocation.ts";
import type { MechanismContext, MechanismResult } from "../../auctioneer.ts";
import { settleHandOvers } from "../../hand-overs/settle.ts";
import { handOverTermsOf } from "../../hand-overs/terms.ts";
import { type BiddingProject, envelopeFor, leadersOf } from "../../problem.ts";
import { MISSES_CONSTRAINT, NoFeasibleBidError } from "../hard-constraints.ts";
import { determineWinners, type ProjectBid, totalDemand } from "./winners.ts";

interface Ratio {
  readonly demand: readonly Profile[];
  readonly supply: readonly Profile[];
}

/**
 * One run from an empty allocation to a full one. Throws `NoFeasibleBidError` if a required project cannot be
 * scheduled.
 */
export class Auction {
  private allocation: Allocation;
  /** Winner determinations so far: at most twice the number of projects. */
  private rounds = 0;

  constructor(private readonly context: MechanismContext) {
    this.allocation = Allocation.open(context.problem);
  }

  /** The `prioritised` projects bid first, one at a time. */
  async run(prioritised: readonly BiddingProject[]): Promise<MechanismResult> {
    const { projects, resources } = this.context.problem;
    for (;;) {
      const unscheduled = projects.filter((project) => this.isOpen(project));
      this.context.report({ stage: "auction", done: 1 - unscheduled.length / projects.length, rounds: this.rounds });
      if (unscheduled.length === 0) return { allocation: this.allocation, rounds: this.rounds };

      const next = prioritised.find((project) => this.isOpen(project));
      const ready = unscheduled.filter((project) => !leadersOf(project).some((leader) => this.isOpen(leader)));
      const entries = await this.collect(next === undefined ? ready : [next]);
      const { winners } = this.determine(entries);
      const demand = totalDemand(
        entries,
        resources.map(({ id }) => id),
      );
      await this.finalise(winners, { demand, supply: this.allocation.free });
    }
  }

  /** Lines 7 to 12: the initial winners modify their bids, and auctions among them go on until all have won. */
  private async finalise(initialWinners: readonly ProjectBid[], ratio: Ratio): Promise<void> {
    const { manager, settings } = this.context;
    let waiting = initialWinners.map(({ project }) => project);
    // The first bids are a valid basis only until the free capacity changes.
    let bases = initialWinners;
    while (waiting.length > 0) {
      const entries = await this.collect(
        waiting,
        bases,
        settings.options.bidModification === false ? undefined : ratio,
      );
      const { winners, granted } = this.determine(entries);
      await Promise.all(winners.map(({ project, bid }) => manager.accept(project.address, bid.bid)));
      this.allocation = granted;
      if (winners.some(({ project }) => project.handOvers)) await this.settle();
      waiting = waiting.filter((project) => this.isOpen(project));
      bases = [];
    }
  }

  /** Earlier winners postpone the work that awaits the hand-overs of the new ones. */
  private async settle(): Promise<void> {
    const { context, allocation: before } = this;
    this.allocation = await settleHandOvers(context, before);
    for (const project of context.problem.projects) {
      const bid = this.allocation.bidOf(project);
      if (bid !== undefined && bid !== before.bidOf(project)) await context.manager.accept(project.address, bid.bid);
    }
  }

  private determine(entries: readonly ProjectBid[]): ReturnType<typeof determineWinners> {
    if (entries.length > 0) this.rounds++;
    const result = determineWinners(entries, this.allocation);
    for (const entry of entries) {
      if (!result.winners.includes(entry)) this.context.manager.rejectAll(entry.project.address);
    }
    return result;
  }

  /** Calls for bids. Rejects a project that is not required if its bid is infeasible or has negative utility. */
  private async collect(
    projects: readonly BiddingProject[],
    bases: readonly ProjectBid[] = [],
    ratio?: Ratio,
  ): Promise<ProjectBid[]> {
    this.context.signal.throwIfAborted();
    const answers = await Promise.all(
      projects.map(async (project) => {
        const call = {
          free: this.allocation.offerTo(project),
          notBefore: this.allocation.notBefore(project),
          handOvers: handOverTermsOf(project, this.allocation),
          justify: this.context.settings.options.justifyBids === true || undefined,
          basis: bases.find((entry) => entry.project === project)?.bid.bid,
          ratio: ratio && { demand: envelopeFor(project, ratio.demand), supply: envelopeFor(project, ratio.supply) },
        };
        return { project, bid: await this.context.manager.call(project.address, combinatorialCall, call) };
      }),
    );
    const entries = answers.flatMap(({ project, bid }) => {
      if (bid instanceof Refusal || bid.overrun > 0) {
        const reason = bid instanceof Refusal ? bid.message : MISSES_CONSTRAINT;
        if (project.required) throw new NoFeasibleBidError(project, reason);
        this.allocation = this.allocation.reject(project, reason);
        return [];
      }
      // Equation 9.
      if (project.required || bid.valuation >= bid.resourceCost) return { project, bid };
      this.allocation = this.allocation.reject(project, "its value does not cover its delay and resource costs");
      return [];
    });
    // Projects that wait for each other bid together, and the rejection of one takes the others with it.
    return entries.filter(({ project }) => this.isOpen(project));
  }

  private isOpen(project: BiddingProject): boolean {
    return this.allocation.bidOf(project) === undefined && this.allocation.rejectionOf(project) === undefined;
  }
}
