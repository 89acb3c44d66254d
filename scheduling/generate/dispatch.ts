import type { Profile } from "../../model/capacity/profile.ts";
import { MAX_UNITS } from "../../model/limits.ts";
import { finishFrom } from "../../model/time/link-rule.ts";
import { isSafe } from "../network/budgets.ts";
import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import { generateInParallel, layOut, type Past, UNPLACED } from "./parallel-generation.ts";

/** The mode in which a ready activity finishes first, and when that can start. */
export interface Fit {
  readonly node: number;
  readonly mode: number;
  readonly start: number;
  /** The slot of that start. */
  readonly slot: number;
  /** The first slot that its links allow. */
  readonly linked: number;
  readonly shared: boolean;
}

/** Some activity fits nowhere in the capacity that is left. */
export class NoRoom extends Error {}

/**
 * Parallel generation in which each start that needs shared capacity must first be granted. Free capacity only ever shrinks,
 * so all other work that comes before the first such start is settled at once.
 */
export class Dispatcher {
  readonly starts: Int32Array;
  readonly modes: Int32Array;
  /** Of the activities whose predecessors have all started, by priority. */
  fits: Fit[] = [];
  /** The slot on offer. */
  slot = 0;
  private ready: number[];
  private readonly waiting: Int32Array;
  /** The tick at which the slot of the latest start began. */
  private now: number;
  /** Nothing is taken back here, so work that is set as late as possible waits for the start that it would have alone. */
  private readonly floors: Int32Array;
  private free: readonly Profile[] = [];
  private unlimitedUntil = -1;

  constructor(
    private readonly workspace: Workspace,
    private readonly priorities: Int32Array,
    /** The first slot. */
    readonly origin: number,
    /** The nodes that await a hand-over whose time is not certain yet. */
    private readonly heldBack = new Set<number>(),
  ) {
    const { clock, nodes } = workspace.network;
    const alone =
      nodes.some(({ activity }) => activity.asLateAsPossible) && scheduleAlone(workspace, priorities, origin);
    this.floors = Int32Array.from(nodes, ({ activity }, node) =>
      alone && activity.asLateAsPossible ? alone.starts[node]! : 0,
    );
    this.starts = new Int32Array(nodes.length);
    this.modes = new Int32Array(nodes.length).fill(UNPLACED);
    this.waiting = Int32Array.from(nodes, ({ predecessors }, node) => predecessors.length + Number(heldBack.has(node)));
    this.ready = nodes.flatMap((_, node) => (this.waiting[node] === 0 ? node : []));
    this.now = clock.floorOf(origin);
  }

  /** The first slot that it must be offered; undefined once every activity has started, or awaits a hand-over. */
  get next(): number | undefined {
    const first = Math.min(firstOf(this.fits, true), this.heldBack.size > 0 ? firstOf(this.fits, false) : Infinity);
    return this.fits.length === 0 ? undefined : this.workspace.network.clock.slotOf(first);
  }

  /** The node's hand-overs are certain, and are among its bounds. `offer` must follow. */
  release(node: number): void {
    if (this.heldBack.delete(node) && --this.waiting[node]! === 0) this.ready.push(node);
  }

  /** Those that could start in the slot on offer, each by itself, and need shared capacity for it. */
  get candidates(): Fit[] {
    return this.fits.filter(({ shared, slot }) => shared && slot === this.slot);
  }

  get plan(): Plan {
    return { starts: this.starts, modes: this.modes, violation: 0 };
  }

  /** `free` includes what its own started work uses. Throws `NoRoom`. */
  offer(slot: number, free: readonly Profile[]): void {
    [this.slot, this.free] = [slot, free];
    this.load();
    this.runAhead();
  }

  /** Starts these candidates, and the other work of the slot, by priority as far as they fit. Gives those that did. */
  start(granted: readonly Fit[]): Fit[] {
    this.load();
    const started = this.fits
      .filter((fit) => (fit.shared ? granted.includes(fit) : fit.slot === this.slot))
      .filter((fit) => this.workspace.firstFit(fit.mode, fit.start) === fit.start && this.place(fit));
    this.runAhead();
    return started.filter(({ shared }) => shared);
  }

  /** The rest of the work with unlimited shared capacity, if the candidate starts now, or no sooner than `delay` later. */
  forecast({ node, mode, start }: Fit, delay: number): Plan {
    const { workspace, slot } = this;
    if (this.unlimitedUntil < slot + delay) {
      this.unlimitedUntil = slot + delay + 1;
      loadUnlimited(workspace, this.origin, this.unlimitedUntil);
    }
    const { clock } = workspace.network;
    const floor = clock.floorOf(slot);
    const past: Past =
      delay === 0
        ? { starts: this.starts.with(node, start), modes: this.modes.with(node, mode), floor }
        : { starts: this.starts, modes: this.modes, floor, postponed: { node, until: clock.startOf(slot + delay) } };
    return generateInParallel(workspace, this.priorities, past);
  }

  private load(): void {
    const { workspace, free, origin, starts, modes } = this;
    const to = workspace.horizonFor(free, Math.max(this.slot, workspace.network.clock.slotOf(this.now)));
    workspace.load({ free, from: origin, to, inBlocks: true });
    this.unlimitedUntil = -1;
    layOut(workspace, { starts, modes, floor: this.now });
  }

  private runAhead(): void {
    const { priorities } = this;
    const { modes } = this.workspace.network;
    for (;;) {
      this.ready.sort((a, b) => priorities[a]! - priorities[b]! || a - b);
      this.fits = this.ready.map((node) => this.fitOf(node));
      const firstOwn = firstOf(this.fits, false);
      const own =
        this.fits.find(({ mode }) => modes[mode]!.duration === 0) ??
        (firstOwn < firstOf(this.fits, true) ? this.fits.find(({ start }) => start === firstOwn) : undefined);
      if (own === undefined) return;
      // Work that is held back may yet come first, so no other work runs ahead of the auction.
      if (this.heldBack.size > 0 && own.slot > this.slot && modes[own.mode]!.duration > 0) return;
      this.place(own);
    }
  }

  private fitOf(node: number): Fit {
    const { workspace } = this;
    const { network } = workspace;
    const { clock } = network;
    const { firstMode, modeCount } = network.nodes[node]!;
    let best: Fit | undefined;
    let soonest = workspace.end + 1;
    for (let mode = firstMode; mode < firstMode + modeCount; mode++) {
      if (!isSafe(network, mode)) continue;
      const { duration, demands } = network.modes[mode]!;
      const shared = demands.some(({ row }) => row < network.sharedIds.length);
      const linked = Math.max(this.floors[node]!, workspace.linkedStart(mode));
      const floor = duration === 0 ? linked : Math.max(linked, this.now, shared ? clock.startOf(this.slot) : 0);
      const start = workspace.firstFit(mode, floor);
      const finish = finishFrom(network.modes[mode]!, start);
      if (finish >= soonest) continue;
      soonest = finish;
      best = { node, mode, start, slot: clock.slotOf(start), linked: clock.slotOf(linked), shared };
    }
    if (best === undefined) throw new NoRoom();
    return best;
  }

  private place({ node, mode, start, slot }: Fit): true {
    const { workspace } = this;
    const { network } = workspace;
    [this.starts[node], this.modes[node]] = [start, mode];
    workspace.book(mode, start);
    workspace.record(mode, start);
    if (network.modes[mode]!.duration > 0) this.now = network.clock.floorOf(slot);
    this.ready = this.ready.filter((each) => each !== node);
    for (const { other } of network.nodes[node]!.successors) if (--this.waiting[other]! === 0) this.ready.push(other);
    return true;
  }
}

/** Serial generation by priority, as if the shared resources were unlimited. */
export function scheduleAlone(workspace: Workspace, priorities: Int32Array, origin: number): Plan {
  loadUnlimited(workspace, origin, origin);
  return workspace.generateSerially(priorities, generateInParallel(workspace, priorities).modes);
}

function loadUnlimited(workspace: Workspace, origin: number, from: number): void {
  const unlimited = workspace.network.sharedIds.map(() => [MAX_UNITS]);
  workspace.load({ free: unlimited, from: origin, to: workspace.horizonFor(unlimited, from) });
}

function firstOf(fits: readonly Fit[], shared: boolean): number {
  return fits.reduce((first, fit) => (fit.shared === shared ? Math.min(first, fit.start) : first), Infinity);
}
