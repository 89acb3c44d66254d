import type { Objective } from "../../../protocol/negotiation.ts";
import type { Bid } from "../../../protocol/values.ts";
import type { Allocation } from "../../allocation.ts";
import type { BiddingProject } from "../../problem.ts";
import type { SoloBidSummary } from "./solo-bids.ts";

/** Under `makespan`, delay only guides the search between plans of equal length. */
const DELAY_GUIDE = 0.05;
const TEMPERATURE_SLOTS = 1.5;

/** Compared field by field, lowest first. */
export interface Score {
  /** Slots by which deadlines and pinned starts are missed. */
  readonly violation: number;
  /** Counted under `makespan` alone, where any rejection would pay. */
  readonly rejections: number;
  readonly cost: number;
  readonly guide: number;
}

export function compareScores(a: Score, b: Score): number {
  return a.violation - b.violation || a.rejections - b.rejections || a.cost - b.cost || a.guide - b.guide;
}

/** The annealing rule. While hard constraints are missed, cost does not keep the search from wandering. */
export function isAcceptable(next: Score, current: Score, tolerance: number): boolean {
  const faults = next.violation - current.violation || next.rejections - current.rejections;
  if (faults !== 0) return faults < 0;
  return next.violation > 0 || next.cost + next.guide <= current.cost + current.guide + tolerance;
}

/** Scores allocations by the user's objective. `level` first minimises delay. */
export class Scorer {
  /** No allocation costs less. */
  readonly bound: number;
  /** In the objective's units: about what a slot or two of one project's delay costs. */
  readonly temperature: number;
  private readonly totalUrgency: number;

  constructor(
    private readonly solo: SoloBidSummary,
    readonly objective: Objective,
    /** What a moved activity costs. */
    readonly stability: number,
  ) {
    const { projects } = solo.problem;
    this.totalUrgency = projects.reduce((sum, project) => sum + solo.urgencyOf(project), 0) || 1;
    this.temperature =
      TEMPERATURE_SLOTS * solo.timeScale * (objective === "makespan" ? 0.2 : this.totalUrgency / projects.length);
    const bounds = projects.map((project) => ({ project, bound: solo.soloBidOf(project)?.outlook?.bound }));
    this.bound =
      objective === "makespan"
        ? bounds.reduce((last, { bound }) => Math.max(last, bound?.finish ?? 0), 0)
        : bounds.reduce(
            (sum, { project, bound }) =>
              sum + Math.min(bound ? this.costOf(bound) : Infinity, project.required ? Infinity : (project.value ?? 0)),
            0,
          );
  }

  /** Whether it can pay to reject this project although it has a feasible bid. */
  mayDecline(project: BiddingProject): boolean {
    return !project.required && this.objective !== "makespan";
  }

  /** Whether its value falls short of its cost even when it has all the capacity. */
  losesAlone(project: BiddingProject): boolean {
    const bid = this.solo.soloBidOf(project);
    return bid !== undefined && this.costOf({ ...bid, moved: 0 }) > (project.value ?? Infinity);
  }

  scoreOf(allocation: Allocation): Score {
    let [violation, rejections, cost, last] = [0, 0, 0, 0];
    for (const project of this.solo.problem.projects) {
      const bid = allocation.bidOf(project);
      if (bid === undefined) rejections++;
      violation += bid?.overrun ?? 0;
      // A rejected project costs the value that it would have brought.
      cost += bid === undefined ? (project.value ?? 0) : this.costOf(bid);
      last = Math.max(last, bid?.finish ?? 0);
    }
    if (this.objective !== "makespan") return { violation, rejections: 0, cost, guide: 0 };
    return {
      violation,
      rejections,
      cost: last,
      guide: (DELAY_GUIDE * cost) / this.totalUrgency,
    };
  }

  isUnbeatable({ violation, rejections, cost, guide }: Score): boolean {
    return violation + rejections + guide === 0 && cost <= this.bound * (1 + 1e-12);
  }

  private costOf({ delayCost, resourceCost, moved = 0 }: Pick<Bid, "delayCost" | "resourceCost" | "moved">): number {
    return delayCost + this.stability * moved + (this.objective === "cost" ? resourceCost : 0);
  }
}
