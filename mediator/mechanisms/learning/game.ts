// The mediator's part in a stage: it merges the resource agents' orders, and calls the projects in the merged order.

import type { Random } from "../../../base/random.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { peakOf } from "../../../model/capacity/profile.ts";
import {
  chooseOrder,
  type LearningTerms,
  playCall,
  projectPayoff,
  resourcePayoff,
} from "../../../protocol/mechanisms/learning.ts";
import { Allocation, PREDECESSOR_REJECTED } from "../../allocation.ts";
import type { MechanismContext } from "../../auctioneer.ts";
import { withGivers } from "../../hand-overs/links.ts";
import { settleHandOvers } from "../../hand-overs/settle.ts";
import { handOverTermsOf } from "../../hand-overs/terms.ts";
import { type BiddingProject, inPrecedenceOrder } from "../../problem.ts";
import { admit, retryWithPriority } from "../hard-constraints.ts";
import { sharesOf } from "./stage.ts";

export class Game {
  constructor(
    private readonly context: MechanismContext,
    private readonly terms: LearningTerms,
    private readonly moveCost: number,
    private readonly random: Random,
    /** The order that the resource agents start from. */
    private readonly projects: readonly BiddingProject[],
  ) {}

  async play(stage: number): Promise<Allocation> {
    const { context, terms, random } = this;
    const places = new Map(this.projects.map((project) => [project, [] as number[]]));
    const orders = await Promise.all(
      context.problem.resources.map(async (resource) => {
        const users = this.projects.filter(({ resources }) => resources.includes(resource));
        const question = { stage, terms, seed: random.seed(), projects: users.length };
        const { order } = await context.manager.ask(resource.address, chooseOrder, question, true);
        return order.flatMap((index) => users[index] ?? []);
      }),
    );
    for (const order of orders)
      for (const [place, project] of order.entries()) places.get(project)?.push((place + 0.5) / order.length);
    const meanOf = (own: readonly number[] = []) => own.reduce((sum, place) => sum + place, 0) / (own.length || 1);
    // A receiver goes behind its givers. If it took them along instead, the resources could not hold them back.
    const placeOf = (project: BiddingProject) =>
      Math.max(...withGivers(project).map((each) => meanOf(places.get(each))));
    const merged = this.projects.toSorted((a, b) => placeOf(a) - placeOf(b));
    return retryWithPriority(context.problem, (prioritised) =>
      this.serve(stage, inPrecedenceOrder([...prioritised, ...merged])),
    );
  }

  /** Sends each agent its own part of the outcome, and returns the share of agents in each mood. */
  async pay(stage: number, allocation: Allocation) {
    const { problem, manager } = this.context;
    const answers = await Promise.all([
      ...problem.projects.map((project) => {
        const peaks = project.resources.map(({ id, capacity }) => ({ resource: id, units: peakOf(capacity) }));
        return manager.ask(project.address, projectPayoff, { stage, bid: allocation.bidOf(project)?.bid, peaks }, true);
      }),
      ...problem.resources.map(({ id, address }) => {
        const uses = problem.projects.map((project) => profileIn(allocation.bidOf(project)?.envelope ?? [], id));
        return manager.ask(address, resourcePayoff, { stage, uses }, true);
      }),
    ]);
    return sharesOf(answers.map(({ moods }) => moods));
  }

  private async serve(stage: number, order: readonly BiddingProject[]): Promise<Allocation> {
    const { context, terms, moveCost } = this;
    let allocation = Allocation.open(context.problem);
    for (const project of order) {
      if (allocation.lacksLeaderOf(project)) {
        allocation = allocation.reject(project, PREDECESSOR_REJECTED);
        continue;
      }
      const call = {
        stage,
        terms,
        moveCost,
        seed: this.random.seed(),
        free: allocation.offerTo(project),
        notBefore: allocation.notBefore(project),
        handOvers: handOverTermsOf(project, allocation),
      };
      allocation = admit(allocation, project, await context.manager.call(project.address, playCall, call, stage > 1));
      if (project.handOvers) allocation = await settleHandOvers(context, allocation);
    }
    return allocation;
  }
}
