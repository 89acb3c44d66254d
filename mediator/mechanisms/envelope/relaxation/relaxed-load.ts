import { defined, itemAt } from "../../../../base/defined.ts";
import { meansIn } from "../../../../model/capacity/buckets.ts";
import { Congestion } from "../../../../model/capacity/congestion.ts";
import type { RelaxedCall, RelaxedUse } from "../../../../protocol/mechanisms/relaxation.ts";
import { PeerError } from "../../../../protocol/roles/interaction.ts";
import type { Allocation } from "../../../allocation.ts";
import type { BiddingProject } from "../../../problem.ts";
import { PARAMETERS } from "../parameters.ts";
import type { SoloBidSummary } from "../solo-bids.ts";
import type { RelaxedScale } from "./relaxed-scale.ts";

const { relaxation } = PARAMETERS;

interface Row {
  readonly congestion: Congestion;
  /** The capacity less the use of all relaxed plans. */
  readonly free: Float32Array;
}

/** What the relaxed plans use of the shared resources, and the prices that follow from it. */
export class RelaxedLoad {
  readonly plans = new Map<BiddingProject, RelaxedUse>();
  /** By resource index. */
  private readonly rows: readonly Row[];

  /** The projects of `opening` give up their bids in `start`. The others keep theirs. */
  constructor(
    solo: SoloBidSummary,
    private readonly scale: RelaxedScale,
    start: Allocation,
    opening: ReadonlyMap<BiddingProject, RelaxedUse>,
  ) {
    const projects = [...opening.keys()];
    const rest = projects.reduce((allocation, project) => allocation.release(project), start);
    this.rows = solo.problem.resources.map((resource) => {
      const capacity = meansIn(scale.buckets, rest.freeOf(resource), itemAt(scale.grains, resource.index));
      const users = projects.filter(({ resources }) => resources.some(({ index }) => index === resource.index));
      const urgency = users.reduce((sum, project) => sum + solo.urgencyOf(project), 0);
      return { congestion: new Congestion(capacity, urgency || scale.urgency), free: capacity.slice() };
    });
    for (const [project, plan] of opening) {
      this.replace(project, plan);
      // A bucket of all capacity is worth a bucket of delay to each project that finishes later.
      const cost = (relaxation.firstPriceFactor * solo.urgencyOf(project)) / project.resources.length;
      for (const { index } of project.resources) itemAt(this.rows, index).congestion.charge(cost, plan.to);
    }
  }

  updatePrices(progress: number): void {
    for (const { congestion, free } of this.rows) congestion.update(free, progress);
  }

  /** The room around the project's relaxed plan, as if that used nothing. */
  offerTo(project: BiddingProject): Pick<RelaxedCall, "from" | "offers"> {
    const plan = defined(this.plans.get(project), "a relaxed plan");
    const from = Math.max(0, plan.from - relaxation.reachBuckets);
    const to = Math.min(this.scale.buckets.count, plan.to + relaxation.reachBuckets);
    const offers = project.resources.map(({ id, index }) => {
      const { congestion, free } = itemAt(this.rows, index);
      const { penalty, margin, multipliers } = congestion;
      const room: number[] = [];
      for (let bucket = from; bucket < to; bucket++)
        room.push(((free[bucket] ?? 0) - margin - (multipliers[bucket] ?? 0)) | 0);
      const own = grainsIn(plan, id);
      for (let index = 0, at = plan.from - from; index < own.length; index++, at++)
        room[at] = (room[at] ?? 0) + (own[index] ?? 0);
      return { resource: id, penalty, room };
    });
    return { from, offers };
  }

  replace(project: BiddingProject, plan: RelaxedUse): void {
    const { from, to, use } = plan;
    if (from > to || to > this.scale.buckets.count || use.some(({ grains }) => from + grains.length > to))
      throw new PeerError(project.address, "proposed a relaxed plan outside its buckets");
    const old = this.plans.get(project);
    if (old !== undefined) this.book(project, old, -1);
    this.book(project, plan, 1);
    this.plans.set(project, plan);
  }

  private book(project: BiddingProject, plan: RelaxedUse, times: number): void {
    for (const { id, index } of project.resources) {
      const { free } = itemAt(this.rows, index);
      const grains = grainsIn(plan, id);
      for (let index = 0, bucket = plan.from; index < grains.length; index++, bucket++)
        free[bucket] = (free[bucket] ?? 0) - times * (grains[index] ?? 0);
    }
  }
}

const grainsIn = ({ use }: RelaxedUse, id: string) => use.find(({ resource }) => resource === id)?.grains ?? [];
