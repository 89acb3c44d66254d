// Hand-overs in a slot-by-slot auction. One is certain once its activity has started, and the receiver waits until then.
import type { HandOverTime } from "../../model/plan/hand-over-time.ts";
import { relayHandOvers } from "../../protocol/messages/hand-overs.ts";
import type { Refusal } from "../../protocol/roles/interaction.ts";
import type { MechanismContext } from "../auctioneer.ts";
import type { SlotCapacity } from "../mechanisms/slots/slot-capacity.ts";
import type { BiddingProject, HandOverLink } from "../problem.ts";

export class HandOverRelay {
  private readonly certain = new Map<HandOverLink, HandOverTime | undefined>();
  private readonly passedOn = new Set<HandOverLink>();
  /** The givers that may have started work since they were last asked. */
  private readonly active = new Set<BiddingProject>();

  constructor(
    private readonly context: MechanismContext,
    private readonly capacity: SlotCapacity,
    /** The auction's next slot of each project that has joined and not closed. */
    private readonly nexts: Map<BiddingProject, number | undefined>,
    private readonly answerOf: <Answer>(project: BiddingProject, answer: Answer | Refusal) => Answer,
  ) {
    for (const link of context.problem.projects.flatMap(({ handOvers }) => handOvers?.awaited ?? []))
      if (link.giver === undefined) this.certain.set(link, link.earliest);
  }

  noteActivity(project: BiddingProject): void {
    if (project.handOvers?.given.some((link) => !this.certain.has(link))) this.active.add(project);
  }

  isWaiting({ handOvers }: BiddingProject): boolean {
    return handOvers?.awaited.some((link) => !this.passedOn.has(link)) ?? false;
  }

  /** Collects and passes on hand-overs until there is no news. */
  async run(): Promise<void> {
    for (;;) {
      const project = this.context.problem.projects.find(
        (each) => each.handOvers && this.nexts.has(each) && (this.active.has(each) || this.newsFor(each).length > 0),
      );
      if (project === undefined) return;
      await this.exchangeWith(project);
    }
  }

  private newsFor({ handOvers }: BiddingProject): HandOverLink[] {
    return handOvers?.awaited.filter((link) => this.certain.has(link) && !this.passedOn.has(link)) ?? [];
  }

  private async exchangeWith(project: BiddingProject): Promise<void> {
    const { capacity, nexts } = this;
    const news = this.newsFor(project);
    const certain = news.map((link) => ({ project: link.project, id: link.id, time: this.certain.get(link) }));
    const content = { ...capacity.offerTo(project), certain };
    const { given, next } = this.answerOf(
      project,
      await this.context.manager.request(project.address, relayHandOvers, content, news.length === 0),
    );
    this.active.delete(project);
    for (const link of news) this.passedOn.add(link);
    for (const link of project.handOvers?.given ?? []) {
      const time = given.find(({ id }) => id === link.id)?.time;
      if (time !== undefined) this.certain.set(link, time);
    }
    // Without news, a project that the auction has sent on to a later slot does not come back.
    const floor = news.length > 0 ? capacity.slot : (nexts.get(project) ?? capacity.slot);
    nexts.set(project, next === undefined ? undefined : Math.max(next, floor));
  }
}
