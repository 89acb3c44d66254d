import { type Profile, periodsOf } from "../model/profile.ts";
import type { Plan } from "./plan.ts";
import { Slack } from "./slack.ts";
import type { Workspace } from "./workspace.ts";

/** For each shared row, the price of one unit, summed from the start of the loaded span up to each of its slots. */
export type CumulativePrices = readonly Float64Array[];

/** The sums of the prices above `base`, over the `span` slots from `origin`. */
export function cumulativePrices(prices: Profile, origin: number, span: number, base = 0): Float64Array {
  const sums = new Float64Array(span + 1);
  for (const { from, to, value } of periodsOf(prices)) {
    for (let slot = Math.max(0, from - origin); slot < Math.min(span, to - origin); slot++)
      sums[slot + 1] = sums[slot]! + value - base;
  }
  return sums;
}

/** In a larger project, a shift that may have changed is worked out again only when it seems the best. */
const LARGEST_EXACT_PROJECT = 500;

interface Shift {
  readonly gain: number;
  readonly start: number;
  /** The slots that the activity could reach. Only a change there, or to a neighbour, alters its best shift. */
  readonly from: number;
  readonly to: number;
}

/**
 * Moves activities within their slack to cheaper slots, and never delays the finish. The shift that saves most goes
 * first, and no activity moves twice. The plan must fit the loaded capacity.
 */
export function shiftToCheaperSlots(workspace: Workspace, plan: Plan, prices: CumulativePrices): Plan {
  const { nodes } = workspace.network;
  const slack = new Slack(workspace, plan);
  const open = new Map(nodes.map((_, node) => [node, bestShift(slack, node, prices)]));
  const stale = new Set<number>();
  for (;;) {
    let chosen: [number, Shift] | undefined;
    for (const entry of open) if (entry[1].gain > (chosen?.[1].gain ?? 0)) chosen = entry;
    if (chosen === undefined) return slack.toPlan();

    const [node, { start }] = chosen;
    if (stale.delete(node)) {
      open.set(node, bestShift(slack, node, prices));
      continue;
    }
    const from = Math.min(start, slack.starts[node]!);
    const to = Math.max(start, slack.starts[node]!) + slack.modeOf(node).duration;
    slack.lift(node);
    slack.drop(node, start);
    open.delete(node);
    const neighbours = new Set([...nodes[node]!.predecessors, ...nodes[node]!.successors].map(({ other }) => other));
    for (const [other, shift] of open) {
      if (!(shift.from < to && shift.to > from) && !neighbours.has(other)) continue;
      if (nodes.length > LARGEST_EXACT_PROJECT) stale.add(other);
      else open.set(other, bestShift(slack, other, prices));
    }
  }
}

function bestShift(slack: Slack, node: number, prices: CumulativePrices): Shift {
  const { duration, demands } = slack.modeOf(node);
  const priceAt = (start: number) => {
    let price = 0;
    for (const { row, units } of demands) {
      if (row < prices.length) price += units * (prices[row]![start + duration]! - prices[row]![start]!);
    }
    return price;
  };
  const first = slack.earliest(node);
  const last = slack.latest(node);
  const now = slack.starts[node]!;
  const current = priceAt(now);
  let best = { gain: 0, start: now, from: first, to: last + duration };
  if (first === last || current === 0) return best;
  slack.lift(node);
  for (let start = slack.firstFit(node, first); start <= last; start = slack.firstFit(node, start + 1)) {
    const gain = current - priceAt(start);
    if (gain > best.gain + 1e-9) best = { ...best, gain, start };
  }
  slack.drop(node, now);
  return best;
}
