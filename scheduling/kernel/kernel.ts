import { NORMAL_PRIORITY } from "../../model/plan/activity.ts";
import { LAST_MOMENT } from "../../model/time/calendar/work-clock.ts";
import type { Network } from "../network/network.ts";
import type { Placed, Plan } from "../network/plan.ts";
import type { Goal } from "../search/goal.ts";
import type { Routines } from "./binary.generated.ts";
import { CalendarLoop } from "./calendar/loop.ts";
import * as at from "./layout.ts";
import { type Load, type Loop, takesSlotLoop } from "./loop.ts";
import { Machine } from "./machine.ts";
import { bindNetwork } from "./scratch.ts";
import type { Side } from "./side.ts";
import { SlotLoop } from "./slot-loop.ts";

/** Breaks ties in the calendar loops: even work without resources is better early, and the first in the plan most of all. */
const LEAST_RATE = 1e-7;

/** One project in its own instance of the kernel. It takes plans and goals into the kernel's memory, and plans out. */
export class Kernel {
  readonly loop: Loop;
  readonly forward: Side;
  readonly backward: Side;
  readonly routines: Routines;
  private readonly machine: Machine;
  private readonly scratch: number;
  private readonly bounds: number;
  private readonly charges: number;
  private readonly shortage: number;
  private end = 0;

  constructor(private readonly network: Network) {
    const { nodes, modes } = network;
    const machine = new Machine(modes.length);
    this.machine = machine;
    this.routines = machine.routines;
    this.shortage = machine.allocate(12);
    const isInSlots = takesSlotLoop(network);
    this.scratch = bindNetwork(machine, network);
    this.write(
      at.SCRATCH_UNDER_WAY,
      nodes.map(({ activity }) => Number(activity.actualStart !== undefined)),
    );
    this.loop = isInSlots ? new SlotLoop(machine, network) : new CalendarLoop(machine, network);
    ({ forward: this.forward, backward: this.backward } = this.loop);
    this.bounds = machine.allocate(8 * modes.length);
    this.charges = machine.allocate(32 * modes.length);
    // Work of low priority is in less of a hurry.
    const factors = modes.map(({ node }) =>
      Math.min(1, (nodes[node]!.activity.priority ?? NORMAL_PRIORITY) / NORMAL_PRIORITY),
    );
    const leastRates = modes.map(({ node }) => (isInSlots ? 0 : LEAST_RATE * (2 - node / nodes.length)));
    machine.doubles.set(factors.concat(leastRates), this.charges / 8 + 2 * modes.length);
  }

  /** They count from the next `load` on. */
  readBounds(): void {
    const { machine, bounds } = this;
    this.network.modes.forEach(({ earliestStart, latestFinish }, mode) => {
      machine.set(bounds + 8 * mode, Math.max(0, Math.min(at.NEVER, earliestStart)));
      machine.set(bounds + 8 * mode + 4, Math.max(-at.NEVER, Math.min(at.NEVER, latestFinish)));
    });
  }

  load(load: Load): void {
    this.end = load.end;
    this.loop.load(load);
    this.routines.writeBounds(this.forward.address, this.backward.address, this.bounds, this.network.modes.length);
  }

  /** Gives `side` the plan's modes and starts, and lists the nodes in the order in which that side meets them. */
  adopt(plan: Placed, side: Side): void {
    this.choose(plan);
    this.routines.adopt(side.address);
  }

  /** The plan that the side's times and the chosen modes describe. */
  planOf(side: Side, violation = side.violation): Plan {
    this.routines.writeStarts(side.address, side.get(at.SIDE_TIMES));
    return { starts: this.read(at.SCRATCH_STARTS), modes: side.choices.slice(), violation };
  }

  /** Puts the plan in the scratch arrays, without the nodes that do not count. */
  writePlan({ starts, modes }: Placed, counts?: (node: number) => boolean): void {
    this.write(at.SCRATCH_STARTS, starts);
    this.write(at.SCRATCH_PLAN_MODES, counts ? modes.map((mode, node) => (counts(node) ? mode : at.UNCOUNTED)) : modes);
  }

  /** Serial generation in the order of the keys. */
  generate(keys: Int32Array, modes: Int32Array): Plan {
    const { routines, forward } = this;
    this.choose({ starts: keys, modes });
    routines.listByStarts(forward.address);
    routines.clear(forward.address);
    forward.pass(0);
    return this.planOf(forward);
  }

  completed(plan: Placed): Plan {
    this.adopt(plan, this.forward);
    this.routines.completeTimes(this.forward.address);
    return this.planOf(this.forward);
  }

  /** The row, the units and the tick; nothing if the mode lacks nothing at this start. */
  shortageAt(mode: number, start: number): Int32Array {
    const { forward, shortage } = this;
    const lacks = this.routines.writeShortage(forward.address, forward.modeAddress(mode), start, shortage);
    return this.machine.words.subarray(shortage / 4, shortage / 4 + 3 * lacks);
  }

  /** The search loop is `assembly/search/anneal.ts`. */
  anneal(start: Plan, goal: Goal, seed: number): Plan {
    const { routines, forward, backward } = this;
    const { clock } = this.network;
    const { finishBy, charges, schedules, temperature, finishFirst = false } = goal;
    const { perSlot, delay, deadline = finishBy } = goal.finishCost;
    const [side, opposite] = finishBy === undefined ? [forward, backward] : [backward, forward];
    const workBy = (slot: number) => Math.min(clock.startOf(slot), LAST_MOMENT);
    const milestonesBy = (slot: number) => Math.min(clock.tickOf(slot, "start"), LAST_MOMENT);
    const floor = finishBy === undefined ? 0 : Math.max(0, this.end - milestonesBy(finishBy));
    this.machine.doubles.set(charges.rates, this.charges / 8);
    this.machine.doubles.set(charges.fees, this.charges / 8 + charges.rates.length);
    // Only the side that is searched is ever priced.
    routines.writeCharges(side.address, this.charges, charges.rates.length);
    routines.setFinishCost(
      perSlot,
      workBy(delay?.due ?? 0),
      delay?.weight ?? 0,
      delay?.quadratic ?? false,
      deadline === undefined ? at.NEVER : workBy(deadline),
      deadline === undefined ? at.NEVER : milestonesBy(deadline),
    );
    const violation = this.loop.search(() => {
      this.adopt(start, side);
      routines.seed(seed);
      const toBeat = goal.startFits ? routines.rankOfTimes(side.address, start.violation, finishFirst) : Infinity;
      return routines.anneal(side.address, opposite.address, floor, schedules, temperature, finishFirst, toBeat);
    });
    if (violation === at.NO_BETTER) return start;
    routines.writeStarts(side.address, this.addressOf(at.SCRATCH_BEST_TIMES));
    return { starts: this.read(at.SCRATCH_STARTS), modes: this.read(at.SCRATCH_BEST_MODES), violation };
  }

  private choose({ starts, modes }: Placed): void {
    this.machine.words.set(modes, this.forward.get(at.SIDE_CHOICES) / 4);
    this.write(at.SCRATCH_STARTS, starts);
  }

  private addressOf(scratchArray: number): number {
    return this.scratch + 4 * this.network.nodes.length * scratchArray;
  }

  private write(array: number, words: ArrayLike<number>): void {
    this.machine.words.set(words, this.addressOf(array) / 4);
  }

  private read(array: number): Int32Array {
    return this.machine.words.slice(this.addressOf(array) / 4, this.addressOf(array + 1) / 4);
  }
}
