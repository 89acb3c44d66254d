import type { Random } from "../../base/random.ts";
import type { Profile } from "../../model/capacity/profile.ts";
import type { Network } from "../network/network.ts";
import type { Plan } from "../network/plan.ts";
import type { Goal } from "../search/goal.ts";
import type { Offering } from "../workspace.ts";
import { changesOf, coarserGoal, coarserNetwork, coarserProfile, commonStep } from "./coarser.ts";
import { KernelWorkspace } from "./workspace.ts";

/**
 * A project that is planned in whole days, say, in a market of 15-minute slots. It searches in the longest step that
 * its own times, the offered capacity and the first plan have in common.
 */
export class SteppedWorkspace extends KernelWorkspace {
  private readonly byStep = new Map<number, KernelWorkspace>();
  private free: readonly Profile[] = [];
  private offeredStep = 1;

  constructor(
    network: Network,
    private readonly ownStep: number,
  ) {
    super(network);
  }

  override improve(start: Plan, goal: Goal, random: Random): Plan {
    const step = commonStep(commonStep(this.offeredStep, start.starts), [goal.finishCost.delay?.due ?? 0]);
    if (step === 1) return super.improve(start, goal, random);
    const coarse = this.byStep.get(step) ?? new KernelWorkspace(coarserNetwork(this.network, step));
    this.byStep.set(step, coarse);
    coarse.load({
      free: this.free.map((profile) => coarserProfile(profile, step)),
      from: Math.ceil(this.origin / step),
      to: Math.floor(this.end / step),
    });
    const first = { ...start, starts: start.starts.map((slot) => slot / step), violation: start.violation / step };
    const { starts, modes, violation } = coarse.improve(first, coarserGoal(goal, step), random);
    // Rounding may be what broke a constraint.
    if (violation > 0) return super.improve(start, goal, random);
    return { starts: starts.map((slot) => slot * step), modes, violation };
  }

  protected override loadCapacity(offering: Offering): void {
    super.loadCapacity(offering);
    this.free = offering.free;
    // The first and last changes may be the edges of a window, which lie anywhere. They are rounded inward.
    const changes = offering.free.flatMap((profile) => changesOf(profile).slice(1, -1));
    this.offeredStep = commonStep(this.ownStep, changes);
  }
}
