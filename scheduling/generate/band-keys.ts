// A project's private keys for rebuilding in bands: the time at which each node asks for capacity.
import type { Random } from "../../base/random.ts";
import { withOtherMode } from "../network/budgets.ts";
import { criticalPathOf } from "../network/critical-path.ts";
import type { Network } from "../network/network.ts";
import { finishTickOf, linkedStartIn, type Plan, type Range } from "../network/plan.ts";

/**
 * A node that a successor has overtaken is placed `now`, or now but not before its key (`waiting`), or `later` at its
 * key. Until then the successor counts on the node's first fit, and the pass fails if that does not hold.
 */
export type Lead = "now" | "waiting" | "later";

export interface Keys {
  /** By node. The fractions break ties. */
  readonly ticks: Float64Array;
  readonly modes: Int32Array;
  /** For a node whose successor has the earlier key, as a link with a lead allows. Default: `now`. */
  readonly lead?: Lead;
  /** Whether a node that a maximum lag may pull later waits for its key. */
  readonly waitsForLags?: boolean;
}

const SHARES = {
  modeChange: 0.35,
  /** Of the other changes: a node that has waited for capacity asks as soon as its links allow. */
  hurry: 0.35,
  /** Where links have leads: the two kinds of `Lead`, and the moves after which a successor may stay ahead. */
  later: 0.6,
  waiting: 0.3,
  overtake: 0.5,
  waitForLags: 0.5,
};

/** Such a node may ask so many slots sooner still, to come before work that is running by then. */
const HURRY_SLOTS = 5;

/** The starts of the plan, or for a backward pass its finishes. */
export function keysOf(network: Network, plan: Plan, isBackward: boolean, random: Random): Keys {
  const { nodes, modes, regular } = network;
  const ticks = new Float64Array(nodes.length);
  for (let node = 0; node < ticks.length; node++) {
    ticks[node] = (isBackward ? finishTickOf(network, plan, node) : plan.starts[node]!) + random.fraction();
    // A node that needs no resource loses nothing by being placed late, and must not pull its predecessors forward.
    if (regular || isBackward || modes[plan.modes[node]!]!.demands.length > 0) continue;
    for (const { other } of nodes[node]!.predecessors) ticks[node] = Math.max(ticks[node]!, ticks[other]!);
  }
  const waitsForLags = network.hasBackLinks && random.chance(SHARES.waitForLags);
  if (regular || isBackward) return { ticks, modes: plan.modes, waitsForLags };
  const draw = random.fraction();
  const lead = draw < SHARES.later ? "later" : draw < SHARES.later + SHARES.waiting ? "waiting" : "now";
  return { ticks, modes: plan.modes, lead, waitsForLags };
}

/** Maps the keys' range onto the period, in ticks. This moves, compresses or stretches the whole project. */
export function squeezed(network: Network, keys: Keys, { from, to }: Range): Keys {
  const first = keys.ticks.reduce((a, b) => Math.min(a, b));
  const width = keys.ticks.reduce((a, b) => Math.max(a, b)) - first || 1;
  const ticks = keys.ticks.map((tick) => from + ((tick - first) / width) * (to - from));
  return withPins(network, { ticks, modes: keys.modes });
}

/** In order of latest start, and each key is the share of the priced work that comes before it. `prices` are by row. */
export function byLatestStart(network: Network, keys: Keys, prices: readonly number[]): Keys {
  const { latestFinishes } = criticalPathOf(network);
  const modeOf = (node: number) => network.modes[keys.modes[node]!]!;
  const startOf = (node: number) => latestFinishes[node]! - modeOf(node).duration;
  const ticks = new Float64Array(keys.ticks.length);
  let work = 0;
  for (const node of [...ticks.keys()].sort((a, b) => startOf(a) - startOf(b) || a - b)) {
    const { slots, demands } = modeOf(node);
    ticks[node] = work;
    work += 1e-9 + slots * demands.reduce((sum, { row, units }) => sum + units * (prices[row] ?? 0), 0);
  }
  return { ...keys, ticks };
}

/** Each change gives a node another mode, or moves its key by up to `reach` ticks. The keys are those of `plan`. */
export function changed(
  network: Network,
  plan: Plan,
  keys: Keys,
  changes: number,
  reach: number,
  random: Random,
): Keys {
  const { nodes, regular } = network;
  const multiMode = nodes.flatMap(({ modeCount, firstPiece }, node) =>
    modeCount > 1 && firstPiece === undefined ? node : [],
  );
  const needy = nodes.flatMap((_, node) =>
    network.modes[plan.modes[node]!]!.demands.length > 0 || nodes[node]!.backLinks.length > 0 ? node : [],
  );
  const ticks = keys.ticks.slice();
  let { modes } = keys;
  for (let change = 0; change < changes; change++) {
    if (multiMode.length > 0 && random.chance(SHARES.modeChange)) {
      modes = withOtherMode(network, multiMode, modes, random);
      continue;
    }
    const late = random.chance(SHARES.hurry)
      ? random.pick(needy.filter((node) => waitOf(network, plan, node) > 0))
      : undefined;
    if (late !== undefined) {
      ticks[late]! -= random.fraction() * (waitOf(network, plan, late) + network.clock.ticksPerSlot * HURRY_SLOTS);
      continue;
    }
    const moved = random.pick(needy) ?? 0;
    const low = Math.max(network.release - 1, ticks[moved]! - reach);
    ticks[moved] = low + random.fraction() * (ticks[moved]! + reach - low);
    if (regular || !random.chance(SHARES.overtake)) pushSuccessors(network, ticks, moved);
  }
  return withPins(network, { ...keys, ticks, modes });
}

/** The ticks by which the node starts later than its links allow. */
export function waitOf(network: Network, plan: Plan, node: number): number {
  return plan.starts[node]! - linkedStartIn(network, plan, node, network.modes[plan.modes[node]!]!.earliestStart);
}

/** Successors must follow a later key, or the pass would list the node ahead of them all the same. */
function pushSuccessors({ nodes }: Network, ticks: Float64Array, moved: number): void {
  const pushed = new Set([moved]);
  for (const node of pushed) {
    for (const { other } of nodes[node]!.successors) {
      if (ticks[other]! > ticks[node]!) continue;
      ticks[other] = ticks[node]!;
      pushed.add(other);
    }
  }
}

/** A pinned node asks for capacity no later than at its pin. */
function withPins({ nodes, modes }: Network, keys: Keys): Keys {
  nodes.forEach(({ isPinned, firstMode }, node) => {
    if (isPinned) keys.ticks[node] = Math.min(keys.ticks[node]!, modes[firstMode]!.earliestStart);
  });
  return keys;
}
