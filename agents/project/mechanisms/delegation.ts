// A project as a tree of learning agents: its own, and by delegation one for each group of its work breakdown.
import { defined, itemAt } from "../../../base/defined.ts";
import type { Random } from "../../../base/random.ts";
import { delayCostOf } from "../../../model/plan/terms.ts";
import { UNPLACED } from "../../../scheduling/generate/parallel-generation.ts";
import type { Earlier } from "../../../scheduling/generate/repair.ts";
import { isSafe } from "../../../scheduling/network/budgets.ts";
import { type Plan, slotsOf } from "../../../scheduling/network/plan.ts";
import { Learner } from "../../runtime/learner.ts";
import type { Planner } from "../planner.ts";

const MOST_SHIFTS = 4;
/** As shares of the length of the project's first plan. */
const REACH = { priority: 0.3, offset: 0.1 };

/** What an agent decides for the activities right under it. Its offset also holds for those of its delegates. */
interface Action {
  /** In slots. */
  readonly offset: number;
  /** Whether activities wait for their committed starts. */
  readonly stays: boolean;
  readonly priorities: readonly number[];
  /** `UNPLACED` leaves it to the schedule: the committed mode if it stays, else the one that finishes first. */
  readonly modes: readonly number[];
}

export interface Delegate {
  readonly learner: Learner<Action>;
  /** The nodes right under it, and all that it answers for. */
  readonly own: readonly number[];
  readonly scope: readonly number[];
}

/** The project's own agent comes first. The capacity must be loaded. */
export function delegate(planner: Planner, moveCost: number): Delegate[] {
  const { project, network, earlier, latestFinishes } = planner;
  const parents = new Map(project.groups.map(({ id, parent }) => [id, parent]));
  const ancestors = network.nodes.map(({ activity }) => {
    const groups: (string | undefined)[] = [undefined];
    for (let group = activity.parent; group !== undefined; group = parents.get(group)) groups.push(group);
    return groups;
  });
  const length = Math.max(1, planner.finishOf(planner.construct()) - planner.firstSlot);
  const stays = earlier !== undefined && staysAtFirst(planner, earlier, moveCost);
  const wasPlaced = (node: number) => (earlier?.modes[node] ?? UNPLACED) !== UNPLACED;
  const nodes = [...network.nodes.keys()];

  return [...new Set(ancestors.flat())].map((group) => {
    const own = nodes.filter((node) => network.nodes[node]?.activity.parent === group);
    const action: Action = {
      offset: 0,
      stays,
      priorities: own.map((node) => itemAt(earlier && wasPlaced(node) ? earlier.starts : latestFinishes, node)),
      modes: own.map(() => UNPLACED),
    };
    const vary = (benchmark: Action, random: Random): Action => {
      const kind = random.fraction();
      if (kind < 0.1 || own.length === 0)
        return {
          ...benchmark,
          offset: benchmark.offset > 0 && random.chance(0.7) ? 0 : random.below(1 + REACH.offset * length),
        };
      if (kind < 0.25 && earlier !== undefined) return { ...benchmark, stays: !benchmark.stays };
      const [priorities, modes] = [[...benchmark.priorities], [...benchmark.modes]];
      for (let shifts = 1 + random.below(MOST_SHIFTS); shifts > 0; shifts--) {
        const index = random.below(own.length);
        const { firstMode, modeCount } = itemAt(network.nodes, itemAt(own, index));
        if (modeCount > 1 && random.chance(0.5))
          modes[index] = random.chance(0.2) ? UNPLACED : firstMode + random.below(modeCount);
        else
          priorities[index] = Math.max(
            0,
            Math.round(
              itemAt(priorities, index) +
                REACH.priority * length * network.clock.ticksPerSlot * (2 * random.fraction() - 1),
            ),
          );
      }
      return { ...benchmark, priorities, modes };
    };
    return { learner: new Learner(action, vary), own, scope: nodes.filter((node) => ancestors[node]?.includes(group)) };
  });
}

/** Whether moving everything would cost more than all of its delay. */
function staysAtFirst({ project, network }: Planner, { starts, modes }: Earlier, moveCost: number): boolean {
  const finish = starts.reduce(
    (last, start, node) =>
      Math.max(
        last,
        modes[node] === UNPLACED ? network.clock.slotOf(start) : slotsOf(network, itemAt(modes, node), start).to,
      ),
    0,
  );
  return moveCost > 0 && moveCost * starts.length >= delayCostOf(project, finish);
}

/** Serial generation in the loaded capacity, by the actions that the agents are playing. */
export function planOfActions(planner: Planner, delegates: readonly Delegate[]): Plan {
  const { network, workspace, earlier } = planner;
  const quickest = network.modes.length > network.nodes.length ? planner.construct().modes : undefined;
  const count = network.nodes.length;
  const [priorities, modes, offsets, floors] = [
    new Int32Array(count),
    new Int32Array(count),
    new Int32Array(count),
    new Int32Array(count),
  ];
  for (const {
    learner: { action },
    own,
    scope,
  } of delegates) {
    for (const node of scope) offsets[node] = itemAt(offsets, node) + action.offset;
    own.forEach((node, index) => {
      const choices = [action.modes[index], action.stays ? earlier?.modes[node] : UNPLACED, quickest?.[node] ?? node];
      priorities[node] = itemAt(action.priorities, index);
      modes[node] = defined(
        choices.find((mode) => mode !== undefined && mode !== UNPLACED && isSafe(network, mode)),
        "a mode to play",
      );
      floors[node] = action.stays ? (earlier?.starts[node] ?? 0) : 0;
    });
  }
  const startAfter = (offset: number) => (offset === 0 ? 0 : network.clock.startOf(workspace.slots.from + offset));
  const starts = floors.map((floor, node) => Math.max(floor, startAfter(itemAt(offsets, node))));
  return workspace.generateSerially(priorities, modes, starts);
}
