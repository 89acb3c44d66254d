import type { Random } from "../model/random.ts";
import type { Side } from "./kernel/side.ts";
import type { Plan } from "./plan.ts";
import type { Workspace } from "./workspace.ts";

/** Far above any other cost, so that hard constraints come first. Work without any capacity is worse still. */
const OVERRUN_COST = 1e10;
const NO_ROOM_COST = 1e18;
const FINISH_RANK = 1000;
const MOST_SHIFTS = 5;
/** The share of moves that are tried without justification. They keep more of a schedule that is wedged in tightly. */
const DIRECT_SHARE = 0.1;
const MODE_CHANGE_SHARE = 0.4;
/** The settings of `shorten`, for activities of the usual length of 5 or 6 slots. */
const SHORTENING = { temperature: 0.5, price: 0.5, duration: 5.5 };

export interface Goal {
  /** `forward` packs the work early, and `backward` packs it late. The side's charges are part of the cost. */
  readonly side: Side;
  /** No activity starts before this time of the side. */
  readonly floor: number;
  /** The cost of a last finish, in the side's time. */
  readonly finishCost: (finish: number) => number;
  /** Whether the result is the plan of the lowest finish cost, whatever the charges that guided the search to it. */
  readonly finishFirst?: boolean;
  /** It falls to nothing in the course of the search. */
  readonly temperature: number;
  /** Every pass, forward or backward, counts as one. */
  readonly schedules: number;
  /** Whether the first plan is known to fit the loaded capacity. If so, the result is never worse. */
  readonly startFits: boolean;
}

/**
 * Simulated annealing on the activity list and the modes. A move changes the list of the opposite side, generates that
 * side, and justifies the result back: two passes, where mutating and then justifying both ways would take three.
 */
export class Search {
  private readonly ownList: Int32Array;
  private readonly oppositeList: Int32Array;
  private readonly modes: Int32Array;
  private readonly bestTimes: Int32Array;
  private readonly bestModes: Int32Array;
  private readonly multiModeNodes: Int32Array;
  /** How much longer the project's activities are than those on which the temperatures were tuned. */
  readonly timeScale: number;

  constructor(private readonly workspace: Workspace) {
    const { nodes, modes } = workspace.network;
    this.ownList = new Int32Array(nodes.length);
    this.oppositeList = new Int32Array(nodes.length);
    this.modes = new Int32Array(nodes.length);
    this.bestTimes = new Int32Array(2 * nodes.length);
    this.bestModes = new Int32Array(nodes.length);
    this.multiModeNodes = Int32Array.from(nodes.flatMap(({ modeCount }, node) => (modeCount > 1 ? node : [])));
    this.timeScale = Math.max(
      1,
      modes.reduce((sum, { duration }) => sum + duration, 0) / modes.length / SHORTENING.duration,
    );
  }

  /** Looks for the earliest finish from a plan that fits. A small charge on late work guides it between equal ones. */
  shorten(start: Plan, schedules: number, random: Random): Plan {
    const { forward, network } = this.workspace;
    const work = network.modes.map(
      ({ duration, demands }) => duration * demands.reduce((sum, { units }) => sum + units, 0),
    );
    const total = start.modes.reduce((sum, mode) => sum + work[mode]!, 1);
    for (let mode = 0; mode < work.length; mode++) forward.setCharge(mode, (SHORTENING.price * work[mode]!) / total, 0);
    const temperature = SHORTENING.temperature * this.timeScale;
    const goal = {
      side: forward,
      floor: 0,
      finishCost: Number,
      finishFirst: true,
      temperature,
      schedules,
      startFits: true,
    };
    return this.improve(start, goal, random);
  }

  improve(start: Plan, goal: Goal, random: Random): Plan {
    const { workspace, ownList, oppositeList, modes, bestTimes, bestModes } = this;
    const { side, floor, schedules } = goal;
    const opposite = workspace.opposite(side);
    const { span, choices } = workspace;
    workspace.adopt(start, side);
    let best = goal.startFits ? this.rankOfPlan(start, goal) : Infinity;
    let bestOverrun = -1;
    let current = Infinity;
    let finish = 0;
    for (let spent = 0; spent < schedules; spent++) {
      if (spent > 0) {
        const direct = spent + 1 === schedules || (spent > 1 && random.chance(DIRECT_SHARE));
        if (direct) side.list.set(ownList);
        else opposite.list.set(oppositeList);
        // The first move is plain justification.
        if (spent > 1) this.mutate(direct ? side : opposite, random);
        if (!direct) {
          opposite.pass(Math.max(0, span - finish));
          workspace.turn(opposite);
          spent++;
        }
      }
      side.pass(floor);
      const cost = this.costOf(goal, side.finish, side.overrun, side.price);
      const rank = goal.finishFirst ? cost + FINISH_RANK * goal.finishCost(side.finish) : cost;
      if (rank <= best) {
        best = rank;
        bestOverrun = side.overrun;
        bestTimes.set(side.times);
        bestModes.set(choices);
      }
      if (cost > current && cost - current > -goal.temperature * (1 - spent / schedules) * Math.log(random.fraction()))
        continue;
      current = cost;
      finish = side.finish;
      ownList.set(side.list);
      modes.set(choices);
      workspace.turn(side);
      oppositeList.set(opposite.list);
    }
    return bestOverrun < 0 ? start : workspace.planOf(side, bestOverrun, bestTimes, bestModes);
  }

  private mutate(side: Side, random: Random): void {
    const { order, choices, network } = this.workspace;
    const { multiModeNodes } = this;
    let shifts = 1 + random.below(MOST_SHIFTS);
    if (multiModeNodes.length > 0) {
      choices.set(this.modes);
      for (; shifts > 0 && random.chance(MODE_CHANGE_SHARE); shifts = (shifts - 1) >> 1) {
        const node = multiModeNodes[random.below(multiModeNodes.length)]!;
        const { firstMode, modeCount } = network.nodes[node]!;
        choices[node] = firstMode + ((choices[node]! - firstMode + 1 + random.below(modeCount - 1)) % modeCount);
      }
    }
    for (; shifts > 0; shifts--) order.shift(side, random);
  }

  private costOf({ finishCost }: Goal, finish: number, overrun: number, price: number): number {
    return finishCost(finish) + price + OVERRUN_COST * overrun + (finish > this.workspace.span ? NO_ROOM_COST : 0);
  }

  private rankOfPlan({ starts, modes, overrun }: Plan, goal: Goal): number {
    const { network, origin, span } = this.workspace;
    let finish = goal.floor;
    let price = 0;
    for (let node = 0; node < starts.length; node++) {
      const { duration } = network.modes[modes[node]!]!;
      const start = goal.side.mirrored ? span - (starts[node]! - origin) - duration : starts[node]! - origin;
      finish = Math.max(finish, start + duration);
      price += goal.side.chargeAt(modes[node]!, start);
    }
    return this.costOf(goal, finish, overrun, price) + (goal.finishFirst ? FINISH_RANK * goal.finishCost(finish) : 0);
  }
}
