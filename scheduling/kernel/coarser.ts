// A project whose times are all multiples of a step is the same problem in slots that many times as long.
import { type Profile, periodsOf } from "../../model/capacity/profile.ts";
import type { Edge, Network } from "../network/network.ts";
import type { Goal } from "../search/goal.ts";

/** The greatest common divisor of `step` and the finite times. */
export function commonStep(step: number, times: Iterable<number>): number {
  let divisor = step;
  for (const time of times) {
    if (divisor === 1) break;
    if (!Number.isFinite(time)) continue;
    for (let rest = Math.abs(time); rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}

/** The slots in which the profile's value changes. */
export function changesOf(profile: Profile): number[] {
  return periodsOf(profile).flatMap(({ from, to }) => (from > 0 && to > from ? from : []));
}

/** The longest step of which all the project's own times are multiples; 0 if they are all 0. */
export function stepOf({ nodes, modes, localCapacities, release }: Network): number {
  let step = commonStep(release, localCapacities.flatMap(changesOf));
  for (const { duration, earliestStart, latestFinish } of modes)
    step = commonStep(step, [duration, earliestStart, latestFinish]);
  for (const { predecessors } of nodes) for (const { lag } of predecessors) step = commonStep(step, [lag]);
  return step;
}

/** A long slot has the least value of the slots in it. */
export function coarserProfile(profile: Profile, step: number): Profile {
  const result: number[] = [];
  let [slot, least] = [0, Infinity];
  for (const { from, to, value } of periodsOf(profile)) {
    if (to === from) continue;
    least = Math.min(least, value);
    const end = Math.floor(to / step);
    if (end === slot) continue;
    result.push(1, least);
    if (end === Infinity) result.push(value);
    else if (end > slot + 1) result.push(end - slot - 1, value);
    [slot, least] = [end, to % step > 0 ? value : Infinity];
  }
  return result;
}

export function coarserNetwork(network: Network, step: number): Network {
  const shorter = (edge: Edge) => ({ ...edge, lag: edge.lag / step });
  return {
    ...network,
    nodes: network.nodes.map((node) => ({
      ...node,
      predecessors: node.predecessors.map(shorter),
      successors: node.successors.map(shorter),
    })),
    modes: network.modes.map((mode) => ({
      ...mode,
      duration: mode.duration / step,
      earliestStart: mode.earliestStart / step,
      latestFinish: mode.latestFinish / step,
    })),
    localCapacities: network.localCapacities.map((profile) => coarserProfile(profile, step)),
    release: network.release / step,
    serialLength: network.serialLength / step,
  };
}

/** Costs stay as they are: a long slot costs `step` times as much. The due slot must be a multiple of the step. */
export function coarserGoal(goal: Goal, step: number): Goal {
  const { perSlot, delay, deadline } = goal.finishCost;
  const roundedDown = (slot: number | undefined) => (slot === undefined ? undefined : Math.floor(slot / step));
  return {
    ...goal,
    finishBy: roundedDown(goal.finishBy),
    finishCost: {
      perSlot: perSlot * step,
      delay: delay && { ...delay, due: delay.due / step, weight: delay.weight * step ** (delay.quadratic ? 2 : 1) },
      deadline: roundedDown(deadline),
    },
    charges: { ...goal.charges, rates: goal.charges.rates.map((rate) => rate * step) },
  };
}
