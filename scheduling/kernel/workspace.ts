import type { Random } from "../../base/random.ts";
import type { Profile } from "../../model/capacity/profile.ts";
import type { Network } from "../network/network.ts";
import type { Plan } from "../network/plan.ts";
import type { Goal } from "../search/goal.ts";
import { type Offering, Workspace } from "../workspace.ts";
import { CapacityRows } from "./lanes.ts";
import * as at from "./layout.ts";
import { Machine, type Routines } from "./machine.ts";
import { bindNetwork } from "./scratch.ts";
import { Side } from "./side.ts";
import { UseRows } from "./use.ts";

const NEVER = 2 ** 30;

/** A project that counts in slots, in the WebAssembly kernel. The search loop is `scheduling/kernel/assembly/search/anneal.ts`. */
export class KernelWorkspace extends Workspace {
  readonly placementCost = 1;
  readonly forward: Side;
  readonly backward: Side;
  readonly routines: Routines;
  /** The chosen mode of each node, for both sides. */
  choices!: Int32Array;
  private readonly machine = new Machine();
  private readonly rows: CapacityRows;
  private readonly use: UseRows;
  private readonly choicesAddress: number;
  private readonly scratchAddress: number;
  private readonly boundsAddress: number;
  private readonly chargesAddress: number;

  constructor(network: Network) {
    super(network);
    this.choicesAddress = this.machine.allocate(4 * network.nodes.length);
    this.forward = new Side(this.machine, network, false, this.choicesAddress);
    this.backward = new Side(this.machine, network, true, this.choicesAddress);
    this.rows = new CapacityRows(this.machine, network);
    this.use = new UseRows(this.machine, network);
    this.routines = this.machine.routines;
    this.boundsAddress = this.machine.allocate(8 * network.modes.length);
    this.chargesAddress = this.machine.allocate(16 * network.modes.length);
    this.scratchAddress = bindNetwork(this.machine, network);
    this.copyBounds();
  }

  get span(): number {
    return this.end - this.origin;
  }

  override readBounds(): void {
    super.readBounds();
    this.copyBounds();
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
    const { forward, network, origin, end } = this;
    floors?.forEach((floor, node) => {
      if (network.nodes[node]!.isPinned) return;
      const { earliestStart, latestFinish } = network.modes[modes[node]!]!;
      forward.setBounds(
        modes[node]!,
        Math.max(floor, earliestStart, origin) - origin,
        Math.min(end, latestFinish) - origin,
      );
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
    this.machine.doubles.set(charges.rates, this.chargesAddress / 8);
    this.machine.doubles.set(charges.fees, this.chargesAddress / 8 + charges.rates.length);
    // Only the side that is searched is ever priced.
    routines.writeCharges(side.address, this.chargesAddress, charges.rates.length);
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
    if (violation === at.NO_BETTER) return start;
    routines.writeStarts(side.address, side.mirrored, origin, this.addressOf(at.SCRATCH_BEST_TIMES));
    return { starts: this.readScratch(at.SCRATCH_STARTS), modes: this.readScratch(at.SCRATCH_BEST_MODES), violation };
  }

  override advance(plan: Plan, until: number): Plan {
    this.adopt(plan, this.forward);
    this.forward.clear();
    this.routines.advance(this.forward.address, until - this.origin);
    return this.planOf(this.forward, plan.violation);
  }

  useOf(plan: Plan, rowCount: number, counts?: (node: number) => boolean): Profile[] {
    this.writeScratch(at.SCRATCH_STARTS, plan.starts);
    this.writeScratch(
      at.SCRATCH_PLAN_MODES,
      counts ? plan.modes.map((mode, node) => (counts(node) ? mode : at.UNCOUNTED)) : plan.modes,
    );
    return this.use.read(this.forward, rowCount);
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
    this.choices.set(modes);
    this.writeScratch(at.SCRATCH_STARTS, starts);
    this.routines.adopt(side.address, side.mirrored, this.origin);
  }

  /** The plan that the side's times and the chosen modes describe. */
  planOf(side: Side, violation = side.violation): Plan {
    this.routines.writeStarts(side.address, side.mirrored, this.origin, side.get(at.SIDE_TIMES));
    return { starts: this.readScratch(at.SCRATCH_STARTS), modes: this.choices.slice(), violation };
  }

  protected loadCapacity({ free }: Offering): void {
    const { network, forward, backward, origin, span } = this;
    this.rows.write([...free, ...network.localCapacities], origin, span, forward, backward);
    if (this.choices?.buffer !== this.machine.words.buffer) {
      this.choices = new Int32Array(this.machine.words.buffer, this.choicesAddress, network.nodes.length);
      forward.attach();
      backward.attach();
    }
    this.routines.writeBounds(forward.address, backward.address, this.boundsAddress, network.modes.length, origin);
  }

  protected longestPlanSlots(): number {
    return this.network.serialLength;
  }

  private copyBounds(): void {
    const { machine, boundsAddress } = this;
    this.network.modes.forEach(({ earliestStart, latestFinish }, mode) => {
      machine.set(boundsAddress + 8 * mode, Math.max(0, Math.min(NEVER, earliestStart)));
      machine.set(boundsAddress + 8 * mode + 4, Math.max(-NEVER, Math.min(NEVER, latestFinish)));
    });
  }

  private addressOf(scratchArray: number): number {
    return this.scratchAddress + 4 * this.network.nodes.length * scratchArray;
  }

  private writeScratch(array: number, words: ArrayLike<number>): void {
    this.machine.words.set(words, this.addressOf(array) / 4);
  }

  private readScratch(array: number): Int32Array {
    return this.machine.words.slice(this.addressOf(array) / 4, this.addressOf(array + 1) / 4);
  }
}
