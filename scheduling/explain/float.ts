// How late each node can start without delaying the plan's finish. Other work may move later, but never earlier.

import {
  beforeLag,
  finishFrom,
  startAfter,
  startBefore,
  startFinishingBy,
  startUpTo,
} from "../../model/time/link-rule.ts";
import type { HoldEnd, Network, NumberedMode } from "../network/network.ts";
import { finishOf, missedBackLinksOf, type Plan, spanOf, tickOfHoldEnd } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

/** The trials of one project may place this many nodes. Those that get no turn keep the float that is certain. */
const MOST_PLACEMENTS = 400_000;

/**
 * The latest start of each node, against the loaded capacity. Some schedule has the node there and ends by the tick
 * `finish`. One tick later there is none in which the other work keeps its order.
 */
export function latestStartsOf(workspace: Workspace, plan: Plan, finish: number): Int32Array {
  return new FloatSearch(workspace, plan, finish).latestStarts();
}

class FloatSearch {
  private readonly network: Network;
  /** By start, but each behind its predecessors. */
  private readonly order: Int32Array;
  /** No node from this place in the order on starts before this tick. */
  private readonly firstStarts: Int32Array;
  /** The latest starts if the project's own work were never in the way. */
  private readonly ceilings: Int32Array;
  /** In a trial: the first start that its links from the moved nodes allow each node. */
  private readonly floors: Int32Array;
  private placementsLeft = MOST_PLACEMENTS;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
    finish: number,
  ) {
    this.network = workspace.network;
    this.order = workspace.orderOf(plan);
    this.floors = plan.starts.slice();
    this.firstStarts = this.order.map((node) => plan.starts[node]!);
    for (let place = this.order.length - 2; place >= 0; place--)
      this.firstStarts[place] = Math.min(this.firstStarts[place]!, this.firstStarts[place + 1]!);
    workspace.clear();
    this.bookMovable(1);
    for (const node of this.order) if (this.isPinned(node)) workspace.book(plan.modes[node]!, plan.starts[node]!);
    this.ceilings = this.ownCeilings(finish);
    this.bookMovable(-1);
    for (let node = plan.starts.length - 1; node >= 0; node--) this.ceilings[node] = this.lastFit(node, this.ceilings);
    this.bookMovable(1);
  }

  latestStarts(): Int32Array {
    const { order, plan, ceilings, workspace } = this;
    const latest = this.certainStarts();
    for (let place = order.length - 1; place >= 0; place--) {
      const node = order[place]!;
      if (this.isPinned(node)) continue;
      workspace.unbook(plan.modes[node]!, plan.starts[node]!);
      let [low, high] = [latest[node]!, ceilings[node]! + 1];
      // Mostly the certain start is the latest, or else the ceiling is, so those two are tried first.
      for (let tries = 0; high - low > 1 && this.placementsLeft > 0; tries++) {
        const floor = tries === 0 ? low + 1 : tries === 1 ? high - 1 : (low + high) >> 1;
        const start = this.trial(place, floor, latest);
        if (start === undefined) high = floor;
        else [low, high] = [start, start >= high ? ceilings[node]! + 1 : high];
      }
      latest[node] = Math.max(low, latest[node]!);
    }
    return latest;
  }

  /** The later of two starts: with all other work in its place, and with all later work as late as it goes. */
  private certainStarts(): Int32Array {
    const { workspace, plan, order } = this;
    const move = (node: number, starts: Int32Array, keep: boolean) => {
      if (this.ceilings[node] === plan.starts[node]) return plan.starts[node]!;
      workspace.unbook(plan.modes[node]!, plan.starts[node]!);
      const start = this.lastFit(node, starts);
      workspace.book(plan.modes[node]!, keep ? start : plan.starts[node]!);
      return start;
    };
    const alone = plan.starts.map((_, node) => move(node, plan.starts, false));
    const late = plan.starts.slice();
    const finishes = plan.starts.map((start, node) => finishFrom(this.modeOf(node), start));
    for (const node of order.toSorted((a, b) => finishes[a]! - finishes[b]!).reverse())
      late[node] = move(node, late, true);
    for (const node of order) workspace.unbook(plan.modes[node]!, late[node]!);
    for (const node of order) workspace.book(plan.modes[node]!, plan.starts[node]!);
    return late.map((start, node) => Math.max(start, alone[node]!));
  }

  /**
   * Starts the node at this place in the order from `floor` on, and moves the later ones only as far as they must.
   * Gives its start if all end in time. Only the nodes before it, and the pinned ones, are booked before and after.
   * Work under a maximum lag can only move with its predecessor, so such a trial also raises the `latest` of the others.
   */
  private trial(first: number, floor: number, latest: Int32Array): number | undefined {
    const { workspace, plan, order, floors, ceilings, firstStarts, network } = this;
    const starts: number[] = [];
    const pushed = [order[first]!];
    floors[order[first]!] = floor;
    let [pushedAndPlaced, disturbedUntil, fits] = [0, -Infinity, true];
    for (let place = first; place < order.length; place++) {
      if (pushedAndPlaced === pushed.length && firstStarts[place]! >= disturbedUntil) break;
      const node = order[place]!;
      const start = this.isPinned(node) ? floors[node]! : workspace.firstFit(plan.modes[node]!, floors[node]!);
      fits = start <= ceilings[node]!;
      if (!fits) break;
      if (!this.isPinned(node)) workspace.book(plan.modes[node]!, start);
      starts.push(start);
      if (floors[node]! > plan.starts[node]!) pushedAndPlaced++;
      if (start === plan.starts[node]) continue;
      const finish = finishFrom(this.modeOf(node), start);
      if (this.modeOf(node).demands.length > 0) disturbedUntil = Math.max(disturbedUntil, finish);
      for (const edge of network.nodes[node]!.successors) {
        const bound = startAfter(edge, start, finish, this.modeOf(edge.other));
        if (bound <= floors[edge.other]!) continue;
        if (floors[edge.other] === plan.starts[edge.other]) pushed.push(edge.other);
        floors[edge.other] = bound;
      }
    }
    if (fits && network.hasBackLinks) fits = this.keepsBackLinks(first, starts);
    starts.forEach((start, step) => {
      const node = order[first + step]!;
      if (fits && network.hasBackLinks) latest[node] = Math.max(latest[node]!, start);
      if (!this.isPinned(node)) workspace.unbook(plan.modes[node]!, start);
    });
    for (const node of pushed) floors[node] = plan.starts[node]!;
    this.placementsLeft -= starts.length + 1;
    return fits ? starts[0] : undefined;
  }

  /** With these starts for the nodes from this place in the order on. */
  private keepsBackLinks(first: number, starts: readonly number[]): boolean {
    const { network, order } = this;
    const plan = { ...this.plan, starts: this.plan.starts.slice() };
    for (const [step, start] of starts.entries()) plan.starts[order[first + step]!] = start;
    return missedBackLinksOf(network, plan).length === 0;
  }

  /** By the finish, hard deadlines and levels of effort, which it books for as long as they have room. */
  private ownCeilings(finish: number): Int32Array {
    const { network, plan, workspace } = this;
    // Only a milestone can lie in the slot in which the project counts as finished.
    const endOfWork = Math.min(finish, network.clock.startOf(finishOf(network, plan)));
    const ceilings = plan.starts.map((start, node) => {
      const mode = this.modeOf(node);
      const end = Math.min(mode.duration > 0 ? endOfWork : finish, mode.latestFinish);
      return this.isPinned(node) ? start : startFinishingBy(mode, end);
    });
    const spans = network.holds.map((hold) => spanOf(network, hold, plan));
    const ends = workspace.bookHolds(spans, endOfWork);
    const limit = (anchor: HoldEnd | undefined, tick: number) => {
      if (typeof anchor !== "object") return;
      const [mode, end] = [this.modeOf(anchor.node), beforeLag(anchor, tick)];
      const ceiling = anchor.ofFinish ? startFinishingBy(mode, end) : startUpTo(mode, end);
      ceilings[anchor.node] = Math.min(ceilings[anchor.node]!, ceiling);
    };
    network.holds.forEach(({ calendar, starts, finishes }, index) => {
      for (const anchor of finishes) limit(anchor, ends[index]!);
      // It lasts at least until its start, so the anchor that sets the start must be in time too.
      const [first] = starts.toSorted((a, b) => tickOfHoldEnd(network, a, plan) - tickOfHoldEnd(network, b, plan));
      limit(first, startUpTo({ calendar, duration: 0 }, ends[index]!));
    });
    return ceilings;
  }

  /** The last start with room that its ceiling and these starts of its successors allow. The node is not booked. */
  private lastFit(node: number, starts: Int32Array): number {
    const [mode, start] = [this.modeOf(node), this.plan.starts[node]!];
    let latest = this.ceilings[node]!;
    const { successors, backSuccessors } = this.network.nodes[node]!;
    for (const edge of [...successors, ...backSuccessors])
      latest = Math.min(latest, startBefore(edge, mode, this.modeOf(edge.other), starts[edge.other]!));
    return latest <= start ? start : (this.workspace.lastFit(this.plan.modes[node]!, start, latest) ?? start);
  }

  private bookMovable(times: 1 | -1): void {
    const { workspace, plan } = this;
    for (const node of this.order)
      if (!this.isPinned(node)) workspace[times > 0 ? "book" : "unbook"](plan.modes[node]!, plan.starts[node]!);
  }

  private isPinned(node: number): boolean {
    return this.network.nodes[node]!.isPinned;
  }

  private modeOf(node: number): NumberedMode {
    return this.network.modes[this.plan.modes[node]!]!;
  }
}
