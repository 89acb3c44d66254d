// The mediator's way through the slots. It goes straight to the next slot in which some project could start work.
import { PeerError, Refusal } from "../../../protocol/interaction.ts";
import type { Booking, Lot, SlotInteractions } from "../../../protocol/mechanisms/slots.ts";
import { Allocation } from "../../allocation.ts";
import { type Floor, reporterOf, type Verdict } from "../../auctioneer.ts";
import type { Buyer, Seller } from "../../parties.ts";
import { Stuck } from "../hard-constraints.ts";
import { type Entry, Stock } from "./stock.ts";
import { Tally } from "./tally.ts";

/** What differs between the mechanisms. */
interface SlotRules {
  /** The lots of the slot, from the projects that are due in it. It passes each project's `next` on to `expect`. */
  collect(due: readonly Buyer[]): Promise<Entry[]>;
  /** The winners, who must fit together. */
  decide(entries: readonly Entry[]): Promise<Entry[]>;
  /** Once the projects have started what they could of their winnings. */
  settle?(sold: readonly Entry[]): Promise<void>;
}

export class SlotAuction<Terms> {
  readonly stock: Stock;
  private allocation: Allocation;
  private readonly releases = new Map<Buyer, number>();
  /** For each project that has joined and not closed; undefined if it is ready to close. */
  private readonly nexts = new Map<Buyer, number | undefined>();
  private rounds = 0;
  private readonly tally = new Tally();

  constructor(
    private readonly floor: Floor,
    private readonly exchanges: SlotInteractions<Terms>,
    private readonly terms: Terms,
  ) {
    this.stock = new Stock(floor.market);
    this.allocation = Allocation.open(floor.market);
  }

  async run(rules: SlotRules): Promise<Verdict> {
    const { floor, stock, nexts } = this;
    const report = reporterOf(floor);
    for (;;) {
      floor.signal.throwIfAborted();
      await this.closeAndJoin();
      if (nexts.size === 0) return { allocation: this.allocation, rounds: this.rounds, tables: [this.tally.table()] };
      stock.moveTo([...nexts.values()].reduce<number>((first, next) => Math.min(first, next ?? Infinity), Infinity));
      const done = (this.releases.size - nexts.size) / floor.market.buyers.length;
      report({ stage: `slot ${stock.slot}`, done, rounds: this.rounds });
      const due = floor.market.buyers.filter((buyer) => nexts.get(buyer) === stock.slot);
      const entries = await rules.collect(due);
      const idle = due.find(
        (buyer) => nexts.get(buyer) === stock.slot && !entries.some((each) => each.buyer === buyer),
      );
      if (idle !== undefined) throw new PeerError(idle.address, "asked for a slot and made no bid in it");
      if (entries.length > 0) await this.auction(rules, entries);
    }
  }

  /** The answer to a call, which a project refuses only when its work has no room. */
  answerOf<Answer>(buyer: Buyer, answer: Answer | Refusal): Answer {
    if (answer instanceof Refusal) throw new Stuck(buyer, answer.message);
    return answer;
  }

  expect(buyer: Buyer, next: number | undefined): void {
    this.nexts.set(buyer, next === undefined ? undefined : Math.max(next, this.stock.slot));
  }

  entriesOf(buyer: Buyer, lots: readonly Lot[]): Entry[] {
    const entries = lots.map((lot, position) => ({ ...lot, buyer, position, release: this.releases.get(buyer) ?? 0 }));
    const isKnown = ({ resource }: Lot["demands"][number]) => buyer.sellers.some(({ id }) => id === resource);
    if (entries.every((entry) => entry.demands.every(isKnown) && this.stock.fits(entry))) return entries;
    throw new PeerError(buyer.address, "bid for more than the free capacity");
  }

  private async auction(rules: SlotRules, entries: readonly Entry[]): Promise<void> {
    const { stock, nexts } = this;
    const { slot } = stock;
    const { manager } = this.floor;
    this.rounds++;
    const winners = await rules.decide(entries);
    const bidders = [...new Set(entries.map(({ buyer }) => buyer))];
    const losers = bidders.filter((buyer) => !winners.some((each) => each.buyer === buyer));
    const taken = await Promise.all(
      bidders
        .filter((buyer) => !losers.includes(buyer))
        .map(async (buyer) => {
          const won = winners.filter((each) => each.buyer === buyer);
          const activities = won.map(({ activity }) => activity);
          const { unused, next } = await manager.ask(buyer.address, this.exchanges.award, { slot, activities });
          const used = won.filter(({ activity }) => !unused.includes(activity));
          // One that takes nothing must not hold up the slot for ever.
          this.expect(buyer, next === undefined || used.length > 0 ? next : Math.max(next, slot + 1));
          return used;
        }),
    );
    const sold = taken.flat();
    for (const entry of sold) stock.sell(entry);
    this.tally.add(slot, entries.length, sold);
    await rules.settle?.(sold);
    // Last, so that it travels with the next call and does not wake the process by itself.
    for (const { address } of losers) manager.rejectAll(address, [], true);
    // Capacity that was handed back is auctioned again in the same slot.
    for (const buyer of losers)
      nexts.set(buyer, entries.some((each) => each.buyer === buyer && stock.fits(each)) ? slot : slot + 1);
  }

  /** A project joins once all that it follows have closed, and so have a finish. */
  private async closeAndJoin(): Promise<void> {
    const { buyers } = this.floor.market;
    for (;;) {
      const closing = buyers.filter((buyer) => this.nexts.has(buyer) && this.nexts.get(buyer) === undefined);
      for (const buyer of closing) await this.close(buyer);
      const joining = buyers.filter(
        (buyer) => !this.releases.has(buyer) && buyer.leaders.every((leader) => this.allocation.bidOf(leader)),
      );
      if (joining.length === 0) return;
      await Promise.all(joining.map((buyer) => this.join(buyer)));
    }
  }

  private async join(buyer: Buyer): Promise<void> {
    const call = { ...this.stock.offerTo(buyer), notBefore: this.allocation.notBefore(buyer), terms: this.terms };
    const { release, next } = this.answerOf(
      buyer,
      await this.floor.manager.call(buyer.address, this.exchanges.join, call),
    );
    this.releases.set(buyer, release);
    this.expect(buyer, next);
  }

  private async close(buyer: Buyer): Promise<void> {
    const { manager } = this.floor;
    const bid = this.answerOf(buyer, await manager.call(buyer.address, this.exchanges.close, {}));
    if (!this.stock.covers(buyer, bid.envelope))
      throw new PeerError(buyer.address, "claims capacity that it has not won");
    this.allocation = this.allocation.grant(buyer, bid);
    this.nexts.delete(buyer);
    await manager.accept(buyer.address, bid.bid);
  }
}

/** What the entries take of each resource, for the resources that they need. */
export function bookingsOf(sellers: readonly Seller[], entries: readonly Entry[]): [Seller, Booking[]][] {
  return sellers.flatMap((seller): [Seller, Booking[]][] => {
    const bookings = entries.flatMap(({ buyer, activity, duration, demands }) =>
      demands
        .filter(({ resource }) => resource === seller.id)
        .map(({ units }) => ({ project: buyer.address, activity, duration, units })),
    );
    return bookings.length === 0 ? [] : [[seller, bookings]];
  });
}
