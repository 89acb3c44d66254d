// Allocations that stay close to the committed plan. Every mechanism that takes events builds on these.
import type { Envelope } from "../../model/envelope.ts";
import type { Random } from "../../model/random.ts";
import { Refusal } from "../../protocol/interaction.ts";
import { repairCall } from "../../protocol/mechanisms/repair.ts";
import { Allocation, LEADER_REJECTED, type NumberedBid } from "../allocation.ts";
import type { Floor } from "../auctioneer.ts";
import { type Buyer, leadersFirst } from "../parties.ts";
import { admit } from "./hard-constraints.ts";

const EFFORT = 15_000;
/** Above any delay. */
const UNWILLING = 1e12;

export class Repairer {
  /** For each project that was placed, its plan with as few moves as its own events and the capacity allow. */
  readonly wishes = new Map<Buyer, NumberedBid & { readonly unmoved?: Envelope }>();

  constructor(private readonly floor: Floor) {}

  async survey(random: Random): Promise<this> {
    const open = Allocation.open(this.floor.market);
    const placed = this.floor.market.buyers.filter((buyer) => buyer.placed);
    const bids = await Promise.all(placed.map((buyer) => this.call(open, buyer, UNWILLING, random, false)));
    placed.forEach((buyer, index) => {
      const bid = bids[index];
      if (bid !== undefined && !(bid instanceof Refusal) && bid.overrun === 0) this.wishes.set(buyer, bid);
    });
    return this;
  }

  /** By the finish of their wishes. Newcomers are last. */
  inOrder(): Buyer[] {
    const finishOf = (buyer: Buyer) => this.wishes.get(buyer)?.finish ?? Number.MAX_SAFE_INTEGER;
    return this.floor.market.buyers.toSorted((a, b) => finishOf(a) - finishOf(b));
  }

  /** All keep their wishes as far as those fit together, and the others make do with what is left. */
  keepAll(moveCost: number, random: Random): Promise<Allocation | undefined> {
    const order = this.inOrder();
    return this.rebuild(Allocation.open(this.floor.market), order, order.toReversed(), moveCost, random);
  }

  /**
   * Places the members anew. The `favoured` among them first get the places of the work that need not move, and then
   * all others are called in turn. Undefined if that leaves a required project without room, or breaks the order between projects.
   */
  async rebuild(
    start: Allocation,
    members: readonly Buyer[],
    favoured: readonly Buyer[],
    moveCost: number,
    random: Random,
    beforeCall = () => {},
  ): Promise<Allocation | undefined> {
    let allocation = members.reduce((rest, buyer) => rest.withdraw(buyer), start);
    for (const buyer of favoured) {
      const wish = this.wishes.get(buyer);
      const whole = wish?.moved === 0 ? allocation.tryGrant(buyer, wish) : undefined;
      allocation = whole ?? allocation.reserve(buyer, wish?.unmoved ?? []);
    }
    for (const buyer of leadersFirst(members).filter((each) => members.includes(each))) {
      if (buyer.leaders.some((leader) => allocation.bidOf(leader) === undefined)) {
        allocation = allocation.reject(buyer, LEADER_REJECTED);
        continue;
      }
      const held = allocation.bidOf(buyer);
      if (held !== undefined && (held.start ?? Infinity) >= allocation.notBefore(buyer)) continue;
      beforeCall();
      const bid = await this.call(allocation, buyer, moveCost, random, true);
      if (buyer.required && bid instanceof Refusal) return undefined;
      // A search may yet make room for a required project that misses a constraint.
      allocation =
        buyer.required && !(bid instanceof Refusal) ? allocation.grant(buyer, bid) : admit(allocation, buyer, bid);
    }
    const inOrder = members.every((buyer) => (allocation.bidOf(buyer)?.finish ?? 0) <= allocation.notAfter(buyer));
    return inOrder ? allocation : undefined;
  }

  private call(allocation: Allocation, buyer: Buyer, moveCost: number, random: Random, tentative: boolean) {
    const call = {
      free: allocation.offerTo(buyer),
      notBefore: allocation.notBefore(buyer),
      moveCost,
      effort: EFFORT,
      seed: random.seed(),
      tellUnmoved: moveCost === UNWILLING,
    };
    return this.floor.manager.call(buyer.address, repairCall, call, tentative);
  }
}
