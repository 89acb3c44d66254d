import type { Objective } from "../../../protocol/negotiation.ts";
import type { Bid } from "../../../protocol/values.ts";
import type { Allocation } from "../../allocation.ts";
import type { Buyer } from "../../parties.ts";
import type { Situation } from "./situation.ts";

/** Under `makespan`, delay only guides the search between plans of equal length. */
const DELAY_GUIDE = 0.05;
const TEMPERATURE_SLOTS = 1.5;

/** Compared field by field, lowest first. */
export interface Score {
  /** Slots by which deadlines and pinned starts are missed. */
  readonly overrun: number;
  /** Counted under `makespan` alone, where any rejection would pay. */
  readonly rejections: number;
  readonly cost: number;
  readonly guide: number;
}

export function compareScores(a: Score, b: Score): number {
  return a.overrun - b.overrun || a.rejections - b.rejections || a.cost - b.cost || a.guide - b.guide;
}

/** The annealing rule. While hard constraints are missed, cost does not keep the search from wandering. */
export function isAcceptable(next: Score, current: Score, tolerance: number): boolean {
  const faults = next.overrun - current.overrun || next.rejections - current.rejections;
  if (faults !== 0) return faults < 0;
  return next.overrun > 0 || next.cost + next.guide <= current.cost + current.guide + tolerance;
}

/** Scores allocations by the user's objective. `level` first minimises delay. */
export class Judge {
  /** No allocation costs less. */
  readonly bound: number;
  /** In the objective's units: about what a slot or two of one project's delay costs. */
  readonly temperature: number;
  private readonly totalUrgency: number;

  constructor(
    private readonly situation: Situation,
    readonly objective: Objective,
    /** What a moved activity costs. */
    readonly stability: number,
  ) {
    const { buyers } = situation.market;
    this.totalUrgency = buyers.reduce((sum, buyer) => sum + situation.urgencyOf(buyer), 0) || 1;
    this.temperature =
      TEMPERATURE_SLOTS * situation.timeScale * (objective === "makespan" ? 0.2 : this.totalUrgency / buyers.length);
    const bounds = buyers.map((buyer) => ({ buyer, bound: situation.soloBidOf(buyer)?.outlook?.bound }));
    this.bound =
      objective === "makespan"
        ? bounds.reduce((last, { bound }) => Math.max(last, bound?.finish ?? 0), 0)
        : bounds.reduce(
            (sum, { buyer, bound }) =>
              sum + Math.min(bound ? this.costOf(bound) : Infinity, buyer.required ? Infinity : (buyer.value ?? 0)),
            0,
          );
  }

  /** Whether it can pay to reject this project although it has a feasible bid. */
  mayDecline(buyer: Buyer): boolean {
    return !buyer.required && this.objective !== "makespan";
  }

  /** Whether its value falls short of its cost even when it has all the capacity. */
  losesAlone(buyer: Buyer): boolean {
    const bid = this.situation.soloBidOf(buyer);
    return bid !== undefined && this.costOf({ ...bid, moved: 0 }) > (buyer.value ?? Infinity);
  }

  scoreOf(allocation: Allocation): Score {
    let [overrun, rejections, cost, last] = [0, 0, 0, 0];
    for (const buyer of this.situation.market.buyers) {
      const bid = allocation.bidOf(buyer);
      if (bid === undefined) rejections++;
      overrun += bid?.overrun ?? 0;
      // A rejected project costs the value that it would have brought.
      cost += bid === undefined ? (buyer.value ?? 0) : this.costOf(bid);
      last = Math.max(last, bid?.finish ?? 0);
    }
    if (this.objective !== "makespan") return { overrun, rejections: 0, cost, guide: 0 };
    return {
      overrun,
      rejections,
      cost: last,
      guide: (DELAY_GUIDE * cost) / this.totalUrgency,
    };
  }

  isUnbeatable({ overrun, rejections, cost, guide }: Score): boolean {
    return overrun + rejections + guide === 0 && cost <= this.bound * (1 + 1e-12);
  }

  private costOf({ delayCost, resourceCost, moved = 0 }: Pick<Bid, "delayCost" | "resourceCost" | "moved">): number {
    return delayCost + this.stability * moved + (this.objective === "cost" ? resourceCost : 0);
  }
}
