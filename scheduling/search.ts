import type { Random } from "../model/random.ts";
import { NO_BETTER, SCRATCH_BEST_MODES, SCRATCH_BEST_TIMES } from "./kernel/layout.ts";
import type { Side } from "./kernel/side.ts";
import type { Plan } from "./plan.ts";
import type { Workspace } from "./workspace.ts";

/** The settings of `shorten`, for activities of the usual length of 5 or 6 slots. */
const SHORTENING = { temperature: 0.5, price: 0.5, duration: 5.5 };
const NEVER = 2 ** 30;

/** What the last finish costs. Times are those of the side. */
interface FinishCost {
  readonly perSlot: number;
  readonly delay?: { readonly due: number; readonly weight: number; readonly quadratic: boolean };
  /** Missing it costs more than anything but a missed pin. */
  readonly deadline?: number;
}

interface Goal {
  /** `forward` packs the work early, and `backward` packs it late. The side's charges are part of the cost. */
  readonly side: Side;
  /** No activity starts before this time of the side. */
  readonly floor: number;
  readonly finishCost: FinishCost;
  /** Whether the result is the plan of the lowest finish cost, whatever the charges that guided the search to it. */
  readonly finishFirst?: boolean;
  /** It falls to nothing in the course of the search. */
  readonly temperature: number;
  /** Every pass, forward or backward, counts as one. */
  readonly schedules: number;
  /** Whether the first plan is known to fit the loaded capacity. If so, the result is never worse. */
  readonly startFits: boolean;
}

/** Local search on a project's plan. The loop itself is `scheduling/assembly/anneal.ts`. */
export class Search {
  /** How much longer the project's activities are than those on which the temperatures were tuned; at least 1. */
  readonly timeScale: number;
  /** Each mode's units times slots, as a share of the project's. Charging late work by it guides a search over plateaus. */
  readonly workShares: readonly number[];

  constructor(private readonly workspace: Workspace) {
    const { nodes, modes } = workspace.network;
    const work = modes.map(({ duration, demands }) => duration * demands.reduce((sum, { units }) => sum + units, 0));
    const total = modes.reduce((sum, { node }, mode) => sum + work[mode]! / nodes[node]!.modeCount, 1);
    this.workShares = work.map((amount) => amount / total);
    this.timeScale = Math.max(
      1,
      modes.reduce((sum, { duration }) => sum + duration, 0) / modes.length / SHORTENING.duration,
    );
  }

  /** Looks for the earliest finish, from a plan that fits. */
  shorten(start: Plan, schedules: number, random: Random): Plan {
    const { forward } = this.workspace;
    this.workShares.forEach((share, mode) => void forward.setCharge(mode, SHORTENING.price * share, 0));
    const temperature = SHORTENING.temperature * this.timeScale;
    const goal = {
      side: forward,
      floor: 0,
      finishCost: { perSlot: 1 },
      finishFirst: true,
      temperature,
      schedules,
      startFits: true,
    };
    return this.improve(start, goal, random);
  }

  improve(start: Plan, goal: Goal, random: Random): Plan {
    const { workspace } = this;
    const { routines } = workspace;
    const { side, floor, schedules, temperature, finishFirst = false } = goal;
    const { perSlot, delay, deadline = NEVER } = goal.finishCost;
    workspace.adopt(start, side);
    routines.seed(random.seed());
    routines.setFinishCost(perSlot, delay?.due ?? 0, delay?.weight ?? 0, delay?.quadratic ?? false, deadline);
    const rankToBeat = goal.startFits ? routines.rankOfTimes(side.address, start.overrun, finishFirst) : Infinity;
    const opposite = workspace.opposite(side).address;
    const overrun = routines.anneal(side.address, opposite, floor, schedules, temperature, finishFirst, rankToBeat);
    if (overrun === NO_BETTER) return start;
    return workspace.planOf(
      side,
      overrun,
      workspace.scratch(SCRATCH_BEST_TIMES, 2),
      workspace.scratch(SCRATCH_BEST_MODES, 1),
    );
  }
}
