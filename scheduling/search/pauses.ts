// Interruptible work pauses as seldom as it can at no cost.
import { groupBy } from "../../base/collections.ts";
import type { Network } from "../network/network.ts";
import { finishTickOf, type Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

/** An activity is tried behind so many of its pauses, and the trials of one plan may place so many nodes. */
const MOST_DELAYS = 12;
const MOST_PLACEMENTS = 200_000;

/** The nodes of each interruptible activity, in order. */
function chainsOf({ nodes }: Network): number[][] {
  const pieces = [...nodes.keys()].filter((node) => nodes[node]!.activity.piece);
  return [...groupBy(pieces, (node) => nodes[node]!.activity.piece?.of).values()];
}

/** The pieces that come after a pause. */
function resumingIn(network: Network, plan: Plan, chain: readonly number[]): number[] {
  const modeOf = (node: number) => network.modes[plan.modes[node]!]!;
  const working = chain.filter((node) => modeOf(node).duration > 0);
  return working.filter(
    (node, index) =>
      index > 0 &&
      plan.starts[node]! > modeOf(node).calendar.nextStart(finishTickOf(network, plan, working[index - 1]!)),
  );
}

export function pausesIn(network: Network, plan: Plan, chains = chainsOf(network)): number {
  return chains.reduce((count, chain) => count + resumingIn(network, plan, chain).length, 0);
}

/**
 * Delays each interrupted activity, or lets it go before the project's other work, where that saves a pause and `costOf`
 * gets no higher. The workspace must be loaded again afterwards.
 */
export function withFewerPauses(workspace: Workspace, first: Plan, costOf: (plan: Plan) => number): Plan {
  const { network } = workspace;
  const chains = workspace.hasPieces && first.violation === 0 ? chainsOf(network) : [];
  let best = { plan: first, pauses: pausesIn(network, first, chains) };
  const limit = best.pauses === 0 ? 0 : costOf(first) + 1e-9;
  let placements = MOST_PLACEMENTS;
  for (const chain of chains) {
    for (const goesFirst of [true, false]) {
      let from = best.plan;
      for (let delays = goesFirst ? 0 : 1; delays <= MOST_DELAYS && placements > 0; delays++) {
        const [resuming] = resumingIn(network, from, chain);
        if (resuming === undefined) break;
        const [priorities, floors] = [best.plan.starts.slice(), best.plan.starts.slice()];
        const floor = from.starts[delays === 0 ? chain[0]! : resuming]!;
        for (const node of chain) {
          floors[node] = floor;
          priorities[node] = goesFirst ? floor : best.plan.starts[chain.at(-1)!]!;
        }
        from = workspace.generateSerially(priorities, first.modes, floors);
        placements -= floors.length;
        const isFree = from.violation === 0 && costOf(from) <= limit;
        const pauses = isFree ? pausesIn(network, from, chains) : Infinity;
        if (pauses < best.pauses) best = { plan: from, pauses };
        if (!isFree && delays > 0) break;
        if (!isFree) from = best.plan;
      }
    }
  }
  return best.plan;
}
