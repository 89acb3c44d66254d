import { MAX_SLOT } from "../model/limits.ts";
import { endOf, type Profile } from "../model/profile.ts";
import { CapacityRows } from "./kernel/capacity.ts";
import { SCRATCH_ARRAYS, SCRATCH_MULTI_MODE } from "./kernel/layout.ts";
import { Machine, type Routines } from "./kernel/machine.ts";
import { Side } from "./kernel/side.ts";
import type { Network } from "./network.ts";
import type { Plan } from "./plan.ts";

/** One project in the kernel, against the capacity last loaded. Generation and search all work on this. */
export class Workspace {
  readonly forward: Side;
  readonly backward: Side;
  readonly routines: Routines;
  /** The chosen mode of each node, for both sides. */
  choices!: Int32Array;
  /** The slot at which the loaded span starts. */
  origin = 0;
  span = 0;
  private readonly machine = new Machine();
  private readonly rows: CapacityRows;
  private readonly choicesAddress: number;
  private readonly scratchAddress: number;
  private readonly sortKeys: Float64Array;
  /** From this slot on, neither local capacity nor a bound on a start holds anything up. */
  private readonly settled: number;

  constructor(readonly network: Network) {
    this.choicesAddress = this.machine.allocate(4 * network.nodes.length);
    this.forward = new Side(this.machine, network, false, this.choicesAddress);
    this.backward = new Side(this.machine, network, true, this.choicesAddress);
    this.rows = new CapacityRows(this.machine, network);
    this.routines = this.machine.routines;
    const count = network.nodes.length;
    const multiMode = network.nodes.flatMap(({ firstMode, modeCount }, node) =>
      modeCount > 1 ? [node, firstMode, modeCount] : [],
    );
    this.sortKeys = new Float64Array(count);
    this.scratchAddress = this.machine.allocate(4 * count * SCRATCH_ARRAYS);
    this.scratch(SCRATCH_MULTI_MODE, 3).set(multiMode);
    this.routines.bind(this.scratchAddress, count, multiMode.length / 3, network.regular);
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
    const end = horizon ?? this.horizonFor(free, origin);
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

  /** A slot by which any list is done, if it can start work from `from` on. */
  horizonFor(free: readonly Profile[], from: number): number {
    return Math.max(from, this.settled, ...free.map(endOf)) + this.network.serialLength;
  }

  opposite(side: Side): Side {
    return side === this.forward ? this.backward : this.forward;
  }

  /** A view of the kernel's working arrays. It lasts until the next `load`. */
  scratch(first: number, arrays: number): Int32Array {
    const count = this.sortKeys.length;
    return new Int32Array(this.machine.words.buffer, this.scratchAddress + 4 * count * first, count * arrays);
  }

  /** Gives `side` the plan's modes and starts, and lists the nodes in the order in which that side meets them. */
  adopt({ starts, modes }: Plan, side: Side): void {
    const { sortKeys, network, origin, span } = this;
    const count = sortKeys.length;
    this.choices.set(modes);
    for (let node = 0; node < count; node++) {
      const slot = starts[node]! + (side.mirrored ? network.modes[modes[node]!]!.duration : 0);
      side.times[2 * node] = side.mirrored ? origin + span - slot : slot - origin;
      // Ties go by node number, which follows the links.
      sortKeys[node] = slot * count + node;
    }
    sortKeys.sort();
    for (let index = 0; index < count; index++)
      side.list[side.mirrored ? count - 1 - index : index] = sortKeys[index]! % count;
    this.routines.repair(side.address);
  }

  /** Serial generation by priority, lowest first. No unpinned node starts before its floor. Floors last until the next `load`. */
  generateSerially(priorities: Int32Array, modes: Int32Array, floors?: Int32Array): Plan {
    const { forward, network, origin, span } = this;
    floors?.forEach((floor, node) => {
      const { earliestStart, latestFinish } = network.modes[modes[node]!]!;
      if (latestFinish === Infinity)
        forward.setBounds(modes[node]!, Math.max(floor, earliestStart, origin) - origin, span);
    });
    // No node may come before a predecessor.
    const keys = priorities.slice();
    network.nodes.forEach(({ predecessors }, node) => {
      for (const { other } of predecessors) keys[node] = Math.max(keys[node]!, keys[other]!);
    });
    this.adopt({ starts: keys, modes, overrun: 0 }, forward);
    forward.clear();
    forward.pass(0);
    return this.planOf(forward);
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
