import type { Profile } from "../../model/profile.ts";
import type { Random } from "../../model/random.ts";
import type { Charges, Goal } from "../goal.ts";
import type { Network } from "../network.ts";
import type { Plan } from "../plan.ts";
import { type Offering, Workspace } from "../workspace.ts";
import { writeBudgets } from "./budgets.ts";
import { CapacityRows } from "./capacity.ts";
import { NO_BETTER, SCRATCH_ARRAYS, SCRATCH_BEST_MODES, SCRATCH_BEST_TIMES, SCRATCH_MULTI_MODE } from "./layout.ts";
import { Machine, type Routines } from "./machine.ts";
import { Side } from "./side.ts";
import { useOfRows } from "./use.ts";

const NEVER = 2 ** 30;

/** A project that counts in slots, in the WebAssembly kernel. The search loop is `scheduling/assembly/anneal.ts`. */
export class KernelWorkspace extends Workspace {
  readonly placementCost = 1;
  readonly forward: Side;
  readonly backward: Side;
  readonly routines: Routines;
  /** The chosen mode of each node, for both sides. */
  choices!: Int32Array;
  private readonly machine = new Machine();
  private readonly rows: CapacityRows;
  private readonly choicesAddress: number;
  private readonly scratchAddress: number;
  private readonly sortKeys: Float64Array;
  /** Those that the sides hold. */
  private charges: Charges | undefined;

  constructor(network: Network) {
    super(network);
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
    if (network.budgets !== undefined) writeBudgets(this.machine, network.budgets);
  }

  get span(): number {
    return this.end - this.origin;
  }

  clear(): void {
    this.forward.clear();
  }

  linkedStart(mode: number): number {
    return this.origin + this.forward.linkedStart(mode);
  }

  firstFit(mode: number, earliest: number): number {
    return this.origin + this.forward.firstFit(mode, earliest - this.origin);
  }

  book(mode: number, start: number): void {
    this.forward.book(mode, start - this.origin);
  }

  unbook(mode: number, start: number): void {
    this.forward.unbook(mode, start - this.origin);
  }

  record(mode: number, start: number): void {
    const { node, duration } = this.network.modes[mode]!;
    this.choices[node] = mode;
    this.forward.times[2 * node] = start - this.origin;
    this.forward.times[2 * node + 1] = start - this.origin + duration;
  }

  recordedPlan(violation: number): Plan {
    return this.planOf(this.forward, violation);
  }

  complete(plan: Plan): Plan {
    return plan;
  }

  generateSerially(priorities: Int32Array, modes: Int32Array, floors?: Int32Array): Plan {
    const { forward, network } = this;
    floors?.forEach((floor, node) => {
      if (!network.nodes[node]!.isPinned) this.setBounds(modes[node]!, floor, [forward]);
    });
    // No node may come before a predecessor.
    const keys = priorities.slice();
    network.nodes.forEach(({ predecessors }, node) => {
      for (const { other } of predecessors) keys[node] = Math.max(keys[node]!, keys[other]!);
    });
    this.adopt({ starts: keys, modes }, forward);
    forward.clear();
    forward.pass(0);
    return this.planOf(forward);
  }

  orderOf(plan: Plan): Int32Array {
    this.adopt(plan, this.forward);
    return this.forward.list;
  }

  improve(start: Plan, goal: Goal, random: Random): Plan {
    const { routines, origin, forward, backward } = this;
    const { finishBy, charges, schedules, temperature, finishFirst = false } = goal;
    const { perSlot, delay, deadline } = goal.finishCost;
    const [side, opposite] = finishBy === undefined ? [forward, backward] : [backward, forward];
    const floor = finishBy === undefined ? 0 : Math.max(0, this.end - finishBy);
    if (charges !== this.charges) {
      for (const each of [forward, backward])
        charges.forEach(({ rate, fee }, mode) => void each.setCharge(mode, rate, fee));
      this.charges = charges;
    }
    this.adopt(start, side);
    routines.seed(random.seed());
    routines.setFinishCost(
      perSlot,
      delay === undefined ? 0 : delay.due - origin,
      delay?.weight ?? 0,
      delay?.quadratic ?? false,
      deadline === undefined ? NEVER : deadline - origin,
    );
    const toBeat = goal.startFits ? routines.rankOfTimes(side.address, start.violation, finishFirst) : Infinity;
    const violation = routines.anneal(
      side.address,
      opposite.address,
      floor,
      schedules,
      temperature,
      finishFirst,
      toBeat,
    );
    if (violation === NO_BETTER) return start;
    return this.planOf(side, violation, this.scratch(SCRATCH_BEST_TIMES, 2), this.scratch(SCRATCH_BEST_MODES, 1));
  }

  useOf(plan: Plan, rowCount: number, counts?: (node: number) => boolean): Profile[] {
    return useOfRows(this.network, plan, rowCount, counts);
  }

  useOfMode(mode: number, start: number): Profile[] {
    const { duration, demands } = this.network.modes[mode]!;
    return this.network.sharedIds.map((_, row) => [
      start,
      0,
      duration,
      demands.find((each) => each.row === row)?.units ?? 0,
      0,
    ]);
  }

  /** Gives `side` the plan's modes and starts, and lists the nodes in the order in which that side meets them. */
  adopt({ starts, modes }: Pick<Plan, "starts" | "modes">, side: Side): void {
    const { sortKeys, network, origin, end } = this;
    const count = sortKeys.length;
    this.choices.set(modes);
    for (let node = 0; node < count; node++) {
      const slot = starts[node]! + (side.mirrored ? network.modes[modes[node]!]!.duration : 0);
      side.times[2 * node] = side.mirrored ? end - slot : slot - origin;
      // Ties go by node number, which follows the links.
      sortKeys[node] = slot * count + node;
    }
    sortKeys.sort();
    for (let index = 0; index < count; index++)
      side.list[side.mirrored ? count - 1 - index : index] = sortKeys[index]! % count;
    this.routines.repair(side.address);
  }

  /** The plan that `times` of the side and `modes` describe. */
  planOf(side: Side, violation = side.violation, times = side.times, modes = this.choices): Plan {
    const starts = new Int32Array(modes.length);
    for (let node = 0; node < starts.length; node++)
      starts[node] = side.mirrored ? this.end - times[2 * node + 1]! : this.origin + times[2 * node]!;
    return { starts, modes: modes.slice(), violation };
  }

  protected loadCapacity({ free }: Offering): void {
    const { network, forward, backward, origin, span } = this;
    this.rows.write([...free, ...network.localCapacities], origin, span, forward, backward);
    if (this.choices?.buffer !== this.machine.words.buffer) {
      this.choices = new Int32Array(this.machine.words.buffer, this.choicesAddress, network.nodes.length);
      forward.attach();
      backward.attach();
    }
    const sides = [forward, backward];
    for (let mode = 0; mode < network.modes.length; mode++) this.setBounds(mode, origin, sides);
  }

  protected longestPlanSlots(): number {
    return this.network.serialLength;
  }

  private setBounds(mode: number, floor: number, sides: readonly Side[]): void {
    const { origin, span } = this;
    const { earliestStart, latestFinish } = this.network.modes[mode]!;
    const from = Math.max(floor, earliestStart, origin) - origin;
    const to = Math.min(span, latestFinish - origin);
    for (const side of sides) side.setBounds(mode, side.mirrored ? span - to : from, side.mirrored ? span - from : to);
  }

  /** A view of the kernel's working arrays. It lasts until the next `load`. */
  private scratch(first: number, arrays: number): Int32Array {
    const count = this.sortKeys.length;
    return new Int32Array(this.machine.words.buffer, this.scratchAddress + 4 * count * first, count * arrays);
  }
}
