import type { Random } from "../base/random.ts";
import { endOf, type Profile } from "../model/capacity/profile.ts";
import { MAX_SLOT } from "../model/limits.ts";
import { LAST_MOMENT } from "../model/time/calendar/work-clock.ts";
import { finishFrom } from "../model/time/link-rule.ts";
import { holdsResources } from "./kernel/calendar/records.ts";
import { Kernel } from "./kernel/kernel.ts";
import type { Network } from "./network/network.ts";
import { endsOf, lastTickOf, latestStartIn, type Plan, type Range, spanOf } from "./network/plan.ts";
import type { Goal } from "./search/goal.ts";

/** What the market offers a project. */
export interface Offering {
  /** One profile for each of the network's shared resources. */
  readonly free: readonly Profile[];
  /** No work starts before this slot. */
  readonly from: number;
  /** All work ends by this slot. Without it there is time enough for any order. */
  readonly to?: number;
  /** Shared resources are taken in whole slots and without a pause, as slot-by-slot auctions sell them. */
  readonly inBlocks?: boolean;
}

/** A row has fewer than these units at this tick. */
export interface Shortage {
  readonly row: number;
  readonly units: number;
  readonly tick: number;
}

/** One project against the capacity last loaded. Generation, repair and search all work on this. Times are ticks. */
export class Workspace {
  /** The loaded time, in ticks and in slots. */
  origin = 0;
  end = 0;
  slots: Range = { from: 0, to: 0 };
  readonly kernel: Kernel;
  /** From this slot on, neither local capacity nor a bound on a start holds anything up. */
  private steadyFrom = 0;
  private inBlocks = false;
  readonly hasPieces: boolean;
  private readonly holdsResources: boolean;
  /** The nodes that are set as late as possible, the last ones first. */
  private readonly lateNodes: readonly number[];

  constructor(readonly network: Network) {
    this.kernel = new Kernel(network);
    this.holdsResources = holdsResources(network);
    this.hasPieces = network.nodes.some(({ activity }) => activity.piece);
    this.lateNodes = network.nodes
      .flatMap(({ activity, isPinned }, node) =>
        activity.asLateAsPossible && !isPinned && activity.actualStart === undefined ? node : [],
      )
      .reverse();
    this.readBounds();
  }

  /** Must follow any change to the bounds of the network's modes. */
  readBounds(): void {
    const { clock, modes, localCapacities } = this.network;
    const lastBound = modes.reduce((tick, { earliestStart }) => Math.max(tick, earliestStart), 0);
    this.steadyFrom = Math.max(clock.slotAfter(lastBound), ...localCapacities.map(endOf));
    this.kernel.readBounds();
  }

  load({ free, from, to = this.horizonFor(free, from), inBlocks = false }: Offering): void {
    const { clock, release, localCapacities } = this.network;
    const origin = Math.max(clock.floorOf(from), release);
    const first = clock.slotOf(origin);
    const endSlot = Math.max(first, Math.min(to, MAX_SLOT));
    const end = Math.max(origin, Math.min(clock.startOf(endSlot), LAST_MOMENT));
    this.origin = origin;
    this.end = end;
    this.slots = { from: first, to: endSlot };
    this.inBlocks = inBlocks;
    const steadyFrom = () => this.steadyAfter(free, first);
    this.kernel.load({ profiles: [...free, ...localCapacities], origin, end, endSlot, steadyFrom, inBlocks });
  }

  /** A slot by which any order is done, if it can start work from the slot `from` on. */
  horizonFor(free: readonly Profile[], from: number): number {
    return this.steadyAfter(free, from) + this.kernel.loop.longestPlanSlots;
  }

  /** The ticks by which a mode with this start runs past its latest finish or the loaded time. */
  violationOf(mode: number, start: number): number {
    const numbered = this.network.modes[mode]!;
    return Math.max(0, finishFrom(numbered, start) - Math.min(this.end, numbered.latestFinish));
  }

  /** Undoes all bookings, before placing nodes one by one. */
  clear(): void {
    this.kernel.routines.clear(this.kernel.forward.address);
  }

  /** The first start that the loaded time, the mode's bound and the recorded predecessors allow. */
  linkedStart(mode: number): number {
    const { routines, forward } = this.kernel;
    return routines.firstStart(forward.address, forward.modeAddress(mode));
  }

  /** The first start from `earliest` with room for the mode; `end` or later where there is none. */
  firstFit(mode: number, earliest: number): number {
    const { routines, forward } = this.kernel;
    return routines.firstFit(forward.address, forward.modeAddress(mode), earliest);
  }

  /** The last start from `earliest` up to `latest`, itself a start, with room for the mode. */
  lastFit(mode: number, earliest: number, latest: number): number | undefined {
    const { routines, forward } = this.kernel;
    const start = routines.lastFit(forward.address, forward.modeAddress(mode), earliest, latest);
    return start < earliest ? undefined : start;
  }

  /** What the mode lacks at this start, at the last working tick in which it does. */
  shortageAt(mode: number, start: number): Shortage | undefined {
    const [row, units, tick] = this.kernel.shortageAt(mode, start);
    return tick === undefined ? undefined : { row: row!, units: units!, tick };
  }

  /** Takes the mode's demands `times` times. */
  book(mode: number, start: number, times = 1): void {
    const { routines, forward } = this.kernel;
    routines.book(forward.address, forward.modeAddress(mode), start, times);
  }

  unbook(mode: number, start: number): void {
    this.book(mode, start, -1);
  }

  /** Undoes all bookings, and books the plan's nodes. */
  bookAll({ starts, modes }: Pick<Plan, "starts" | "modes">): void {
    this.clear();
    for (let node = 0; node < starts.length; node++) this.book(modes[node]!, starts[node]!);
  }

  /** Books the levels of effort over these spans, and beyond them for as long as they have room, up to a tick. Gives their ends. */
  bookHolds(spans: readonly Range[], until = 0): number[] {
    const { routines } = this.kernel;
    spans.forEach(({ from, to }, hold) => void routines.bookHold(hold, from, to));
    return spans.map(({ to }, hold) => {
      const end = Math.max(to, Math.min(until, routines.shortageOfHold(hold, to, until, false)));
      routines.bookHold(hold, to, end);
      return end;
    });
  }

  /** Notes a node's mode and start, for `linkedStart` and `recordedPlan`. */
  record(mode: number, start: number): void {
    const { routines, forward } = this.kernel;
    routines.record(forward.address, this.network.modes[mode]!.node, mode, start);
  }

  recordedPlan(violation: number): Plan {
    const plan = this.kernel.planOf(this.kernel.forward, violation);
    const modes = this.hasPieces
      ? plan.modes.map((mode, node) => this.modeOfPiece(node, plan.modes) ?? mode)
      : plan.modes;
    const isAligned = modes === plan.modes || modes.every((mode, node) => mode === plan.modes[node]);
    return isAligned ? this.complete(plan) : this.generateSerially(plan.starts, modes);
  }

  /** The mode that a later piece of interruptible work must take, beside these modes or the recorded ones. */
  modeOfPiece(node: number, modes?: Int32Array): number | undefined {
    const { nodes } = this.network;
    const { firstPiece, firstMode } = nodes[node]!;
    if (firstPiece === undefined) return undefined;
    return firstMode + (modes ?? this.kernel.forward.choices)[firstPiece]! - nodes[firstPiece]!.firstMode;
  }

  /** Keeps the plan's maximum lags, finds room for its levels of effort, and moves what is set as late as possible. Bookings are lost. */
  complete(first: Plan): Plan {
    const { kernel, network, lateNodes } = this;
    const mayWait = this.holdsResources || network.hasBackLinks;
    const plan = mayWait && first.violation === 0 ? kernel.completed(first) : first;
    if (plan.violation > 0 || lateNodes.length === 0 || this.inBlocks) return plan;
    const [starts, ends] = [plan.starts.slice(), endsOf(network, plan)];
    this.bookAll(plan);
    for (const node of lateNodes) {
      const [mode, start] = [plan.modes[node]!, starts[node]!];
      this.unbook(mode, start);
      starts[node] = this.lastFit(mode, start, latestStartIn(network, plan, starts, node, ends)) ?? start;
      this.book(mode, starts[node]);
    }
    const late = { ...plan, starts };
    kernel.adopt(late, kernel.forward);
    return kernel.routines.bookHolds(kernel.forward.address) === 0 ? late : plan;
  }

  /** The plan with other starts; as it was, if they miss a maximum lag or leave a level of effort without room in time. */
  withStarts(plan: Plan, starts: Int32Array): Plan {
    const moved = { ...plan, starts };
    const whole = this.complete(moved);
    if (whole === moved) return plan.violation > 0 ? plan : moved;
    return whole.violation > 0 || lastTickOf(this.network, whole) > lastTickOf(this.network, plan) ? plan : whole;
  }

  /** Serial generation by priority, lowest first. No unpinned node starts before its floor. Floors last until the next `load`. */
  generateSerially(priorities: Int32Array, modes: Int32Array, floors?: Int32Array): Plan {
    const { network, kernel, origin, end } = this;
    floors?.forEach((floor, node) => {
      if (network.nodes[node]!.isPinned) return;
      const { earliestStart, latestFinish } = network.modes[modes[node]!]!;
      kernel.forward.setBounds(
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
    return this.complete(kernel.generate(keys, modes));
  }

  /** The nodes in order of their starts, but each behind its predecessors. */
  orderOf(plan: Plan): Int32Array {
    this.kernel.adopt(plan, this.kernel.forward);
    return this.kernel.forward.list.slice();
  }

  /** Local search from a plan. */
  improve(start: Plan, goal: Goal, random: Random): Plan {
    return start.starts.length === 0 ? start : this.complete(this.kernel.anneal(start, goal, random.seed()));
  }

  /** Moves the work of a feasible plan that starts before the slot `until` as far left as it goes, first ones first. */
  advance(plan: Plan, until: number): Plan {
    const { kernel } = this;
    kernel.adopt(plan, kernel.forward);
    kernel.routines.advance(kernel.forward.address, this.network.clock.floorOf(Math.min(until, this.slots.to + 1)));
    return this.withStarts(plan, kernel.planOf(kernel.forward).starts);
  }

  /** The plan's use of each of the first `rowCount` rows by slot: that of all work, or of the nodes that count. */
  useOf(plan: Plan, rowCount: number, counts?: (node: number) => boolean): Profile[] {
    const { network, kernel } = this;
    kernel.writePlan(plan, counts);
    return kernel.loop.useOfPlan(rowCount, counts ? [] : network.holds.map((hold) => spanOf(network, hold, plan)));
  }

  /** What one mode uses of each shared row from this start. */
  useOfMode(mode: number, start: number): Profile[] {
    return this.kernel.loop.useOfMode(mode, start);
  }

  private steadyAfter(free: readonly Profile[], from: number): number {
    return Math.max(from, this.steadyFrom, ...free.map(endOf));
  }
}
