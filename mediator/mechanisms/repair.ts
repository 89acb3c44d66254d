// Allocations that stay close to the committed plan. Every mechanism that takes events builds on these.

import type { Random } from "../../base/random.ts";
import type { Envelope } from "../../model/capacity/envelope.ts";
import { repairCall } from "../../protocol/mechanisms/repair.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { Allocation, type NumberedBid, PREDECESSOR_REJECTED } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import { trySettling } from "../hand-overs/settle.ts";
import { handOverTermsOf, isBroken } from "../hand-overs/terms.ts";
import { type BiddingProject, inPrecedenceOrder } from "../problem.ts";
import { admit } from "./hard-constraints.ts";

const EFFORT = 15_000;
/** Higher than any delay cost, so that a project moves only the activities that it must. */
const PROHIBITIVE_MOVE_COST = 1e12;

export class Repairer {
  /**
   * For each project with a commitment: its plan with the least disruption, given its own events and the whole capacity.
   */
  readonly minimalRepairBids = new Map<BiddingProject, NumberedBid & { readonly unmoved?: Envelope }>();

  constructor(private readonly context: MechanismContext) {}

  async survey(random: Random): Promise<this> {
    const open = Allocation.open(this.context.problem);
    const placed = this.context.problem.projects.filter((project) => project.placed);
    const bids = await Promise.all(
      placed.map((project) => this.call(open, project, PROHIBITIVE_MOVE_COST, random, false)),
    );
    placed.forEach((project, index) => {
      const bid = bids[index];
      if (bid !== undefined && !(bid instanceof Refusal) && bid.overrun === 0) this.minimalRepairBids.set(project, bid);
    });
    return this;
  }

  /** The projects by the finish of their minimal repair bids. Those without one come last. */
  inOrder(): BiddingProject[] {
    const finishOf = (project: BiddingProject) =>
      this.minimalRepairBids.get(project)?.finish ?? Number.MAX_SAFE_INTEGER;
    return this.context.problem.projects.toSorted((a, b) => finishOf(a) - finishOf(b));
  }

  /** Grants the minimal repair bids as far as they fit together. The other projects bid for what is left. */
  keepAll(moveCost: number, random: Random): Promise<Allocation | undefined> {
    const order = this.inOrder();
    return this.rebuild(Allocation.open(this.context.problem), order, order.toReversed(), moveCost, random);
  }

  /**
   * Schedules the members again. The `prioritised` ones first reserve the capacity of their unmoved work, and then the
   * members bid in turn. Returns undefined if a required project cannot bid, or a precedence between projects is
   * broken.
   */
  async rebuild(
    start: Allocation,
    members: readonly BiddingProject[],
    prioritised: readonly BiddingProject[],
    moveCost: number,
    random: Random,
    beforeCall = () => {},
  ): Promise<Allocation | undefined> {
    let allocation = members.reduce((rest, project) => rest.withdraw(project), start);
    for (const project of prioritised) {
      const minimalBid = this.minimalRepairBids.get(project);
      const whole = minimalBid?.moved === 0 ? allocation.tryGrant(project, minimalBid) : undefined;
      allocation = whole ?? allocation.reserve(project, minimalBid?.unmoved ?? []);
    }
    for (const project of inPrecedenceOrder(members).filter((each) => members.includes(each))) {
      if (allocation.lacksLeaderOf(project)) {
        allocation = allocation.reject(project, PREDECESSOR_REJECTED);
        continue;
      }
      const held = allocation.bidOf(project);
      const isEarly = project.handOvers?.awaited.some((link) => isBroken(link, allocation));
      if (held !== undefined && !isEarly && (held.start ?? Infinity) >= allocation.notBefore(project)) continue;
      beforeCall();
      const bid = await this.call(allocation, project, moveCost, random, true);
      if (project.required && bid instanceof Refusal) return undefined;
      // A required project keeps a bid that violates a constraint, because the search may still make room for it.
      allocation =
        project.required && !(bid instanceof Refusal)
          ? allocation.grant(project, bid)
          : admit(allocation, project, bid);
    }
    const inOrder = members.every(
      (project) => (allocation.bidOf(project)?.finish ?? 0) <= allocation.notAfter(project),
    );
    return inOrder ? trySettling(this.context, allocation, beforeCall) : undefined;
  }

  private call(allocation: Allocation, project: BiddingProject, moveCost: number, random: Random, tentative: boolean) {
    const call = {
      free: allocation.offerTo(project),
      notBefore: allocation.notBefore(project),
      handOvers: handOverTermsOf(project, allocation),
      moveCost,
      effort: EFFORT,
      seed: random.seed(),
      tellUnmoved: moveCost === PROHIBITIVE_MOVE_COST,
    };
    const answer = this.context.manager.call(project.address, repairCall, call, tentative);
    // An outside agent without committed work need not know this call.
    return project.placed ? answer : ifUnderstood(answer).then((bid) => bid ?? new Refusal("it makes no repairs"));
  }
}
