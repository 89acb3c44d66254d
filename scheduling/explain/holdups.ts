import { type Profile, periodsOf, subtract } from "../../model/capacity/profile.ts";
import { earliestTimesOf } from "../network/critical-path.ts";
import type { Edge } from "../network/network.ts";
import { boundIn, finishOf, type Plan, slotsOf } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

/** The capacity of each shared row: all of it, and what the other projects leave. */
interface Supply {
  readonly whole: readonly Profile[];
  readonly left: readonly Profile[];
}

/** The slots in which work waited for a shared row. */
export interface Waits {
  /** Other projects left too little of it. */
  readonly taken: Set<number>;
  /** It was free, but not for long enough before other projects had it. */
  readonly gaps: Set<number>;
}

/**
 * Follows the chain of activities that sets the finish, back from the last one. Gives, for each shared row, the slots
 * in which one of them was ready and could have started but for other projects' use of that row.
 */
export function findHoldups(workspace: Workspace, plan: Plan, supply: Supply, notBefore: number): Waits[] {
  const { network } = workspace;
  const { clock, nodes, modes } = network;
  const finish = finishOf(network, plan);
  const uses = workspace.useOf(plan, supply.whole.length + network.localCapacities.length);
  const roomOf = (profile: Profile, row: number) => {
    const room = new Float64Array(finish);
    for (const { from, to, value } of periodsOf(subtract(profile, uses[row]!))) room.fill(value, from, to);
    return room;
  };
  const roomAlone = [...supply.whole, ...network.localCapacities].map(roomOf);
  const roomNow = supply.left.map(roomOf);
  const modeOf = (node: number) => modes[plan.modes[node]!]!;
  const slots = nodes.map((_, node) => slotsOf(network, plan.modes[node]!, plan.starts[node]!));
  const endOf = (node: number) => slots[node]!.to;

  const holdups = supply.whole.map(() => ({ taken: new Set<number>(), gaps: new Set<number>() }));
  const early = network.hasBackLinks ? earliestTimesOf(network) : [];
  const visited = new Set<number>();
  for (let node = nodes.findLastIndex((_, each) => endOf(each) === finish); node >= 0 && !visited.has(node); ) {
    visited.add(node);
    const { demands, earliestStart } = modeOf(node);
    const duration = endOf(node) - slots[node]!.from;
    let ready = Math.max(earliestStart, clock.floorOf(notBefore));
    let driver = -1;
    const { predecessors, backLinks, backSuccessors } = nodes[node]!;
    for (const edge of [...predecessors, ...backLinks.filter(({ other }) => !visited.has(other))]) {
      const bound = boundIn(network, plan, node, edge);
      if (bound >= ready) [ready, driver] = [bound, edge.other];
    }
    // A predecessor that it has pulled along says nothing of when it was ready.
    const pulls = (edge: Edge) =>
      boundIn(network, plan, edge.other, { ...edge, other: node }) >= plan.starts[edge.other]!;
    if (backSuccessors.some(pulls)) ready = Math.min(ready, Math.max(early[node]!.start, clock.floorOf(notBefore)));
    // For each demand, the nearest later slot in which others leave too little. A start is barred if it runs into one.
    const barriers = demands.map(() => Infinity);
    for (let slot = slots[node]!.from - 1; slot >= clock.slotOf(ready); slot--) {
      const own = demands.find(({ row, units }) => roomAlone[row]![slot]! < units);
      if (own !== undefined) {
        // The project is in its own way here, so the chain goes on with the activity that has the resource.
        const rival = nodes.findIndex(
          (_, each) =>
            slots[each]!.from <= slot && endOf(each) > slot && modeOf(each).demands.some(({ row }) => row === own.row),
        );
        if (rival < 0) continue;
        driver = rival;
        break;
      }
      demands.forEach(({ row, units }, index) => {
        if (row < roomNow.length && roomNow[row]![slot]! < units) barriers[index] = slot;
      });
      // A gap counts only where no resource is taken.
      const isTaken = barriers.includes(slot);
      demands.forEach(({ row }, index) => {
        if (barriers[index] === slot) holdups[row]!.taken.add(slot);
        else if (!isTaken && barriers[index]! < slot + duration) holdups[row]!.gaps.add(slot);
      });
    }
    node = driver;
  }
  return holdups;
}
