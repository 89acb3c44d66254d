// Simulated annealing on the activity list and the modes, with the direct and the justified moves of
// `scheduling/kernel/assembly/search/anneal.ts`. Every pass runs to its end.

import type { Random } from "../../base/random.ts";
import { NORMAL_PRIORITY } from "../../model/plan/activity.ts";
import { withOtherMode } from "../network/budgets.ts";
import { finishOf, finishTickOf, lastTickOf, latenessOf, type Plan } from "../network/plan.ts";
import type { Goal } from "../search/goal.ts";
import { withRoomForHolds } from "./holds.ts";
import type { TimedWorkspace } from "./workspace.ts";

/** Each is far above the one before: a missed project deadline, a missed pin, and work that finds no capacity at all. */
const COST = { deadline: 1e7, violation: 1e11, noRoom: 1e19 };
const FINISH_RANK = 1000;
/** Breaks ties: even work without resources is better early, and the first in the plan most of all. */
const LEAST_RATE = 1e-7;
const MOVES = { mostShifts: 8, spread: 6, direct: 0.3, modeChange: 0.4 };

export function anneal(workspace: TimedWorkspace, first: Plan, goal: Goal, random: Random): Plan {
  const { network } = workspace;
  const isLate = goal.finishBy !== undefined;
  const moves = new Moves(workspace, first, goal, random);
  const rate = (plan: Plan) => ({ plan, ...costOf(workspace, plan, goal) });
  let current = rate(moves.generate(moves.listOf(first, isLate), first.modes, isLate, first));
  // If no node waits for a resource and none has a choice of modes, no order can do better.
  const isBest = !isLate && !workspace.passes.hasWaited && network.modes.length === network.nodes.length;
  let best = goal.startFits ? rate(first) : current;
  if (current.rank <= best.rank) best = current;

  for (let spent = 1; spent < goal.schedules && !isBest; spent++) {
    const isDirect = spent + 1 === goal.schedules || (spent > 1 && random.chance(MOVES.direct));
    const firstIsLate = isDirect ? isLate : !isLate;
    const list = moves.listOf(current.plan, firstIsLate);
    // The first move is plain justification.
    const modes = spent > 1 || isDirect ? moves.mutate(list, current.plan.modes) : current.plan.modes;
    let plan = moves.generate(list, modes, firstIsLate, current.plan);
    if (!isDirect) {
      plan = moves.generate(moves.listOf(plan, isLate), modes, isLate, plan);
      spent++;
    }
    const next = rate(plan);
    if (next.rank <= best.rank) best = next;
    const heat = goal.temperature * (1 - spent / goal.schedules);
    if (next.cost <= current.cost - heat * Math.log(1 - random.fraction())) current = next;
  }
  return best.plan;
}

class Moves {
  private readonly multiMode: readonly number[];
  private readonly marks: Int32Array;
  private mark = 0;

  constructor(
    private readonly workspace: TimedWorkspace,
    private readonly first: Plan,
    private readonly goal: Goal,
    private readonly random: Random,
  ) {
    const { nodes } = workspace.network;
    this.multiMode = nodes.flatMap(({ modeCount }, node) => (modeCount > 1 ? node : []));
    this.marks = new Int32Array(nodes.length);
  }

  /** The nodes in the order in which a pass of this direction meets them in the plan. */
  listOf(plan: Plan, late: boolean): Int32Array {
    const { passes, network } = this.workspace;
    return late
      ? passes.backwardList((node) => finishTickOf(network, plan, node))
      : passes.forwardList((node) => plan.starts[node]!);
  }

  /** A backward pass packs against the goal's finish, or else that of `basis`. It makes no node miss a target by more. */
  generate(list: Int32Array, modes: Int32Array, late: boolean, basis: Plan): Plan {
    const { workspace, goal } = this;
    const { network, passes } = workspace;
    const isResult = late === (goal.finishBy !== undefined);
    workspace.clear();
    if (!late) {
      const plan = passes.forward(list, modes);
      return isResult ? withRoomForHolds(workspace, plan) : plan;
    }
    const kept = isResult ? this.first : basis;
    const last = Math.max(
      lastTickOf(network, kept),
      goal.finishBy === undefined ? 0 : network.axis.startOf(goal.finishBy),
    );
    const plan = passes.backward(list, modes, (node) => {
      const { targets } = network.nodes[node]!;
      if (targets.length === 0) return last;
      const finish = finishTickOf(network, kept, node);
      return targets.reduce((ceiling, target) => Math.min(ceiling, Math.max(target.finish, finish)), last);
    });
    return isResult ? withRoomForHolds(workspace, plan) : plan;
  }

  /** Changes the list in place, and gives the modes. */
  mutate(list: Int32Array, modes: Int32Array): Int32Array {
    const { random, multiMode } = this;
    let shifts = 1 + random.below(MOVES.mostShifts);
    let changed = modes;
    for (; multiMode.length > 0 && shifts > 0 && random.chance(MOVES.modeChange); shifts = (shifts - 1) >> 1)
      changed = withOtherMode(this.workspace.network, multiMode, changed, random);
    const centre = random.below(list.length);
    for (; shifts > 0; shifts--)
      this.shift(
        list,
        Math.max(0, Math.min(list.length - 1, centre - MOVES.spread + random.below(2 * MOVES.spread + 1))),
      );
    return changed;
  }

  /** Moves the node at `index` to a random other place between its nearest predecessor and successor. */
  private shift(list: Int32Array, index: number): void {
    const { marks } = this;
    const node = list[index]!;
    const { predecessors, successors } = this.workspace.network.nodes[node]!;
    const mark = ++this.mark;
    for (const { other } of predecessors) marks[other] = mark;
    for (const { other } of successors) marks[other] = mark;
    let [first, last] = [index, index];
    while (first > 0 && marks[list[first - 1]!] !== mark) first--;
    while (last < list.length - 1 && marks[list[last + 1]!] !== mark) last++;
    if (first === last) return;
    let target = first + this.random.below(last - first);
    if (target >= index) list.copyWithin(index, index + 1, ++target + 1);
    else list.copyWithin(target + 1, target, index);
    list[target] = node;
  }
}

/** The search walks by `cost`, and keeps the plan of the lowest `rank`. */
function costOf(workspace: TimedWorkspace, plan: Plan, goal: Goal): { cost: number; rank: number } {
  const { network, origin, end } = workspace;
  const { axis, nodes } = network;
  const lastTick = lastTickOf(network, plan);
  if (lastTick > end) return { cost: COST.noRoom + COST.violation * plan.violation, rank: COST.noRoom * FINISH_RANK };
  let charged = 0;
  for (let node = 0; node < nodes.length; node++) {
    const rate = goal.charges.rates[plan.modes[node]!]!;
    const fee = goal.charges.fees[plan.modes[node]!]!;
    const distance = goal.finishBy === undefined ? plan.starts[node]! - origin : end - plan.starts[node]!;
    const tieBreak = goal.finishBy === undefined ? finishTickOf(network, plan, node) - origin : distance;
    // Work of low priority is in less of a hurry.
    const hurry = Math.min(1, (nodes[node]!.activity.priority ?? NORMAL_PRIORITY) / NORMAL_PRIORITY);
    charged += (rate * hurry * distance + LEAST_RATE * (2 - node / nodes.length) * tieBreak) / axis.ticksPerSlot + fee;
  }
  const { perSlot, delay, deadline } = goal.finishCost;
  const position = axis.positionOf(lastTick);
  const late = Math.max(0, position - (delay?.due ?? position));
  const limit = goal.finishBy ?? deadline;
  const finishCost =
    perSlot * position +
    (delay?.weight ?? 0) * (delay?.quadratic ? late * late : late) +
    latenessOf(network, plan) +
    (limit === undefined ? 0 : COST.deadline * Math.max(0, finishOf(network, plan) - limit));
  const cost = finishCost + charged + COST.violation * plan.violation;
  return { cost, rank: cost + (goal.finishFirst ? FINISH_RANK * finishCost : 0) };
}
