import type { Step } from "../../../protocol/mechanisms/envelope.ts";
import type { Allocation } from "../../allocation.ts";
import type { BiddingProject } from "../../problem.ts";
import type { BidRequester } from "./bid-requester.ts";
import { type SoloBidSummary, type Span, spanOf } from "./solo-bids.ts";

const USUAL_LARGEST_SIZE = 12;
const WIDE = { share: 0.3, size: 24 };

/** Projects that are neighbours by finish, and the allocation that they change in the course of one round. */
export class Group {
  /** First finisher first. */
  readonly members: readonly BiddingProject[];

  constructor(
    private readonly requester: BidRequester,
    solo: SoloBidSummary,
    public allocation: Allocation,
  ) {
    const { random } = requester;
    const byFinish = solo.problem.projects
      .filter((project) => allocation.bidOf(project) !== undefined)
      .sort((a, b) => this.finishOf(a) - this.finishOf(b));
    const count = byFinish.length;
    const size = Math.min(
      count,
      random.chance(WIDE.share) ? WIDE.size : 2 + random.below(Math.min(count, USUAL_LARGEST_SIZE - 1)),
    );
    // Overshooting at both ends gives the first and the last project their share of the rounds.
    const first = Math.max(0, Math.min(count - size, random.below(count - size + 3) - 1));
    this.members = byFinish.slice(first, first + size);
    requester.prices = solo.pricesWithin(allocation, this.spanOf());
  }

  async inTurn(projects: readonly BiddingProject[], stepsOf: (project: BiddingProject) => Step[]): Promise<void> {
    for (const project of projects)
      this.allocation = await this.requester.rework(this.allocation, project, stepsOf(project));
  }

  spanOf(projects = this.members): Span {
    return spanOf(projects.flatMap((project) => this.allocation.bidOf(project) ?? []));
  }

  finishOf(project: BiddingProject): number {
    return this.allocation.bidOf(project)?.finish ?? 0;
  }
}
