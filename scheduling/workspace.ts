import { MAX_SLOT } from "../model/limits.ts";
import { endOf, type Profile } from "../model/profile.ts";
import { CapacityRows } from "./kernel/capacity.ts";
import { Machine } from "./kernel/machine.ts";
import { Side } from "./kernel/side.ts";
import { ListOrder } from "./list-order.ts";
import type { Network } from "./network.ts";
import type { Plan } from "./plan.ts";

/** One project in the kernel, against the capacity last loaded. Generation and search all work on this. */
export class Workspace {
  readonly forward: Side;
  readonly backward: Side;
  readonly order: ListOrder;
  /** The chosen mode of each node, for both sides. */
  choices!: Int32Array;
  /** The slot at which the loaded span starts. */
  origin = 0;
  span = 0;
  private readonly machine = new Machine();
  private readonly rows: CapacityRows;
  private readonly choicesAddress: number;
  /** From this slot on, neither local capacity nor a bound on a start holds anything up. */
  private readonly settled: number;

  constructor(readonly network: Network) {
    this.choicesAddress = this.machine.allocate(4 * network.nodes.length);
    this.forward = new Side(this.machine, network, false, this.choicesAddress);
    this.backward = new Side(this.machine, network, true, this.choicesAddress);
    this.rows = new CapacityRows(this.machine, network);
    this.order = new ListOrder(network);
    this.settled = network.modes.reduce(
      (slot, { earliestStart }) => Math.max(slot, earliestStart),
      Math.max(0, ...network.localCapacities.map(endOf)),
    );
  }

  /**
   * Offers `free` capacity, one profile for each of the network's shared resources, from slot `origin` on. Without a
   * `horizon` the span is long enough for any list.
   */
  load(free: readonly Profile[], origin: number, horizon?: number): void {
    const { network, forward, backward } = this;
    const end = horizon ?? Math.max(origin, this.settled, ...free.map(endOf)) + network.serialLength;
    const span = Math.max(0, Math.min(end, MAX_SLOT) - origin);
    this.origin = origin;
    this.span = span;
    this.rows.write([...free, ...network.localCapacities], origin, span, forward, backward);
    if (this.choices?.buffer !== this.machine.words.buffer) {
      this.choices = new Int32Array(this.machine.words.buffer, this.choicesAddress, network.nodes.length);
      forward.attach();
      backward.attach();
    }
    for (let mode = 0; mode < network.modes.length; mode++) {
      const { earliestStart, latestFinish } = network.modes[mode]!;
      const from = Math.max(0, earliestStart - origin);
      const to = Math.min(span, latestFinish - origin);
      forward.setBounds(mode, from, to);
      backward.setBounds(mode, span - to, span - from);
    }
  }

  opposite(side: Side): Side {
    return side === this.forward ? this.backward : this.forward;
  }

  /** Lists the last pass of `side` for the opposite side, latest finish first: the first step of justification. */
  turn(side: Side): void {
    const opposite = this.opposite(side);
    this.machine.routines.turn(side.address, opposite.address);
    if (!this.network.regular) this.order.repair(opposite);
  }

  /** Takes the plan's modes, and lists its activities for `side` in the order in which that side meets them. */
  adopt(plan: Plan, side: Side): void {
    this.choices.set(plan.modes);
    this.order.byTime(plan, side);
  }

  /** The plan that `times` of the side and `modes` describe. */
  planOf(side: Side, overrun = side.overrun, times = side.times, modes = this.choices): Plan {
    const starts = new Int32Array(modes.length);
    for (let node = 0; node < starts.length; node++) {
      starts[node] = this.origin + (side.mirrored ? this.span - times[2 * node + 1]! : times[2 * node]!);
    }
    return { starts, modes: modes.slice(), overrun };
  }
}
