import type { Step } from "../../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../../allocation.ts";
import type { BiddingProject } from "../../../problem.ts";
import type { BidRequester, Pricing } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import { type SoloBidSummary, type Span, spanOf } from "../solo-bids.ts";

/** The projects of one exchange round, which are adjacent in order of finish, and the allocation that they change. */
export class Group {
  /** In order of finish. All hold a bid. */
  readonly members: readonly BiddingProject[];
  /** Based on the utilisation of each resource during the members' work. */
  readonly pricing: Pricing;

  constructor(
    private readonly requester: BidRequester,
    solo: SoloBidSummary,
    public allocation: Allocation,
    toll: number,
  ) {
    const { usualMost, wide, wideShare } = PARAMETERS.exchange.groupSize;
    const { random } = requester;
    const byFinish = solo.problem.projects
      .filter((project) => allocation.bidOf(project) !== undefined)
      .sort((a, b) => this.finishOf(a) - this.finishOf(b));
    const count = byFinish.length;
    const isWide = random.chance(wideShare[solo.isLarge ? "large" : "small"]);
    const size = Math.min(count, isWide ? wide : 2 + random.below(Math.min(count, usualMost - 1)));
    // Drawing one beyond each end and clamping gives the first and last projects a fair share of the rounds.
    const first = Math.max(0, Math.min(count - size, random.below(count - size + 3) - 1));
    this.members = byFinish.slice(first, first + size);
    this.pricing = requester.priceRound(solo.pricesWithin(allocation, this.spanOf()), toll);
  }

  async inTurn(projects: readonly BiddingProject[], stepsOf: (project: BiddingProject) => Step[]): Promise<void> {
    for (const project of projects)
      this.allocation = await this.requester.rework(this.allocation, project, stepsOf(project), this.pricing);
  }

  spanOf(projects = this.members): Span {
    return spanOf(projects.flatMap((project) => this.allocation.bidOf(project) ?? []));
  }

  finishOf(project: BiddingProject): number {
    // A member can be rejected during the round, when it has to wait for a later hand-over.
    return this.allocation.bidOf(project)?.finish ?? 0;
  }
}
