// The mediator's part in a stage: it merges the resource agents' orders, and serves the projects by the result.
import { profileIn } from "../../../model/envelope.ts";
import { peakOf } from "../../../model/profile.ts";
import type { Random } from "../../../model/random.ts";
import {
  chooseOrder,
  type LearningTerms,
  playCall,
  projectPayoff,
  resourcePayoff,
} from "../../../protocol/mechanisms/learning.ts";
import { Allocation, LEADER_REJECTED } from "../../allocation.ts";
import type { Floor } from "../../auctioneer.ts";
import { type Buyer, leadersFirst } from "../../parties.ts";
import { admit, favouringTheStuck } from "../hard-constraints.ts";
import { sharesOf } from "./stage.ts";

export class Game {
  constructor(
    private readonly floor: Floor,
    private readonly terms: LearningTerms,
    private readonly moveCost: number,
    private readonly random: Random,
    /** The order that the resource agents start from. */
    private readonly buyers: readonly Buyer[],
  ) {}

  async play(stage: number): Promise<Allocation> {
    const { floor, terms, random } = this;
    const places = new Map(this.buyers.map((buyer) => [buyer, [] as number[]]));
    const orders = await Promise.all(
      floor.market.sellers.map(async (seller) => {
        const clients = this.buyers.filter(({ sellers }) => sellers.includes(seller));
        const question = { stage, terms, seed: random.seed(), projects: clients.length };
        const { order } = await floor.manager.ask(seller.address, chooseOrder, question, true);
        return order.flatMap((index) => clients[index] ?? []);
      }),
    );
    for (const order of orders)
      for (const [place, buyer] of order.entries()) places.get(buyer)?.push((place + 0.5) / order.length);
    const meanOf = (own: readonly number[] = []) => own.reduce((sum, place) => sum + place, 0) / (own.length || 1);
    const merged = this.buyers.toSorted((a, b) => meanOf(places.get(a)) - meanOf(places.get(b)));
    return favouringTheStuck(floor.market, (favoured) => this.serve(stage, leadersFirst([...favoured, ...merged])));
  }

  /** Tells each agent its own part of the outcome, and gives the shares of the moods. */
  async pay(stage: number, allocation: Allocation) {
    const { market, manager } = this.floor;
    const answers = await Promise.all([
      ...market.buyers.map((buyer) => {
        const peaks = buyer.sellers.map(({ id, capacity }) => ({ resource: id, units: peakOf(capacity) }));
        return manager.ask(buyer.address, projectPayoff, { stage, bid: allocation.bidOf(buyer)?.bid, peaks }, true);
      }),
      ...market.sellers.map(({ id, address }) => {
        const uses = market.buyers.map((buyer) => profileIn(allocation.bidOf(buyer)?.envelope ?? [], id));
        return manager.ask(address, resourcePayoff, { stage, uses }, true);
      }),
    ]);
    return sharesOf(answers.map(({ moods }) => moods));
  }

  private async serve(stage: number, order: readonly Buyer[]): Promise<Allocation> {
    const { floor, terms, moveCost } = this;
    let allocation = Allocation.open(floor.market);
    for (const buyer of order) {
      if (buyer.leaders.some((leader) => allocation.bidOf(leader) === undefined)) {
        allocation = allocation.reject(buyer, LEADER_REJECTED);
        continue;
      }
      const call = {
        stage,
        terms,
        moveCost,
        seed: this.random.seed(),
        free: allocation.offerTo(buyer),
        notBefore: allocation.notBefore(buyer),
      };
      allocation = admit(allocation, buyer, await floor.manager.call(buyer.address, playCall, call, stage > 1));
    }
    return allocation;
  }
}
