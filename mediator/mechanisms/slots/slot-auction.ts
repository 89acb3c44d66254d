// The slot-by-slot loop of the activity-level mechanisms. It skips the slots in which no project could start work.
import { defined } from "../../../base/defined.ts";
import type { Booking, Lot, SlotInteractions } from "../../../protocol/mechanisms/slots.ts";
import { PeerError, Refusal } from "../../../protocol/roles/interaction.ts";
import { Allocation } from "../../allocation.ts";
import { type MechanismContext, type MechanismResult, reporterOf } from "../../auctioneer.ts";
import { cycleAmong } from "../../hand-overs/outlook.ts";
import { HandOverRelay } from "../../hand-overs/relay.ts";
import { handOverTermsOf } from "../../hand-overs/terms.ts";
import type { BiddingProject, SharedResource } from "../../problem.ts";
import { NoFeasibleBidError } from "../hard-constraints.ts";
import { BidStatistics } from "./bid-statistics.ts";
import { type ActivityBid, SlotCapacity } from "./slot-capacity.ts";

/** What differs between the mechanisms. */
interface SlotRules {
  /** Collects the bids of the projects that are due in this slot. It must pass each project's `next` to `expect`. */
  collect(due: readonly BiddingProject[]): Promise<ActivityBid[]>;
  /** Chooses the winning bids, which must fit together. */
  decide(entries: readonly ActivityBid[]): Promise<ActivityBid[]>;
  /** Called with the winning bids whose activities have really started. */
  settle?(sold: readonly ActivityBid[]): Promise<void>;
}

export class SlotAuction<Terms> {
  readonly capacityLeft: SlotCapacity;
  private allocation: Allocation;
  private readonly releases = new Map<BiddingProject, number>();
  /** The next slot of each project that has joined and not closed. Undefined if it is done, or awaits a hand-over. */
  private readonly nexts = new Map<BiddingProject, number | undefined>();
  private readonly relay: HandOverRelay;
  private rounds = 0;
  private readonly statistics = new BidStatistics();

  constructor(
    private readonly context: MechanismContext,
    private readonly interactions: SlotInteractions<Terms>,
    private readonly terms: Terms,
  ) {
    this.capacityLeft = new SlotCapacity(context.problem);
    this.allocation = Allocation.open(context.problem);
    this.relay = new HandOverRelay(context, this.capacityLeft, this.nexts, this.answerOf);
  }

  async run(rules: SlotRules): Promise<MechanismResult> {
    const { context, capacityLeft, nexts } = this;
    const report = reporterOf(context);
    for (;;) {
      context.signal.throwIfAborted();
      await this.closeAndJoin();
      if (nexts.size === 0)
        return { allocation: this.allocation, rounds: this.rounds, tables: [this.statistics.table()] };
      if ([...nexts.values()].every((next) => next === undefined)) throw cycleAmong([...nexts.keys()]);
      capacityLeft.moveTo(
        [...nexts.values()].reduce<number>((first, next) => Math.min(first, next ?? Infinity), Infinity),
      );
      const done = (this.releases.size - nexts.size) / context.problem.projects.length;
      report({ stage: `slot ${capacityLeft.slot}`, done, rounds: this.rounds });
      const due = context.problem.projects.filter((project) => nexts.get(project) === capacityLeft.slot);
      const entries = await rules.collect(due);
      const idle = due.find(
        (project) => nexts.get(project) === capacityLeft.slot && !entries.some((each) => each.project === project),
      );
      if (idle !== undefined) throw new PeerError(idle.address, "asked for a slot and made no bid in it");
      if (entries.length > 0) await this.auction(rules, entries);
    }
  }

  /** Unwraps an answer. A project refuses a call only when its work fits nowhere. */
  answerOf<Answer>(project: BiddingProject, answer: Answer | Refusal): Answer {
    if (answer instanceof Refusal) throw new NoFeasibleBidError(project, answer.message);
    return answer;
  }

  expect(project: BiddingProject, next: number | undefined): void {
    this.relay.noteActivity(project);
    this.nexts.set(project, next === undefined ? undefined : Math.max(next, this.capacityLeft.slot));
  }

  entriesOf(project: BiddingProject, lots: readonly Lot[]): ActivityBid[] {
    const entries = lots.map((lot, position) => ({
      ...lot,
      project,
      position,
      release: defined(this.releases.get(project), "a bidding project's release"),
    }));
    const isKnown = ({ resource }: Lot["demands"][number]) => project.resources.some(({ id }) => id === resource);
    if (entries.every((entry) => entry.demands.every(isKnown) && this.capacityLeft.fits(entry))) return entries;
    throw new PeerError(project.address, "bid for more than the free capacity");
  }

  private async auction(rules: SlotRules, entries: readonly ActivityBid[]): Promise<void> {
    const { capacityLeft, nexts } = this;
    const { slot } = capacityLeft;
    const { manager } = this.context;
    this.rounds++;
    const winners = await rules.decide(entries);
    const bidders = [...new Set(entries.map(({ project }) => project))];
    const losers = bidders.filter((project) => !winners.some((each) => each.project === project));
    const taken = await Promise.all(
      bidders
        .filter((project) => !losers.includes(project))
        .map(async (project) => {
          const won = winners.filter((each) => each.project === project);
          const activities = won.map(({ activity }) => activity);
          const { unused, next } = await manager.ask(project.address, this.interactions.award, { slot, activities });
          const used = won.filter(({ activity }) => !unused.includes(activity));
          // A project that starts none of its wins moves on to the next slot, or the loop would never end.
          this.expect(project, next === undefined || used.length > 0 ? next : Math.max(next, slot + 1));
          return used;
        }),
    );
    const sold = taken.flat();
    for (const entry of sold) capacityLeft.sell(entry);
    this.statistics.add(slot, entries.length, sold);
    await rules.settle?.(sold);
    // Sent last, so that it is batched with the next call and does not wake the project's process separately.
    for (const { address } of losers) manager.rejectAll(address, [], true);
    // Capacity that was handed back is auctioned again in the same slot.
    for (const project of losers)
      nexts.set(project, entries.some((each) => each.project === project && capacityLeft.fits(each)) ? slot : slot + 1);
  }

  /** A project joins once all its predecessors have closed, and so have a finish. */
  private async closeAndJoin(): Promise<void> {
    const { projects } = this.context.problem;
    for (;;) {
      await this.relay.run();
      const closing = projects.filter(
        (project) => this.nexts.has(project) && this.nexts.get(project) === undefined && !this.relay.isWaiting(project),
      );
      for (const project of closing) await this.close(project);
      const joining = projects.filter(
        (project) =>
          !this.releases.has(project) &&
          project.predecessors.every((predecessor) => this.allocation.bidOf(predecessor)),
      );
      if (joining.length === 0) return;
      await Promise.all(joining.map((project) => this.join(project)));
    }
  }

  private async join(project: BiddingProject): Promise<void> {
    const call = {
      ...this.capacityLeft.offerTo(project),
      notBefore: this.allocation.notBefore(project),
      handOvers: handOverTermsOf(project),
      terms: this.terms,
    };
    const { release, next } = this.answerOf(
      project,
      await this.context.manager.call(project.address, this.interactions.join, call),
    );
    this.releases.set(project, release);
    this.expect(project, next);
  }

  private async close(project: BiddingProject): Promise<void> {
    const { manager } = this.context;
    const bid = this.answerOf(project, await manager.call(project.address, this.interactions.close, {}));
    if (!this.capacityLeft.covers(project, bid.envelope))
      throw new PeerError(project.address, "claims capacity that it has not won");
    this.allocation = this.allocation.grant(project, bid);
    this.nexts.delete(project);
    await manager.accept(project.address, bid.bid);
  }
}

/** The bids' bookings, grouped by resource. Resources without any are left out. */
export function bookingsOf(
  resources: readonly SharedResource[],
  entries: readonly ActivityBid[],
): [SharedResource, Booking[]][] {
  return resources.flatMap((resource): [SharedResource, Booking[]][] => {
    const bookings = entries.flatMap(({ project, activity, duration, demands }) =>
      demands
        .filter((demand) => demand.resource === resource.id)
        .map(({ units }) => ({ project: project.address, activity, duration, units })),
    );
    return bookings.length === 0 ? [] : [[resource, bookings]];
  });
}
