// Simulated annealing on one activity list of all projects, in Entente's own kernel. What it gains over `envelope` is
// the price of privacy.

import { Random } from "../../base/random.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { hasHandOvers } from "../../model/plan/project.ts";
import { delayCostOf } from "../../model/plan/terms.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";
import { leastWorkOf } from "../../scheduling/explain/windows.ts";
import { withOtherMode } from "../../scheduling/network/budgets.ts";
import { criticalPathOf } from "../../scheduling/network/critical-path.ts";
import type { Plan } from "../../scheduling/network/plan.ts";
import { Workspace } from "../../scheduling/workspace.ts";
import { mergedNetworkOf, type Part } from "./merged-network.ts";

export interface CentralJob {
  readonly portfolio: Portfolio;
  readonly objective: Objective;
  readonly seconds: number;
  readonly seed: number;
}

const TUNING = {
  /** In slots of one project's delay. It falls to nothing. */
  temperature: { delay: 1.5, makespan: 0.3 },
  /** At first the search mostly moves whole projects, and after this share of its time seldom. */
  orderingShare: 0.15,
  projectMoveShare: { ordering: 0.7, later: 0.03 },
  modeChangeShare: 0.4,
  mostShifts: 8,
  /** The weight of the mean start of work, which guides the search among plans of equal cost. */
  guide: 0.5,
};

export function searchCentrally({ portfolio, objective, seconds, seed }: CentralJob): Schedule {
  const { network, parts } = mergedNetworkOf(portfolio);
  const isSimple = ({ project, network: own }: Part) =>
    own.regular &&
    !own.clock.sharesSlots &&
    !hasHandOvers(project) &&
    project.after.length === 0 &&
    project.value === undefined &&
    project.deadline === undefined &&
    own.modes.every(({ latestFinish }) => latestFinish === Infinity);
  if (!parts.every(isSimple)) throw new Error("the centralised search takes only what the benchmark formats can state");
  const began = performance.now();
  const random = new Random(seed);
  const workspace = new Workspace(network);
  const { kernel } = workspace;
  const { forward, backward, routines } = kernel;
  const free = portfolio.resources.map(({ capacity }) => capacity);
  const count = network.nodes.length;
  const isMakespan = objective === "makespan";
  const finishesIn = (plan: Plan) => parts.map(({ lastNode }) => plan.starts[lastNode]!);

  workspace.load({ free, from: 0 });
  let current = firstPlan(workspace, parts, portfolio, isMakespan);
  workspace.load({ free, from: 0, to: Math.ceil(1.5 * Math.max(...finishesIn(current))) + 50 });
  const span = workspace.end - workspace.origin;
  routines.seed(random.seed());
  const works = network.modes.map(
    ({ duration, demands }) => duration * demands.reduce((sum, { units }) => sum + units, 0),
  );
  const allWork = current.modes.reduce((sum, mode) => sum + works[mode]!, 1) / (isMakespan ? 1 : parts.length);
  const costOf = (plan: Plan) => {
    const finishes = finishesIn(plan);
    if (plan.violation > 0) return Infinity;
    return isMakespan
      ? Math.max(...finishes)
      : parts.reduce((sum, { project }, at) => sum + delayCostOf(project, finishes[at]!), 0);
  };
  const energyOf = (plan: Plan) => {
    let guide = 0;
    for (let node = 0; node < count; node++) guide += works[plan.modes[node]!]! * plan.starts[node]!;
    return costOf(plan) + (TUNING.guide * guide) / allWork;
  };
  /** Lists the plan for a backward pass that keeps each project's finish, or under `makespan` the last of them. */
  const turnBack = (finishes: number[]) => {
    const last = Math.max(...finishes);
    parts.forEach(({ lastNode }, at) => {
      const from = Math.max(0, span - (isMakespan ? last : finishes[at]!));
      backward.setBounds(network.nodes[lastNode]!.firstMode, from, span);
    });
  };
  const backAndForth = () => {
    backward.pass(0);
    routines.turn(backward.address, forward.address);
    forward.pass(0);
    return kernel.planOf(forward);
  };
  const multiModes = parts.map((part) =>
    part.network.nodes.flatMap(({ modeCount }, node) => (modeCount > 1 ? node : [])),
  );

  kernel.adopt(current, backward);
  const list = backward.list.slice();
  let [best, energy] = [current, energyOf(current)];
  for (let spent = 0; spent < 1; spent = (performance.now() - began) / (1000 * seconds)) {
    const index = random.below(parts.length);
    const part = parts[index]!;
    if (
      parts.length > 1 &&
      !isMakespan &&
      random.chance(TUNING.projectMoveShare[spent < TUNING.orderingShare ? "ordering" : "later"])
    ) {
      const plan = workspace.generateSerially(withProjectMoved(current, part, parts, random), current.modes);
      routines.turn(forward.address, backward.address);
      turnBack(finishesIn(plan));
    } else {
      backward.list.set(list);
      forward.choices.set(current.modes);
      turnBack(finishesIn(current));
      if (multiModes[index]!.length > 0 && random.chance(TUNING.modeChangeShare)) {
        const own = current.modes.slice(part.firstNode, part.lastNode + 1).map((mode) => mode - part.firstMode);
        const changed = withOtherMode(part.network, multiModes[index]!, own, random);
        forward.choices.set(
          changed.map((mode) => mode + part.firstMode),
          part.firstNode,
        );
      }
      const centre = random.below(count);
      for (let shifts = random.below(TUNING.mostShifts); shifts >= 0; shifts--)
        routines.shift(
          backward.address,
          forward.address,
          Math.max(0, Math.min(count - 1, centre - 6 + random.below(13))),
        );
    }
    const next = backAndForth();
    const nextEnergy = energyOf(next);
    if (costOf(next) < costOf(best)) best = next;
    const temperature = TUNING.temperature[isMakespan ? "makespan" : "delay"] * (1 - spent);
    if (nextEnergy > energy - temperature * Math.log(1 - random.fraction())) continue;
    [current, energy] = [next, nextEnergy];
    routines.turn(forward.address, backward.address);
    list.set(backward.list);
  }
  return scheduleOf(parts, best);
}

/** Under `makespan` by latest finish. Otherwise one project after another, those with the least work first. */
function firstPlan(workspace: Workspace, parts: readonly Part[], { resources }: Portfolio, isMakespan: boolean): Plan {
  const loadOf = ({ network }: Part) =>
    network.sharedIds.reduce(
      (sum, id, row) => sum + leastWorkOf(network, row) / resources.find((each) => each.id === id)!.capacity.at(-1)!,
      0,
    );
  const order = parts.toSorted((a, b) => loadOf(a) - loadOf(b));
  const [priorities, modes]: [number[], number[]] = [[], []];
  for (const part of parts) {
    const { network, firstMode } = part;
    const { latestFinishes, finish } = criticalPathOf(network);
    for (const [node, { firstMode: own }] of network.nodes.entries()) {
      const share = (latestFinishes[node]! - network.release) / Math.max(1, finish - network.release);
      priorities.push(1000 * (share + (isMakespan ? 0 : order.indexOf(part))));
      modes.push(firstMode + (network.budgets?.isSafe.indexOf(true, own) ?? own));
    }
  }
  return workspace.generateSerially(Int32Array.from(priorities), Int32Array.from(modes));
}

/** Priorities in which the project swaps periods with another, or is squeezed into a period near that other's finish. */
function withProjectMoved({ starts }: Plan, part: Part, parts: readonly Part[], random: Random): Int32Array {
  const priorities = starts.slice();
  const periodOf = ({ firstNode, lastNode }: Part) => {
    const own = starts.slice(firstNode, lastNode + 1).sort();
    return { from: own[own.length >> 3]!, to: own.at(-1)! };
  };
  const squeeze = (moved: Part, { from, to }: ReturnType<typeof periodOf>) => {
    const old = periodOf(moved);
    for (let node = moved.firstNode; node <= moved.lastNode; node++)
      priorities[node] = Math.max(
        0,
        from + ((starts[node]! - old.from) * (to - from)) / Math.max(1, old.to - old.from),
      );
  };
  const byFinish = parts.toSorted((a, b) => starts[a.lastNode]! - starts[b.lastNode]!);
  const other = byFinish[byFinish.indexOf(part) - 3 + random.below(7)] ?? random.pick(parts)!;
  const { from, to } = periodOf(other);
  if (other !== part && random.chance(0.5)) {
    squeeze(other, periodOf(part));
    squeeze(part, { from, to });
  } else {
    const middle = from + random.fraction() * (to - from);
    const reach = (random.fraction() * (to - from)) / 2;
    squeeze(part, { from: middle - reach, to: middle + reach });
  }
  return priorities;
}

function scheduleOf(parts: readonly Part[], { starts, modes }: Plan): Schedule {
  return {
    projects: parts.map(({ project, network, firstNode, firstMode, lastNode }) => ({
      id: project.id,
      accepted: true,
      finish: starts[lastNode]!,
      activities: network.nodes.slice(0, -1).map(({ activity, firstMode: own }, node) => {
        const [start, mode] = [starts[firstNode + node]!, modes[firstNode + node]! - firstMode];
        return { id: activity.id, start, finish: start + network.modes[mode]!.duration, mode: mode - own + 1 };
      }),
    })),
  };
}
