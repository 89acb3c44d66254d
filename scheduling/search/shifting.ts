import { endOf, type Profile, periodsOf, restOf } from "../../model/capacity/profile.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";
import { Slack } from "../generate/slack.ts";
import type { Plan, Range } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

/** The price of one unit of a shared resource over any run of slots. */
export class SlotPrices {
  /** From the first slot up to each later one, as far as prices change. */
  private readonly sums: Float64Array;
  private readonly rest: number;

  /** It counts what the prices are above `base`, from the slot `origin` on. */
  constructor(
    prices: Profile,
    private readonly origin: number,
    base = 0,
  ) {
    const span = Math.max(0, endOf(prices) - origin);
    this.sums = new Float64Array(span + 1);
    this.rest = restOf(prices) - base;
    for (const { from, to, value } of periodsOf(prices)) {
      for (let slot = Math.max(0, from - origin); slot < Math.min(span, to - origin); slot++)
        this.sums[slot + 1] = this.sums[slot]! + value - base;
    }
  }

  over({ from, to }: Range): number {
    return this.upTo(to) - this.upTo(from);
  }

  private upTo(slot: number): number {
    const last = this.sums.length - 1;
    const offset = Math.max(0, slot - this.origin);
    return offset <= last ? this.sums[offset]! : this.sums[last]! + this.rest * (offset - last);
  }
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
export function shiftToCheaperSlots(workspace: Workspace, plan: Plan, prices: readonly SlotPrices[]): Plan {
  const { nodes, clock } = workspace.network;
  const slack = new Slack(workspace, plan);
  const open = new Map(nodes.map((_, node) => [node, bestShift(slack, node, prices, clock)]));
  const stale = new Set<number>();
  for (;;) {
    let chosen: [number, Shift] | undefined;
    for (const entry of open) if (entry[1].gain > (chosen?.[1].gain ?? 0)) chosen = entry;
    if (chosen === undefined) return slack.toPlan();

    const [node, { start }] = chosen;
    if (stale.delete(node)) {
      open.set(node, bestShift(slack, node, prices, clock));
      continue;
    }
    const { from } = slack.slotsOf(node, Math.min(start, slack.starts[node]!));
    const { to } = slack.slotsOf(node, Math.max(start, slack.starts[node]!));
    slack.lift(node);
    slack.drop(node, start);
    open.delete(node);
    const neighbours = new Set([...nodes[node]!.predecessors, ...nodes[node]!.successors].map(({ other }) => other));
    for (const [other, shift] of open) {
      if (!(shift.from < to && shift.to > from) && !neighbours.has(other)) continue;
      if (nodes.length > LARGEST_EXACT_PROJECT) stale.add(other);
      else open.set(other, bestShift(slack, other, prices, clock));
    }
  }
}

function bestShift(slack: Slack, node: number, prices: readonly SlotPrices[], clock: ProjectClock): Shift {
  const { demands } = slack.modeOf(node);
  const priceAt = (start: number) => {
    const slots = slack.slotsOf(node, start);
    let price = 0;
    for (const { row, units } of demands) {
      if (row < prices.length) price += units * prices[row]!.over(slots);
    }
    return price;
  };
  const first = slack.earliest(node);
  const last = slack.latest(node);
  const now = slack.starts[node]!;
  const current = priceAt(now);
  let best = { gain: 0, start: now, from: slack.slotsOf(node, first).from, to: slack.slotsOf(node, last).to };
  if (first === last || current === 0) return best;
  slack.lift(node);
  const firstFit = slack.fitScanOf(node, last);
  const fitInNextSlot = (start: number) => firstFit(clock.startOf(clock.slotOf(start) + 1));
  for (let start = firstFit(first); start <= last; start = fitInNextSlot(start)) {
    const gain = current - priceAt(start);
    if (gain > best.gain + 1e-9) best = { ...best, gain, start };
  }
  slack.drop(node, now);
  return best;
}
