import { areaOf, peakOf } from "../../../../model/capacity/profile.ts";
import type { Objective } from "../../../../protocol/messages/negotiation.ts";
import type { Bid } from "../../../../protocol/values.ts";
import type { Allocation } from "../../../allocation.ts";
import { borrowedIn } from "../../../conflicts/extended-capacity.ts";
import type { BiddingProject } from "../../../problem.ts";
import { aimOf } from "../../../units/fleets.ts";
import { type AloneById, longestWaitIn } from "../alone.ts";
import { PARAMETERS } from "../parameters.ts";
import type { SoloBidSummary } from "../solo-bids.ts";

const { temperatureSlots, makespanTemperatureFactor, delayGuideWeight } = PARAMETERS.annealing;

/** Compared field by field, lowest first. */
export interface Score {
  /** Slots by which deadlines and pinned starts are missed, and slots of borrowed capacity. */
  readonly violation: number;
  /** Rejected projects. Counted only under `makespan` and `fair`, where every rejection would otherwise improve the score. */
  readonly rejections: number;
  readonly cost: number;
  /** Breaks ties under `makespan` and `fair`: a small multiple of the mean delay. */
  readonly guide: number;
  /** The moves of units and the bids' own `ties`. It is counted only when all else is equal, which saves time. */
  readonly ties?: () => number;
}

export function compareScores(a: Score, b: Score): number {
  const first = a.violation - b.violation || a.rejections - b.rejections || a.cost - b.cost || a.guide - b.guide;
  return first || (a.ties?.() ?? 0) - (b.ties?.() ?? 0);
}

/** The annealing rule. While hard constraints are violated, cost is ignored, so that the search can move freely. */
export function isAcceptable(next: Score, current: Score, tolerance: number): boolean {
  const faults = next.violation - current.violation || next.rejections - current.rejections;
  if (faults !== 0) return faults < 0;
  return next.violation > 0 || next.cost + next.guide <= current.cost + current.guide + tolerance;
}

type Costs = Pick<Bid, "delayCost" | "resourceCost" | "moved">;

/** What one bid adds to the total. */
export function costOfBid(
  { delayCost, resourceCost, moved = 0 }: Costs,
  objective: Objective,
  stability: number,
): number {
  return delayCost + stability * moved + (objective === "cost" ? resourceCost : 0);
}

/** What the objective `fair` needs. With a `limit` the total is minimised, and a longer weighted wait is a violation. */
export interface Fairness {
  readonly alone: AloneById;
  readonly limit?: number;
}

/** Scores allocations by the user's objective. `level` first minimises delay. */
export class Scorer {
  /** A lower bound on the cost. */
  readonly bound: number;
  /** The starting temperature, in the objective's units. */
  readonly temperature: number;
  private readonly totalUrgency: number;
  private readonly scores = new WeakMap<Allocation, Score>();

  constructor(
    private readonly solo: SoloBidSummary,
    readonly objective: Objective,
    /** The cost of moving one committed activity. */
    readonly stability: number,
    private readonly fairness?: Fairness,
  ) {
    const { projects } = solo.problem;
    this.totalUrgency = projects.reduce((sum, project) => sum + solo.urgencyOf(project), 0) || 1;
    this.temperature =
      temperatureSlots *
      solo.timeScale *
      (objective === "makespan" ? makespanTemperatureFactor : this.totalUrgency / projects.length);
    const bounds = projects.map((project) => ({ project, bound: solo.soloBidOf(project)?.outlook?.bound }));
    this.bound =
      fairness !== undefined && fairness.limit === undefined
        ? 0
        : objective === "makespan"
          ? bounds.reduce((last, { bound }) => Math.max(last, bound?.finish ?? 0), solo.workBound())
          : bounds.reduce(
              (sum, { project, bound }) =>
                sum +
                Math.min(
                  bound ? this.costOf(bound) : solo.soloBidOf(project) ? 0 : Infinity,
                  project.required ? Infinity : (project.value ?? 0),
                ),
              0,
            );
  }

  /** Whether rejecting this project can improve the score even though it has a feasible bid. */
  mayDecline(project: BiddingProject): boolean {
    return !project.required && this.objective !== "makespan" && this.objective !== "fair";
  }

  /** Whether its value falls short of its cost even when it has all the capacity. */
  losesAlone(project: BiddingProject): boolean {
    const bid = this.solo.soloBidOf(project);
    return bid !== undefined && this.costOf({ ...bid, moved: 0 }) > (project.value ?? Infinity);
  }

  scoreOf(allocation: Allocation): Score {
    const known = this.scores.get(allocation);
    if (known !== undefined) return known;
    const score = { ...this.workOut(allocation), ties: () => this.tiesIn(allocation) };
    this.scores.set(allocation, score);
    return score;
  }

  tiesIn(allocation: Allocation): number {
    const moves = allocation.fleets?.moves(aimOf(this.objective)).count ?? 0;
    return this.solo.problem.projects.reduce((sum, project) => sum + (allocation.bidOf(project)?.ties ?? 0), moves);
  }

  /** Under every objective, committed work moves only for a gain above this. */
  costOfMoves(allocation: Allocation): number {
    return (
      this.stability * this.solo.problem.projects.reduce((sum, each) => sum + (allocation.bidOf(each)?.moved ?? 0), 0)
    );
  }

  private workOut(allocation: Allocation): Score {
    let [violation, rejections, cost, last] = [0, 0, 0, 0];
    for (const project of this.solo.problem.projects) {
      const bid = allocation.bidOf(project);
      if (bid === undefined) rejections++;
      violation += bid?.overrun ?? 0;
      // A rejected project costs the value that it would have brought.
      cost += bid === undefined ? (project.value ?? 0) : this.costOf(bid);
      last = Math.max(last, bid?.finish ?? 0);
    }
    if (this.objective === "cost") cost += allocation.fleets?.moves("cost").cost ?? 0;
    for (const resource of this.solo.problem.resources)
      if (resource.lent) violation += areaOf(borrowedIn(allocation, resource)) / peakOf(resource.capacity);
    if (this.fairness !== undefined)
      return this.fairScoreOf(allocation, this.fairness, { violation, rejections, cost });
    if (this.objective !== "makespan") return { violation, rejections: 0, cost, guide: 0 };
    return {
      violation,
      rejections,
      cost: last + this.costOfMoves(allocation),
      guide: (delayGuideWeight * cost) / this.totalUrgency,
    };
  }

  private fairScoreOf(allocation: Allocation, { alone, limit }: Fairness, total: Omit<Score, "guide">): Score {
    const { projects } = this.solo.problem;
    const longest = longestWaitIn(allocation, projects, alone);
    const guide = (PARAMETERS.fairness.guideWeight * total.cost) / projects.length;
    // Once nobody waits, this part of the search is over, whatever the total.
    if (limit === undefined)
      return { ...total, cost: longest + this.costOfMoves(allocation), guide: longest > 0 ? guide : 0 };
    const excess = (Math.max(0, longest - limit) * projects.length) / this.totalUrgency;
    return { ...total, violation: total.violation + excess, guide: 0 };
  }

  isUnbeatable({ violation, rejections, cost, guide }: Score): boolean {
    return violation + rejections + guide === 0 && cost <= this.bound * (1 + 1e-12);
  }

  /** For the outcome. `optimal` is 1 if no plan can be better. */
  figuresOf(score: Score): Record<string, number> | undefined {
    // A rejection under `makespan` is outside the bound, and `level` has a second aim that the bound says nothing of.
    if (score.rejections > 0 || this.objective === "level") return undefined;
    const optimal = this.isUnbeatable({ ...score, guide: 0 });
    return { objective: score.cost, bound: Math.min(this.bound, score.cost), optimal: Number(optimal) };
  }

  private costOf(bid: Costs): number {
    return costOfBid(bid, this.objective, this.stability);
  }
}
